import { viewOf } from "../blocks/bytes.js";
import {
  BLOCK_HEADER,
  BLOCK_HEADER_BYTES,
  BODY_HEAD_BYTES,
  BODY_OVERHEAD,
  FIRST_RESERVED,
  NOTES_VERSION,
  RESERVED,
  secondsOf,
  terminated,
} from "./format.js";

export interface RecordVisitor {
  header?(id: number, name: string): void;
  body?(id: number, stamp: number, time: number, view: DataView, offset: number, length: number): void;
  /** The JSON of one of our reserved blocks. */
  note?(id: number, content: unknown, time: number): void;
}

/** Goes through sound records, gives each body its exact time, and puts notes together from their parts. */
export class RecordWalker {
  private noteParts: Buffer[] = [];
  private lastNote = { id: 0, stamp: 0 };

  constructor(
    private readonly visitor: RecordVisitor,
    /** From the last Time block. */
    public exactTime = 0,
    /** The ids in our range that another program has given to blocks of its own. */
    private readonly isForeign: (id: number) => boolean = () => false,
  ) {}

  walk(records: Buffer): void {
    const view = viewOf(records);
    const { visitor } = this;
    for (let at = 0; at < records.length; ) {
      const id = view.getUint16(at + 2, true);
      if (view.getUint16(at, true) === BLOCK_HEADER) {
        visitor.header?.(id, terminated(records.subarray(at + 4, at + 36)));
        at += BLOCK_HEADER_BYTES;
        continue;
      }
      const stamp = view.getUint32(at + 4, true);
      const length = view.getUint32(at + 8, true);
      const seconds = view.getUint32(at + 12, true);
      const data = at + BODY_HEAD_BYTES;
      // After damage the last Time block may not be this body's, which the seconds then show.
      const time = secondsOf(this.exactTime) === seconds ? this.exactTime : 1000 * seconds;
      if (id < FIRST_RESERVED || this.isForeign(id)) visitor.body?.(id, stamp, time, view, data, length);
      else if (id === RESERVED.Time)
        this.exactTime = length === 8 && Number.isFinite(view.getFloat64(data, true)) ? view.getFloat64(data, true) : 0;
      else if (visitor.note) this.takeNotePart(id, stamp, records.subarray(data, data + length), time);
      at += length + BODY_OVERHEAD;
    }
  }

  private takeNotePart(id: number, stamp: number, part: Buffer, time: number): void {
    if (id !== this.lastNote.id || stamp !== this.lastNote.stamp + 1) this.noteParts = [];
    this.lastNote = { id, stamp };
    this.noteParts.push(part.subarray(1));
    if (part[0] === 1) return;
    let content: { version?: number } | null;
    try {
      content = JSON.parse(Buffer.concat(this.noteParts.splice(0)).toString());
    } catch {
      return;
    }
    if (content?.version === NOTES_VERSION) this.visitor.note?.(id, content, time);
  }
}
