import { setImmediate as nextTurn } from "node:timers/promises";
import { type Block, type Origin, Sample } from "../blocks/block.js";
import { Catalog } from "../blocks/catalog.js";
import { BlockDefinition } from "../blocks/definition.js";
import { Diagnostics, startOf } from "../files/diagnostics.js";
import { RESERVED } from "./format.js";
import { TIMEBASE_NOTE } from "./notes.js";
import { RecordWalker } from "./record-walker.js";
import { RecordingFile } from "./recording-file.js";
import { indexRecording, isForeignId, type RecordingIndex, type Span, timesOf } from "./recording-index.js";

export interface TimeBaseValue {
  readonly name: string;
  readonly value: bigint;
  readonly time: number;
}

export interface SpanContent {
  /** Each has its recorded stamp. */
  readonly samples: Sample[];
  readonly timeBases: TimeBaseValue[];
}

/** Gives the block for a recorded name, or none to leave it out. */
export type PickBlock = (name: string, isDerived: boolean) => Block | undefined;

export const PLAYBACK: Origin = { name: "Recorder", replayed: true };

/** An indexed recording. */
export class Recording {
  constructor(
    readonly path: string,
    readonly index: RecordingIndex,
  ) {}

  static async open(path: string, progress?: (bytes: number) => void): Promise<Recording> {
    return new Recording(path, await indexRecording(path, undefined, progress));
  }

  get times(): { from: number; to: number } | undefined {
    return timesOf(this.index);
  }

  /** The layouts that the blocks were recorded with. A file from GSEOS has none. */
  get layouts(): BlockDefinition[] {
    return Object.values(this.index.blocks).flatMap(({ note }) =>
      note ? new BlockDefinition(note.name, note.size, note.items, startOf(this.path)) : [],
    );
  }

  /** The blocks whose layout now differs from the recorded one. */
  differences(catalog: Catalog): string[] {
    return this.layouts
      .filter((layout) => catalog.get(layout.name)?.definition.hasSameLayout(layout) === false)
      .map(({ name }) => name);
  }

  /** The recorded layouts, and for the other blocks those of `fallback`. */
  catalog(fallback: Catalog): Catalog {
    const catalog = new Catalog();
    const layouts = new Map(
      [...fallback.blocks.map(({ definition }) => definition), ...this.layouts].map((one) => [one.name, one]),
    );
    catalog.define([...layouts.values()], new Diagnostics());
    return catalog;
  }

  /** By id. */
  blocksBy(pick: PickBlock): (Block | undefined)[] {
    const blocks: (Block | undefined)[] = [];
    for (const [id, { name, note }] of Object.entries(this.index.blocks))
      blocks[Number(id)] = name === undefined ? undefined : pick(name, !!note?.derived);
    return blocks;
  }

  read(span: Span, blocks: readonly (Block | undefined)[]): SpanContent {
    const content: SpanContent = { samples: [], timeBases: [] };
    const walker = new RecordWalker(
      {
        body(id, stamp, time, view, offset, length) {
          const block = blocks[id];
          if (!block) return;
          const sample = new Sample(block, view, offset, length, time, PLAYBACK);
          sample.stamp = stamp;
          content.samples.push(sample);
        },
        note(id, note, time) {
          const base = id === RESERVED.Timebase ? TIMEBASE_NOTE.safeParse(note).data : undefined;
          if (base) content.timeBases.push({ name: base.name, value: BigInt(base.value), time });
        },
      },
      span.exactTime,
      (id) => isForeignId(this.index, id),
    );
    const file = new RecordingFile(this.path, this.index);
    try {
      for (const { records } of file.pieces(span.offset, span.end)) walker.walk(records);
    } finally {
      file.close();
    }
    return content;
  }

  /** The samples from one time to another, both included, in the order that they were recorded in. */
  async *samples(pick: PickBlock, from = -Infinity, to = Infinity): AsyncGenerator<Sample[]> {
    const blocks = this.blocksBy(pick);
    for (const span of [...this.index.spans]) {
      if (span.to < from || span.from > to || !span.ids.some((id) => blocks[id])) continue;
      const { samples } = this.read(span, blocks);
      yield span.from >= from && span.to <= to ? samples : samples.filter(({ time }) => time >= from && time <= to);
      await nextTurn();
    }
  }
}
