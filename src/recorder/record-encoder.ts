import type { Block, Sample } from "../blocks/block.js";
import { copySpan, type Span, spanOf, viewOf } from "../blocks/bytes.js";
import {
  BLOCK_BODY,
  BODY_HEAD_BYTES,
  BODY_OVERHEAD,
  blockHeader,
  FIRST_RESERVED,
  NOTES_VERSION,
  RESERVED,
  RESERVED_PREFIX,
  type ReservedName,
  secondsOf,
} from "./format.js";
import { type BlockNote, LONGEST_NOTE_PART } from "./notes.js";

/** Gives what a block's note holds beyond its layout. */
export type DescribeBlock = (block: Block) => Pick<BlockNote, "qlf" | "tr">;

/** The names are repeated this often, so that a damaged header does not take all of its block's bodies with it. */
const NAMES_EVERY = 2 ** 20;
/** Thousands of names are repeated less often, or their cost would grow with the square of the project. */
const BYTES_PER_REPEATED_NAME = 8 * 1024;
const NEGLIGIBLE_DEFINITIONS = 64 * 1024;
const GREATEST_SHARE_OF_DEFINITIONS = 1 / 5;

/** Makes the records of one file, with no I/O. Each `take` gives whole records that can be read by themselves. */
export class RecordEncoder {
  private buffer = Buffer.allocUnsafeSlow(4096);
  private view = viewOf(this.buffer);
  private used = 0;
  private sinceNames = 0;
  private takenBytes = 0;
  private definitionBytes = 0;
  private time: number | undefined;
  private readonly timeBytes = spanOf(new Uint8Array(8));
  private readonly ids = new Map<Block, number>();
  private readonly layouts = new Map<Block, Block["definition"]>();
  private readonly reserved = new Set<ReservedName>();

  constructor(
    private readonly describe: DescribeBlock,
    /** Of the reserved blocks. Like all stamps, they go on from file to file. */
    private readonly stamps = new Map<ReservedName, number>(),
  ) {}

  get pendingBytes(): number {
    return this.used;
  }

  /** Each file repeats the definitions. Were it ended while this is true, a large project would record little else. */
  get isHeavyWithDefinitions(): boolean {
    return this.definitionBytes > Math.max(NEGLIGIBLE_DEFINITIONS, this.takenBytes * GREATEST_SHARE_OF_DEFINITIONS);
  }

  /** False when the block's layout has changed since this file described it. */
  fits({ block }: Sample): boolean {
    const layout = this.layouts.get(block);
    if (!layout || layout === block.definition) return !!layout || this.ids.size + 1 < FIRST_RESERVED;
    if (layout.hasSameLayout(block.definition)) this.layouts.set(block, block.definition);
    return this.layouts.get(block) === block.definition;
  }

  add(sample: Sample): void {
    const id = this.ids.get(sample.block) ?? this.introduce(sample);
    this.setTime(sample.time);
    this.body(id, sample.stamp, sample.time, sample);
  }

  note(name: ReservedName, content: object, time: number): void {
    const json = Buffer.from(JSON.stringify({ version: NOTES_VERSION, ...content }));
    this.setTime(time);
    for (let start = 0; start < json.length; start += LONGEST_NOTE_PART) {
      const end = start + LONGEST_NOTE_PART;
      this.reservedBody(
        name,
        time,
        spanOf(Buffer.concat([Buffer.of(Number(end < json.length)), json.subarray(start, end)])),
      );
    }
  }

  repeatNames(time: number): void {
    this.sinceNames = 0;
    if (this.ids.size > 0)
      this.note("Names", { names: Object.fromEntries([...this.ids].map(([{ name }, id]) => [id, name])) }, time);
  }

  take(): Buffer {
    this.sinceNames += this.used;
    const namesAreDue = this.sinceNames > Math.max(NAMES_EVERY, this.ids.size * BYTES_PER_REPEATED_NAME);
    if (namesAreDue && this.time !== undefined) this.repeatNames(this.time);
    const records = Buffer.from(this.buffer.subarray(0, this.used));
    this.takenBytes += this.used;
    this.used = 0;
    this.time = undefined;
    return records;
  }

  private introduce({ block, time, origin }: Sample): number {
    const id = this.ids.size + 1;
    const { size, items } = block.definition;
    this.ids.set(block, id);
    this.layouts.set(block, block.definition);
    const usedBefore = this.used;
    this.note(
      "Definitions",
      { id, name: block.name, derived: !!origin.derived, size, items, ...this.describe(block) },
      time,
    );
    this.definitionBytes += this.used - usedBefore;
    this.append(blockHeader(id, block.name));
    return id;
  }

  private setTime(time: number): void {
    if (time === this.time) return;
    this.time = time;
    this.timeBytes.view.setFloat64(0, time, true);
    this.reservedBody("Time", time, this.timeBytes);
  }

  private reservedBody(name: ReservedName, time: number, data: Span): void {
    if (!this.reserved.has(name)) this.append(blockHeader(RESERVED[name], RESERVED_PREFIX + name));
    this.reserved.add(name);
    const stamp = (this.stamps.get(name) ?? 0) + 1;
    this.stamps.set(name, stamp);
    this.body(RESERVED[name], stamp, time, data);
  }

  private body(id: number, stamp: number, time: number, data: Span): void {
    const at = this.reserve(data.length + BODY_OVERHEAD);
    const { view } = this;
    view.setUint16(at, BLOCK_BODY, true);
    view.setUint16(at + 2, id, true);
    view.setUint32(at + 4, stamp, true);
    view.setUint32(at + 8, data.length, true);
    view.setUint32(at + 12, secondsOf(time), true);
    copySpan(data, view, at + BODY_HEAD_BYTES);
    view.setUint32(at + BODY_HEAD_BYTES + data.length, data.length + BODY_OVERHEAD, true);
  }

  private append(bytes: Buffer): void {
    const at = this.reserve(bytes.length);
    bytes.copy(this.buffer, at);
  }

  private reserve(length: number): number {
    if (this.used + length > this.buffer.length) {
      const grown = Buffer.allocUnsafeSlow(2 * (this.used + length));
      this.buffer.copy(grown, 0, 0, this.used);
      this.buffer = grown;
      this.view = viewOf(grown);
    }
    this.used += length;
    return this.used - length;
  }
}
