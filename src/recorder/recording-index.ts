import { setImmediate as nextTurn } from "node:timers/promises";
import { decodeBytes } from "../files/encoding.js";
import { FIRST_RESERVED, type FileHeader, RESERVED, RESERVED_PREFIX } from "./format.js";
import { BLOCK_NOTE, type BlockNote, MARK_NOTE, type Mark, NAMES_NOTE, TIMEBASE_NOTE } from "./notes.js";
import { RecordWalker } from "./record-walker.js";
import { type Damage, PIECE_BYTES, RecordingFile } from "./recording-file.js";

/** About a quarter megabyte of records, which can be read without anything ahead of it. */
export interface Span {
  readonly offset: number;
  end: number;
  /** The exact time in force at its start. */
  readonly exactTime: number;
  /** The earliest and the latest time in it. Times need not rise: a decoder's output has its cause's. */
  from: number;
  to: number;
  ids: number[];
  /** By time base, the lowest and the highest value. */
  bases?: Record<string, [low: string, high: string]>;
}

export interface RecordedBlock {
  name: string | undefined;
  count: number;
  bytes: number;
  /** How many its stamps say that the file lacks. */
  missing: number;
  lastStamp: number;
  hasHeader: boolean;
  note?: BlockNote;
}

/** What a recording holds and where. It is plain data, so that it can be kept on disk. */
export interface RecordingIndex {
  readonly header: FileHeader | undefined;
  readonly isCompressed: boolean;
  size: number;
  readonly spans: Span[];
  readonly blocks: Record<number, RecordedBlock>;
  readonly marks: Mark[];
  readonly damage: Damage[];
}

const MOST_MARKS = 10_000;
const MOST_DAMAGE = 10_000;

/** Reads a file once. `earlier` is the index of its start, for one that has grown; it is added to. */
export async function indexRecording(
  path: string,
  earlier?: RecordingIndex,
  progress?: (bytes: number) => void,
): Promise<RecordingIndex> {
  const file = new RecordingFile(path);
  try {
    const { header, isCompressed } = file;
    const index = earlier ?? { header, isCompressed, size: 0, spans: [], blocks: {}, marks: [], damage: [] };
    const builder = new IndexBuilder(index);
    let lastTurn = performance.now();
    for (const piece of file.pieces(index.size)) {
      builder.add(piece.offset, piece.end, piece.records);
      if (piece.damage && index.damage.length < MOST_DAMAGE) index.damage.push(piece.damage);
      if (performance.now() - lastTurn < 5) continue;
      progress?.(piece.end);
      await nextTurn();
      lastTurn = performance.now();
    }
    if (file.size === 0 && !earlier) index.damage.push({ offset: 0, length: 0, kind: "cut" });
    index.size = file.size;
    return index;
  } finally {
    file.close();
  }
}

export function isForeignId({ blocks }: RecordingIndex, id: number): boolean {
  return id in blocks;
}

export function timesOf({ spans }: RecordingIndex): { from: number; to: number } | undefined {
  const filled = spans.filter(({ ids }) => ids.length > 0);
  if (filled.length === 0) return undefined;
  return {
    from: filled.reduce((least, { from }) => Math.min(least, from), Infinity),
    to: filled.reduce((most, { to }) => Math.max(most, to), -Infinity),
  };
}

class IndexBuilder {
  private readonly walker: RecordWalker;
  private span: Span | undefined;
  private spanBytes = 0;
  private readonly lastSpanOf = new Map<RecordedBlock, Span>();

  constructor(private readonly index: RecordingIndex) {
    this.walker = new RecordWalker(
      {
        header: (id, name) => {
          if (
            id >= FIRST_RESERVED &&
            (name.startsWith(RESERVED_PREFIX) || index.spans.some(({ exactTime }) => exactTime > 0))
          )
            return;
          const block = this.block(id);
          block.name ??= name;
          block.hasHeader = true;
        },
        body: (id, stamp, time, view, offset, length) => this.body(id, stamp, time, view, offset, length),
        note: (id, content, time) => this.note(id, content, time),
      },
      0,
      (id) => isForeignId(index, id),
    );
  }

  add(offset: number, end: number, records: Buffer): void {
    if (!this.span || this.spanBytes >= PIECE_BYTES / 2) {
      this.span = { offset, end, exactTime: this.walker.exactTime, from: Number.MAX_VALUE, to: 0, ids: [] };
      this.index.spans.push(this.span);
      this.spanBytes = 0;
    }
    this.span.end = end;
    this.spanBytes += records.length;
    this.walker.walk(records);
  }

  private block(id: number): RecordedBlock {
    this.index.blocks[id] ??= { name: undefined, count: 0, bytes: 0, missing: 0, lastStamp: 0, hasHeader: false };
    return this.index.blocks[id];
  }

  private body(id: number, stamp: number, time: number, view: DataView, offset: number, length: number): void {
    const { span } = this;
    const block = this.block(id);
    if (!span) return;
    if (block.count++ > 0 && stamp > block.lastStamp) block.missing += stamp - block.lastStamp - 1;
    block.lastStamp = stamp;
    block.bytes += length;
    if (time < span.from) span.from = time;
    if (time > span.to) span.to = time;
    if (this.lastSpanOf.get(block) !== span) {
      this.lastSpanOf.set(block, span);
      span.ids.push(id);
    }
    if (block.name !== "RecComment") return;
    const texts = decodeBytes(new Uint8Array(view.buffer, view.byteOffset + offset, length)).split(/\0+/);
    this.mark({ kind: "comment", text: texts.filter(Boolean).join(": "), time });
  }

  private note(id: number, content: unknown, time: number): void {
    if (id === RESERVED.Definitions) {
      const note = BLOCK_NOTE.safeParse(content).data;
      if (note && note.id < FIRST_RESERVED) Object.assign(this.block(note.id), { name: note.name, note });
    } else if (id === RESERVED.Names) {
      for (const [key, name] of Object.entries(NAMES_NOTE.safeParse(content).data?.names ?? {}))
        if (Number(key) < FIRST_RESERVED) this.block(Number(key)).name = name;
    } else if (id === RESERVED.Mark) {
      const mark = MARK_NOTE.safeParse(content).data;
      if (mark) this.mark({ ...mark, time });
    } else if (id === RESERVED.Timebase) {
      this.timeBase(content);
    }
  }

  private timeBase(content: unknown): void {
    const { name, value } = TIMEBASE_NOTE.safeParse(content).data ?? {};
    if (!this.span || name === undefined || value === undefined) return;
    const known = this.span.bases && Object.hasOwn(this.span.bases, name) ? this.span.bases[name] : undefined;
    const [low, high] = known ?? [value, value];
    this.span.bases = {
      ...this.span.bases,
      [name]: [BigInt(value) < BigInt(low) ? value : low, BigInt(value) > BigInt(high) ? value : high],
    };
  }

  private mark(mark: Mark): void {
    if (this.index.marks.length < MOST_MARKS) this.index.marks.push(mark);
  }
}
