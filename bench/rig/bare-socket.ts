// The baseline: a process that only cuts a stream into packets and writes them to a file, and passes posts back up.
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { type AddressInfo, createServer, type Socket } from "node:net";

function record(socket: Socket): void {
  const file = createWriteStream(process.argv[2] ?? "");
  let rest: Buffer = Buffer.alloc(0);
  let packets = 0;
  socket.on("data", (chunk: Buffer) => {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const cut: Buffer[] = [];
    let at = 0;
    for (let end = 0; at + 6 <= bytes.length; at = end) {
      end = at + 7 + bytes.readUInt16BE(at + 4);
      if (end > bytes.length) break;
      cut.push(bytes.subarray(at, end));
    }
    packets += cut.length;
    rest = bytes.subarray(at);
    if (file.write(Buffer.concat(cut))) return;
    socket.pause();
    file.once("drain", () => socket.resume());
  });
  socket.on("end", () => file.end(() => socket.end(String(packets), process.exit)));
}

const link = createServer({ allowHalfOpen: true, noDelay: true }).listen(0, "127.0.0.1");
const web = createHttpServer().listen(0, "127.0.0.1");
await Promise.all([once(link, "listening"), once(web, "listening")]);
console.log([link, web].map((server) => (server.address() as AddressInfo).port).join(" "));

const [socket] = (await once(link, "connection")) as [Socket];
record(socket);
web.on("request", (request, response) => request.on("data", (body) => socket.write(body, () => response.end())));
