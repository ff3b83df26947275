import { viewOf } from "../../blocks/bytes.js";
import { BufferingFramer, type Flow } from "./buffering-framer.js";
import { WRONG_CHECKSUM } from "./checksum.js";
import { bufferOf } from "./fields.js";
import type { FrameSink } from "./framer.js";

/** Frames that are known by their start, their length and their check. */
export interface FrameShape {
  /** May be empty. */
  readonly sync: Uint8Array;
  /** How much of a frame tells its length. */
  readonly headBytes: number;
  readonly checksumBytes: number;
  /** Of the whole frame; none if no frame can start so. */
  lengthAt(bytes: Uint8Array, at: number): number | undefined;
  /** None if the frame is damaged. */
  payloadOf(frame: Uint8Array): Uint8Array | undefined;
}

/** Noise matches this many bytes of sync word and checksum too rarely to matter. */
const CONCLUSIVE_BYTES = 4;
/** A line that repeats its sync word must not cost a long checksum for every few bytes. */
const CHECKED_PER_BYTE = 64;
const MOST_CHECKED_IN_VAIN = 2 ** 20;
const NO_FRAME = "no frame starts there";

type Finding =
  { readonly end: number; readonly payload: Uint8Array } | { readonly needs: number } | { readonly fault: string };

/** After a fault it tries every later byte as a start, so a false or broken frame does not swallow good ones. */
export class HuntingFramer extends BufferingFramer {
  /** Why bytes are being passed over, while they are. */
  private fault: string | undefined;
  private checkedInVain = 0;

  constructor(
    sink: FrameSink,
    private readonly shape: FrameShape,
  ) {
    super(sink);
  }

  protected cut(view: DataView, flow: Flow): number {
    const bytes = bufferOf(view);
    let at = 0;
    let dealtWith = 0;
    while (at < bytes.length) {
      const finding = this.judge(bytes, at, flow);
      if ("needs" in finding) {
        this.needed = finding.needs - at;
        break;
      }
      if ("fault" in finding) {
        this.fault ??= finding.fault;
        const next = this.nextStart(bytes, at);
        this.checkedInVain = Math.max(0, this.checkedInVain - CHECKED_PER_BYTE * (next - at));
        at = next;
        continue;
      }
      if (at > dealtWith) this.sink.drop(at - dealtWith, this.fault ?? NO_FRAME);
      this.fault = undefined;
      this.sink.frame(viewOf(finding.payload), 0, finding.payload.length);
      at = dealtWith = finding.end;
    }
    if (at > dealtWith) this.sink.drop(at - dealtWith, this.fault ?? NO_FRAME);
    if (flow === "ended") this.fault = undefined;
    return at;
  }

  private judge(bytes: Buffer, at: number, flow: Flow): Finding {
    const { sync, checksumBytes } = this.shape;
    const finding = this.examine(bytes, at);
    if ("needs" in finding) {
      // A wrong length must not hold back the good frames that have come since.
      const isSuspect = flow !== "flowing" && (checksumBytes > 0 || this.fault !== undefined);
      return isSuspect && this.hasLaterFrame(bytes, at, flow) ? { fault: "a frame is cut short" } : finding;
    }
    if ("fault" in finding || this.fault === undefined || sync.length + checksumBytes >= CONCLUSIVE_BYTES)
      return finding;
    // So little proof is not enough after garbage: another frame, or silence, must follow.
    const next = sync.length > 0 ? this.examineSync(bytes, finding.end) : this.examine(bytes, finding.end);
    if (next && "needs" in next) return flow === "flowing" ? next : finding;
    return next && "fault" in next ? next : finding;
  }

  private examine(bytes: Buffer, at: number): Finding {
    const { shape } = this;
    const unsynced = this.examineSync(bytes, at);
    if (unsynced) return unsynced;
    if (at + shape.headBytes > bytes.length) return { needs: at + shape.headBytes };
    const length = shape.lengthAt(bytes, at);
    if (length === undefined) return { fault: "a frame's header is wrong, or its length is past MaxLength" };
    const end = at + length;
    if (end > bytes.length) return { needs: end };
    const payload = this.checkedInVain < MOST_CHECKED_IN_VAIN ? shape.payloadOf(bytes.subarray(at, end)) : undefined;
    if (payload) return { end, payload };
    if (shape.sync.length > 0 && this.checkedInVain < MOST_CHECKED_IN_VAIN) this.checkedInVain += length;
    return { fault: shape.checksumBytes > 0 ? WRONG_CHECKSUM : "a frame's header is wrong" };
  }

  /** Gives nothing if the sync word is there. */
  private examineSync(bytes: Buffer, at: number): Finding | undefined {
    const { sync } = this.shape;
    for (let index = 0; index < sync.length; index++) {
      if (at + index === bytes.length) return { needs: at + sync.length };
      if (bytes[at + index] !== sync[index]) return { fault: NO_FRAME };
    }
    return undefined;
  }

  /** While more may come, only a frame that ends right at the silence counts. */
  private hasLaterFrame(bytes: Buffer, from: number, flow: Flow): boolean {
    if (this.shape.sync.length === 0) return false;
    for (let at = this.nextStart(bytes, from); at < bytes.length; at = this.nextStart(bytes, at)) {
      const finding = this.examine(bytes, at);
      if ("end" in finding && (flow === "ended" || finding.end === bytes.length)) return true;
    }
    return false;
  }

  private nextStart(bytes: Buffer, after: number): number {
    const [first] = this.shape.sync;
    const found = first === undefined ? after + 1 : bytes.indexOf(first, after + 1);
    return found < 0 ? bytes.length : found;
  }
}
