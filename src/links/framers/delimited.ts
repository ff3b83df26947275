import { viewOf } from "../../blocks/bytes.js";
import { BufferingFramer } from "./buffering-framer.js";
import { type Checksum, WRONG_CHECKSUM } from "./checksum.js";
import { bufferOf } from "./fields.js";
import type { FrameSink, Framing } from "./framer.js";

/** How a frame is kept free of the delimiter that ends it. */
export interface Stuffing {
  readonly name: string;
  readonly delimiter: Uint8Array;
  /** A whole frame, delimiter included. Throws when the content cannot be sent so. */
  encode(content: Uint8Array): Uint8Array;
  /** Gets what lies between two delimiters. Gives nothing if that breaks the rules. */
  decode(stuffed: Uint8Array): Uint8Array | undefined;
}

export interface DelimitedOptions {
  readonly checksum?: Checksum;
  /** Of a frame's content before it is stuffed, checksum included. */
  readonly longest: number;
}

const TOO_LONG = "a frame is longer than MaxLength";

export function delimitedFraming(stuffing: Stuffing, options: DelimitedOptions): Framing {
  return {
    open: (sink) => new DelimitedFramer(sink, stuffing, options),
    wrap(payload) {
      const content = options.checksum?.appendedTo(payload) ?? payload;
      if (content.length > options.longest) throw new Error("it is longer than MaxLength");
      return stuffing.encode(content);
    },
  };
}

/** No stuffing at all, as for lines of text. */
export function terminatedBy(delimiter: Uint8Array): Stuffing {
  return {
    name: "Terminator",
    delimiter,
    decode: (stuffed) => stuffed,
    encode(content) {
      const frame = Buffer.concat([content, delimiter]);
      if (frame.indexOf(delimiter) < content.length) throw new Error("it has the terminator in it");
      return frame;
    },
  };
}

class DelimitedFramer extends BufferingFramer {
  /** The start of this frame has been dropped, so its end is no frame either. */
  private isOverlong = false;

  constructor(
    sink: FrameSink,
    private readonly stuffing: Stuffing,
    private readonly options: DelimitedOptions,
  ) {
    super(sink);
  }

  protected cut(view: DataView): number {
    const bytes = bufferOf(view);
    const { delimiter } = this.stuffing;
    let at = 0;
    for (let end = bytes.indexOf(delimiter); end >= 0; end = bytes.indexOf(delimiter, at)) {
      const fault = this.isOverlong ? TOO_LONG : end > at && this.deliver(bytes.subarray(at, end));
      if (fault) this.sink.drop(end + delimiter.length - at, fault);
      this.isOverlong = false;
      at = end + delimiter.length;
    }
    // No stuffing more than doubles a frame. What may be the start of a delimiter is kept.
    const surelyContent = bytes.length - at - (delimiter.length - 1);
    if (surelyContent > (this.isOverlong ? 0 : 2 * this.options.longest)) {
      this.sink.drop(surelyContent, TOO_LONG);
      this.isOverlong = true;
      at += surelyContent;
    }
    return at;
  }

  override end(reason?: string): void {
    super.end(reason);
    this.isOverlong = false;
  }

  /** Gives the fault, if there is one. */
  private deliver(stuffed: Uint8Array): string | undefined {
    const { checksum, longest } = this.options;
    const content = this.stuffing.decode(stuffed);
    if (!content) return `a frame is not valid ${this.stuffing.name}`;
    if (content.length > longest) return TOO_LONG;
    if (checksum?.holds(content) === false) return WRONG_CHECKSUM;
    this.sink.frame(viewOf(content), 0, content.length - (checksum?.bytes ?? 0));
    return undefined;
  }
}
