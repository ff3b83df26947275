import { viewOf } from "../../blocks/bytes.js";
import { HEADER_LENGTH, packetLengthAt, versionAt } from "../../blocks/space-packet.js";
import type { FrameSink } from "./framer.js";

/** The first header pointers that point nowhere. */
export const NO_PACKET_STARTS = 0x7ff;
const ONLY_IDLE_DATA = 0x7fe;

/** Takes the space packets out of the data fields of one virtual channel's transfer frames. */
export class VirtualChannel {
  /** The start of a packet that goes on in the next frame. */
  private partial: Uint8Array | undefined;
  private nextCount: number | undefined;

  constructor(
    private readonly name: string,
    private readonly sink: FrameSink,
  ) {}

  add(count: number, pointer: number, data: Uint8Array): void {
    if (this.nextCount !== undefined && count !== this.nextCount) {
      const lost = this.partial?.length ?? 0;
      this.partial = undefined;
      this.sink.drop(lost, `transfer frames are missing on ${this.name}`);
    }
    this.nextCount = (count + 1) % 256;
    if (pointer === ONLY_IDLE_DATA) return;
    if (pointer === NO_PACKET_STARTS) {
      this.continuePacket(data, false);
    } else if (pointer < data.length) {
      this.continuePacket(data.subarray(0, pointer), true);
      this.startPackets(data.subarray(pointer));
    } else {
      this.abandon("a first header pointer points past its frame", data.length);
    }
  }

  abandon(reason: string, alsoLost = 0): void {
    const lost = (this.partial?.length ?? 0) + alsoLost;
    this.partial = undefined;
    if (lost > 0) this.sink.drop(lost, reason);
  }

  private continuePacket(rest: Uint8Array, mustEnd: boolean): void {
    if (!this.partial) {
      this.abandon("the start of their packet is missing", rest.length);
      return;
    }
    const packet = Buffer.concat([this.partial, rest]);
    const length = packet.length < HEADER_LENGTH ? Number.POSITIVE_INFINITY : packetLengthAt(viewOf(packet), 0);
    this.partial = packet;
    if (length === packet.length) {
      this.partial = undefined;
      this.sink.frame(viewOf(packet), 0, length);
    } else if (mustEnd || length < packet.length) {
      this.abandon("a packet does not end where its frame says; check FrameLength and Checksum");
    }
  }

  private startPackets(data: Uint8Array): void {
    const view = viewOf(data);
    for (let at = 0; at < data.length; ) {
      if (versionAt(view, at) !== 0) {
        this.sink.drop(data.length - at, "a transfer frame holds something other than space packets");
        return;
      }
      const length = at + HEADER_LENGTH <= data.length ? packetLengthAt(view, at) : Number.POSITIVE_INFINITY;
      if (at + length > data.length) this.partial = data.subarray(at);
      else this.sink.frame(view, at, length);
      at += length;
    }
  }
}
