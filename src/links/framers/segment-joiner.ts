import { bytesOf, viewOf } from "../../blocks/bytes.js";
import { apidAt, HEADER_LENGTH, SEQUENCE_MODULUS, sequenceCountAt } from "../../blocks/space-packet.js";
import type { FrameSink } from "./framer.js";

const IS_FIRST = 0x40;
const IS_LAST = 0x80;
/** What one connection may hold in unfinished packets. */
const LARGEST_JOINED = 16 * 2 ** 20;
const SEGMENT_OVERHEAD = 128;

interface Unfinished {
  readonly parts: Uint8Array[];
  /** Of the segments as they came. */
  received: number;
  nextCount: number;
}

/** Joins the segments of space packets (sequence flags first, continuation, last) into one unsegmented packet. */
export class SegmentJoiner implements FrameSink {
  private readonly byApid = new Map<number, Unfinished>();
  private held = 0;

  constructor(
    private readonly sink: FrameSink,
    /** The length of a secondary header that each segment repeats. Only the first is kept. */
    private readonly repeatedBytes: number,
    /** The length of the checksum that ends each segment. None is kept, as none would fit the whole. */
    private readonly checksumBytes = 0,
  ) {}

  frame(view: DataView, offset: number, length: number): void {
    const [apid, count] = [apidAt(view, offset), sequenceCountAt(view, offset)];
    const flags = view.getUint8(offset + 2);
    const known = this.byApid.get(apid);
    if (known && (flags & IS_FIRST || count !== known.nextCount)) this.abandon(apid, "a segment is missing");
    if (flags & IS_FIRST && flags & IS_LAST) {
      this.sink.frame(view, offset, length);
      return;
    }
    if (flags & IS_FIRST) this.byApid.set(apid, { parts: [], received: 0, nextCount: count });
    const packet = this.byApid.get(apid);
    if (!packet) {
      this.sink.drop(length, `APID ${apid}: the start of their packet is missing`);
      return;
    }
    const segment = bytesOf({ view, offset, length });
    const end = Math.max(HEADER_LENGTH, length - this.checksumBytes);
    packet.parts.push(segment.slice(flags & IS_FIRST ? 0 : HEADER_LENGTH + this.repeatedBytes, end));
    packet.received += length;
    packet.nextCount = (count + 1) % SEQUENCE_MODULUS;
    this.held += length + SEGMENT_OVERHEAD;
    if (this.held > LARGEST_JOINED) this.abandon(apid, "the segments are too many to join");
    else if (flags & IS_LAST) this.deliver(apid, packet);
  }

  drop(length: number, reason: string): void {
    this.sink.drop(length, reason);
  }

  end(): void {
    for (const apid of this.byApid.keys()) this.abandon(apid, "the stream ended before the last segment");
  }

  private deliver(apid: number, { parts }: Unfinished): void {
    const joined = Buffer.concat(parts);
    joined.writeUInt8(joined.readUInt8(2) | IS_LAST, 2);
    joined.writeUInt16BE(Math.max(0, Math.min(0xffff, joined.length - HEADER_LENGTH - 1)), 4);
    this.release(apid);
    this.sink.frame(viewOf(joined), 0, joined.length);
  }

  private abandon(apid: number, reason: string): void {
    this.sink.drop(this.release(apid), `APID ${apid}: ${reason}`);
  }

  private release(apid: number): number {
    const { received = 0, parts = [] } = this.byApid.get(apid) ?? {};
    this.byApid.delete(apid);
    this.held -= received + parts.length * SEGMENT_OVERHEAD;
    return received;
  }
}
