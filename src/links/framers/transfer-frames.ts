import { bytesOf } from "../../blocks/bytes.js";
import { HEADER_LENGTH, IDLE_APID } from "../../blocks/space-packet.js";
import { Checksum } from "./checksum.js";
import type { Framer, FrameSink, Framing } from "./framer.js";
import { type FrameShape, HuntingFramer } from "./hunting-framer.js";
import { trimToHeader } from "./space-packets.js";
import { NO_PACKET_STARTS, VirtualChannel } from "./virtual-channel.js";

export interface TransferFrameOptions {
  /** From the primary header to the error control field, both included. */
  readonly frameLength: number;
  /** May be empty. */
  readonly sync: Uint8Array;
  readonly hasErrorControl?: boolean;
  readonly isRandomized?: boolean;
  /** Bytes after each frame that are passed over, such as Reed-Solomon symbols. */
  readonly trailer?: number;
  readonly spacecraft?: number;
  /** The ones to take. Frames are sent on the first. */
  readonly channels?: readonly number[];
}

export const ATTACHED_SYNC_MARKER = Uint8Array.of(0x1a, 0xcf, 0xfc, 0x1d);
export const LONGEST_TRANSFER_FRAME = 2048;

const PRIMARY_HEADER = 6;
const OPERATIONAL_CONTROL_BYTES = 4;
const HAS_SECONDARY_HEADER = 0x8000;
const IS_NOT_PACKETS = 0x4000;
/** The segment length identifier of every frame that holds packets. */
const UNSEGMENTED = 0x1800;
const ERROR_CONTROL = new Checksum("CRC16");

/** The sequence of CCSDS 131.0-B: x^8 + x^7 + x^5 + x^3 + 1, from all ones. */
const PSEUDO_RANDOM = (() => {
  const bits = [1, 1, 1, 1, 1, 1, 1, 1];
  while (bits.length < 8 * 255) bits.push([1, 3, 5, 8].reduce((sum, back) => sum ^ (bits.at(-back) ?? 0), 0));
  return Uint8Array.from({ length: 255 }, (_, at) => Number.parseInt(bits.slice(8 * at, 8 * at + 8).join(""), 2));
})();

/** Undoes itself. */
export function randomized(frame: Uint8Array): Uint8Array {
  return frame.map((byte, at) => byte ^ (PSEUDO_RANDOM[at % 255] ?? 0));
}

/** Space packets in TM transfer frames (CCSDS 132.0-B). */
export function transferFraming(options: TransferFrameOptions): Framing {
  const { sync, frameLength, hasErrorControl, isRandomized, trailer = 0 } = options;
  const frameBytes = sync.length + frameLength + trailer;
  const shape: FrameShape = {
    sync,
    headBytes: sync.length,
    checksumBytes: hasErrorControl ? ERROR_CONTROL.bytes : 0,
    lengthAt: () => frameBytes,
    payloadOf(unit) {
      const sent = unit.subarray(sync.length, sync.length + frameLength);
      const frame = isRandomized ? randomized(sent) : sent;
      if ((frame[0] ?? 0) >> 6 !== 0 || (hasErrorControl && !ERROR_CONTROL.holds(frame))) return undefined;
      return frame.subarray(0, frameLength - this.checksumBytes);
    },
  };
  return { open: (sink) => openFramer(sink, shape, options), wrap: framesMaker(options), frameBytes };
}

function openFramer(sink: FrameSink, shape: FrameShape, options: TransferFrameOptions): Framer {
  const channels = new Map<number, VirtualChannel>();
  const frames = new HuntingFramer(
    {
      drop: (length, reason) => sink.drop(length, reason),
      frame(view, offset, length) {
        const [identifier, status] = [view.getUint16(offset), view.getUint16(offset + 4)];
        const [spacecraft, number] = [identifier >> 4, (identifier >> 1) & 7];
        if (spacecraft !== (options.spacecraft ?? spacecraft))
          return sink.drop(length, "a transfer frame is from another spacecraft");
        if (options.channels?.includes(number) === false) return;
        if (status & IS_NOT_PACKETS) return sink.drop(length, `virtual channel ${number} does not carry packets`);
        const secondary = status & HAS_SECONDARY_HEADER ? (view.getUint8(offset + PRIMARY_HEADER) & 0x3f) + 1 : 0;
        const end = Math.max(0, length - (identifier & 1 ? OPERATIONAL_CONTROL_BYTES : 0));
        const data = bytesOf({ view, offset, length }).subarray(PRIMARY_HEADER + secondary, end);
        const channel = channels.get(identifier >> 1) ?? new VirtualChannel(`virtual channel ${number}`, sink);
        channels.set(identifier >> 1, channel);
        channel.add(view.getUint8(offset + 3), status & 0x7ff, data);
      },
    },
    shape,
  );
  return {
    push: (chunk) => frames.push(chunk),
    idle: () => frames.idle(),
    endDatagram: () => frames.endDatagram(),
    end() {
      frames.end();
      for (const channel of channels.values()) channel.abandon("the stream ended inside a packet");
    },
  };
}

/** Each packet leaves at once, so an idle packet fills what it leaves of its last frame. */
function framesMaker(options: TransferFrameOptions): Framing["wrap"] {
  const { sync, frameLength, hasErrorControl, isRandomized, trailer = 0, spacecraft = 0, channels } = options;
  const room = frameLength - PRIMARY_HEADER - (hasErrorControl ? ERROR_CONTROL.bytes : 0);
  let count = 0;
  return (payload) => {
    const packet = trimToHeader(payload);
    let fill = (room - (packet.length % room)) % room;
    while (fill > 0 && fill <= HEADER_LENGTH) fill += room;
    const data = Buffer.concat([packet], packet.length + fill);
    if (fill > 0) {
      data.writeUInt16BE(IDLE_APID, packet.length);
      data.writeUInt16BE(0xc000, packet.length + 2);
      data.writeUInt16BE(fill - HEADER_LENGTH - 1, packet.length + 4);
    }
    const units: Uint8Array[] = [];
    for (let at = 0; at < data.length; at += room, count = (count + 1) % 256) {
      const start = [0, packet.length].find((header) => header >= at && header < at + room);
      const frame = Buffer.alloc(frameLength);
      frame.writeUInt16BE((spacecraft << 4) | ((channels?.[0] ?? 0) << 1));
      frame.fill(count, 2, 4);
      frame.writeUInt16BE(UNSEGMENTED | (start === undefined ? NO_PACKET_STARTS : start - at), 4);
      data.copy(frame, PRIMARY_HEADER, at, at + room);
      if (hasErrorControl) ERROR_CONTROL.seal(frame);
      units.push(sync, isRandomized ? randomized(frame) : frame, new Uint8Array(trailer));
    }
    return Buffer.concat(units);
  };
}
