// The baseline: a process that only cuts a stream into packets and writes them to a file.
import { createWriteStream } from "node:fs";
import { createServer } from "node:net";

const server = createServer({ allowHalfOpen: true }, (socket) => {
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
  socket.on("end", () => file.end(() => socket.end(String(packets))));
  server.close();
});
server.listen(0, "127.0.0.1", () => console.log((server.address() as { port: number }).port));
