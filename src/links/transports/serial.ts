import { Duplex } from "node:stream";
import type { SerialPort } from "serialport";
import { causeOf } from "../../files/system-errors.js";
import { Dialer } from "./dialer.js";
import type { Connection, Transport } from "./transport.js";

export interface SerialOptions {
  readonly path: string;
  readonly baudRate: number;
  readonly dataBits: 5 | 6 | 7 | 8;
  readonly parity: "none" | "even" | "odd";
  readonly stopBits: 1 | 2;
  readonly flowControl: "None" | "RtsCts" | "XonXoff";
}

type Port = NonNullable<SerialPort["port"]>;

const READ_BYTES = 64 * 1024;
const [READABLE, WRITABLE] = [1, 2];
const PROBE_EVERY = 500;
const UNPLUGGED = "the device is gone";

export function serialTransport(options: SerialOptions, retrySeconds: number): Transport {
  return new Dialer(options.path, () => openPort(options), { atStart: retrySeconds > 0, retrySeconds, isLocal: true });
}

async function openPort({ flowControl, ...line }: SerialOptions): Promise<Connection> {
  const { SerialPort } = await import("serialport");
  const xon = flowControl === "XonXoff";
  const port = await SerialPort.binding
    .open({ ...line, rtscts: flowControl === "RtsCts", xon, xoff: xon })
    .catch((error: unknown) => {
      throw new Error(causeOf(error).replace(/^Error:? |, cannot open .*$/g, ""));
    });
  if ("poller" in port) watchBothWays(port.poller);
  return { peer: line.path, stream: await streamOf(port), canWait: flowControl !== "None" };
}

/** The library watches only for what was asked last, so a write that has to wait would stop all reading. */
function watchBothWays(poller: Extract<Port, { poller: unknown }>["poller"]): void {
  const poll = poller.poll.bind(poller);
  const awaited = (event: string, flag: number): number => (poller.listenerCount(event) > 0 ? flag : 0);
  poller.poll = (flags = 0) => poll(flags | awaited("readable", READABLE) | awaited("writable", WRITABLE));
}

/** The library's own stream keeps writes for when the port opens again, which would send a command late. */
async function streamOf(port: Port): Promise<Duplex> {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  let probe: NodeJS.Timeout | undefined;
  const unplugged = (): void => void stream.destroy(new Error(UNPLUGGED));
  const stream: Duplex = new Duplex({
    read() {
      const reading: Promise<{ bytesRead: number }> = port.read(buffer, 0, buffer.length);
      reading.then(({ bytesRead }) => stream.push(Buffer.from(buffer.subarray(0, bytesRead))), unplugged);
    },
    write: (bytes: Buffer, _, done) => void port.write(bytes).then(() => done(), unplugged),
    destroy(error, done) {
      clearInterval(probe);
      const closed = (): void => done(error);
      port.close().then(closed, closed);
    },
  });
  // A port that was unplugged between two reads seems merely empty for ever. Not every system can be asked.
  const canProbe = await port.getBaudRate().catch(() => undefined);
  if (canProbe) probe = setInterval(() => port.getBaudRate().catch(unplugged), PROBE_EVERY);
  return stream;
}
