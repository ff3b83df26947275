import type { Origin, Sample } from "../blocks/block.js";
import { causeOf } from "../files/system-errors.js";
import type { Capture } from "./capture.js";
import type { LinkCounters, ReportFault } from "./link-counters.js";
import type { LinkSettings } from "./link-settings.js";
import { wireBytes } from "./outgoing.js";
import { type Connection, LARGEST_DATAGRAM } from "./transports/transport.js";

/** What may wait for one peer that has stopped reading. */
export const LARGEST_PEER_BACKLOG = 8 * 2 ** 20;
/** Each waiting write costs memory of its own, however few its bytes. */
const MOST_WAITING_WRITES = 100_000;

export interface SenderParts {
  readonly settings: LinkSettings;
  readonly origin: Origin;
  readonly connections: ReadonlySet<Connection>;
  readonly counters: LinkCounters;
  readonly report: ReportFault;
  readonly capture: Capture | undefined;
}

/** The way out of a link. It never waits for a peer. */
export class Sender {
  private readonly writes = new WeakMap<Connection, { waiting: number }>();

  constructor(private readonly parts: SenderParts) {}

  get waitingBytes(): number {
    return [...this.parts.connections].reduce((sum, { stream }) => sum + stream.writableLength, 0);
  }

  /** Sends a command now or never. Throws, with the reason, when no peer can take it. */
  transmit(bytes: Uint8Array): void {
    const open = [...this.parts.connections].filter(({ stream }) => stream.writable);
    const ready = open.filter(({ stream }) => !stream.writableNeedDrain);
    if (ready.length === 0) throw new Error(open.length === 0 ? "it is not connected" : "its peer has stopped reading");
    this.write(ready, [this.sendable(bytes)]);
  }

  export(samples: readonly Sample[]): void {
    const { settings, origin, connections, counters, report } = this.parts;
    if (connections.size === 0) return;
    const frames: Uint8Array[] = [];
    for (const sample of samples) {
      if (sample.origin === origin) continue;
      try {
        frames.push(this.sendable(wireBytes(settings, sample)));
      } catch (error) {
        counters.lostOut++;
        report(`unsent ${sample.block.name}`, () => `a ${sample.block.name} block was not sent: ${causeOf(error)}`);
      }
    }
    if (frames.length === 0) return;
    const ready = [...connections].filter((connection) => {
      if (this.keepsUp(connection)) return true;
      counters.lostOut += frames.length;
      report("backlog", () => `${connection.peer} does not keep up and misses blocks`);
      return false;
    });
    if (ready.length > 0) this.write(ready, frames);
  }

  private keepsUp(connection: Connection): boolean {
    const { writable, writableLength } = connection.stream;
    const writes = this.writes.get(connection)?.waiting ?? 0;
    return writable && writableLength < LARGEST_PEER_BACKLOG && writes < MOST_WAITING_WRITES;
  }

  private sendable(bytes: Uint8Array): Uint8Array {
    const { settings, connections } = this.parts;
    const length = settings.outgoing.framing.frameBytes ?? bytes.length;
    if (length > LARGEST_DATAGRAM && [...connections].some(({ datagrams }) => datagrams))
      throw new Error("it is too large for a datagram");
    return bytes;
  }

  private write(connections: readonly Connection[], frames: readonly Uint8Array[]): void {
    const { counters, capture } = this.parts;
    const whole = Buffer.concat(frames);
    for (const connection of connections) {
      const writes = this.writes.get(connection) ?? { waiting: 0 };
      this.writes.set(connection, writes);
      for (const bytes of connection.datagrams ? frames.flatMap((frame) => this.datagramsOf(frame)) : [whole]) {
        writes.waiting++;
        connection.stream.write(bytes, () => writes.waiting--);
      }
      counters.bytesOut += whole.length;
      counters.blocksOut += frames.length;
    }
    capture?.add(whole);
  }

  private datagramsOf(bytes: Uint8Array): Uint8Array[] {
    const size = this.parts.settings.outgoing.framing.frameBytes;
    if (size === undefined) return [bytes];
    return Array.from({ length: bytes.length / size }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
  }
}
