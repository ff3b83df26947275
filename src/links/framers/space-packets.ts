import { bytesOf, viewOf } from "../../blocks/bytes.js";
import {
  apidAt,
  HEADER_LENGTH,
  IDLE_APID,
  LONGEST_PACKET,
  packetLengthAt,
  versionAt,
} from "../../blocks/space-packet.js";
import { BufferingFramer, type Flow } from "./buffering-framer.js";
import { type Checksum, WRONG_CHECKSUM } from "./checksum.js";
import type { FrameSink, Framing } from "./framer.js";

export interface SpacePacketOptions {
  /** Bytes in front of every packet, which are passed over. */
  readonly prefix?: number;
  readonly longest?: number;
  /** The length that the project expects of each APID that it knows. */
  readonly expected?: ReadonlyMap<number, number>;
  /** The last bytes of every packet but idle ones. */
  readonly checksum?: Checksum;
}

export function spacePacketFraming(options: SpacePacketOptions = {}): Framing {
  const { checksum } = options;
  return {
    open: (sink) => new SpacePacketFramer(sink, options),
    wrap: (payload) => (checksum ? sealed(payload, checksum) : trimToHeader(payload)),
  };
}

/** The header counts the checksum, whether or not the payload has room for it. */
function sealed(payload: Uint8Array, checksum: Checksum): Uint8Array {
  return checksum.seal(trimToHeader(Buffer.concat([payload], payload.length + checksum.bytes)));
}

/** A block may be larger than the packet in it. */
export function trimToHeader(payload: Uint8Array): Uint8Array {
  const length = payload.length > HEADER_LENGTH ? packetLengthAt(viewOf(payload), 0) : Number.POSITIVE_INFINITY;
  if (length > payload.length) throw new Error("it is not a whole space packet");
  return payload.subarray(0, length);
}

/** How many headers in a row vouch for a packet when none of them has a familiar APID. */
const WITNESSES = 5;

type Verdict = "packet" | "garbage" | "damaged" | "wait";

const NO_PACKET = "no space packet starts there";

/**
 * Space packets have no sync word, and one byte in eight passes for the start of a header. So only
 * a familiar APID is taken at its word; any other packet must be followed by more headers or by
 * silence. After garbage even a familiar APID must have its usual length or be vouched for.
 */
class SpacePacketFramer extends BufferingFramer {
  private readonly prefix: number;
  private readonly longest: number;
  /** By APID: the length last seen or expected, 0 for an unfamiliar one. */
  private readonly usualLength = new Uint32Array(2048);
  private readonly checksum: Checksum | undefined;
  private hunting = false;
  private fault = NO_PACKET;
  /** No usual packet starts before this offset of the bytes being cut, so garbage is searched once. */
  private searchedTo = 0;

  constructor(sink: FrameSink, options: SpacePacketOptions) {
    super(sink);
    const { prefix = 0, longest = LONGEST_PACKET, expected = new Map(), checksum } = options;
    this.checksum = checksum;
    this.prefix = prefix;
    this.longest = longest;
    for (const [apid, length] of expected) this.usualLength[apid] = length;
  }

  protected cut(view: DataView, flow: Flow): number {
    let at = 0;
    let garbage = 0;
    this.searchedTo = 0;
    while (at + this.prefix + HEADER_LENGTH <= view.byteLength) {
      const header = at + this.prefix;
      const verdict = this.checked(this.judge(view, header, flow), view, header);
      if (verdict === "wait") break;
      if (!this.hunting && verdict !== "packet") this.fault = verdict === "damaged" ? WRONG_CHECKSUM : NO_PACKET;
      this.hunting = verdict !== "packet";
      if (this.hunting) {
        garbage++;
        at++;
        continue;
      }
      if (garbage > 0) this.sink.drop(garbage, this.fault);
      garbage = 0;
      const length = packetLengthAt(view, header);
      this.usualLength[apidAt(view, header)] = length;
      this.sink.frame(view, header, length);
      at = header + length;
    }
    if (garbage > 0) this.sink.drop(garbage, this.fault);
    return at;
  }

  private checked(verdict: Verdict, view: DataView, header: number): Verdict {
    if (verdict !== "packet" || !this.checksum || apidAt(view, header) === IDLE_APID) return verdict;
    return this.checksum.holds(bytesOf({ view, offset: header, length: packetLengthAt(view, header) }))
      ? verdict
      : "damaged";
  }

  private judge(view: DataView, header: number, flow: Flow): Verdict {
    if (!this.isHeader(view, header)) return "garbage";
    const end = header + packetLengthAt(view, header);
    const trusted = this.hunting ? this.isUsual(view, header) : this.usualLength[apidAt(view, header)] !== 0;
    if (trusted) return end <= view.byteLength ? "packet" : "wait";

    // A chance header must not swallow good packets, nor hold them back while its own end is awaited.
    const verdict = this.followChain(view, end, flow);
    const suspect = this.hunting ? verdict !== "garbage" : verdict === "wait" && flow !== "flowing";
    return suspect && this.coversUsualPacket(view, header, end) ? "garbage" : verdict;
  }

  private followChain(view: DataView, firstEnd: number, flow: Flow): Verdict {
    let end = firstEnd;
    for (let witnesses = 0; witnesses < WITNESSES; witnesses++) {
      const header = end + this.prefix;
      if (header + HEADER_LENGTH > view.byteLength) {
        const cutOffLater = flow === "ended" && !this.hunting && firstEnd <= view.byteLength;
        if (flow !== "flowing" && (end === view.byteLength || cutOffLater)) return "packet";
        return flow === "ended" && this.hunting ? "garbage" : "wait";
      }
      if (!this.isHeader(view, header)) return !this.hunting && witnesses >= 2 ? "packet" : "garbage";
      if (this.isUsual(view, header)) return "packet";
      end = header + packetLengthAt(view, header);
    }
    return "packet";
  }

  private coversUsualPacket(view: DataView, header: number, end: number): boolean {
    const last = Math.min(end - 1, view.byteLength - HEADER_LENGTH);
    for (let at = Math.max(header + 1, this.searchedTo); at <= last; at++) {
      this.searchedTo = at;
      if (this.isHeader(view, at) && this.isUsual(view, at)) return true;
    }
    return false;
  }

  private isUsual(view: DataView, header: number): boolean {
    return this.usualLength[apidAt(view, header)] === packetLengthAt(view, header);
  }

  private isHeader(view: DataView, at: number): boolean {
    // All zeros is fill: as a packet it would be a one-byte continuation of APID 0.
    return versionAt(view, at) === 0 && view.getUint32(at) !== 0 && packetLengthAt(view, at) <= this.longest;
  }
}
