import type { Block, Sample } from "../blocks/block.js";
import type { PickBlock, Recording, SpanContent, TimeBaseValue } from "./recording.js";
import type { Span } from "./recording-index.js";

export type Direction = 1 | -1;

interface Stretch {
  readonly recording: Recording;
  readonly span: Span;
  /** By id: the blocks that were picked. */
  readonly blocks: readonly (Block | undefined)[];
}

const EMPTY: SpanContent = { samples: [], timeBases: [] };

/** A position among the samples of several recordings, with only one span of them in memory. */
export class Cursor {
  private readonly stretches: readonly Stretch[];
  private stretch = 0;
  private content = EMPTY;
  /** The index of the last sample taken. After a seek or at an end it lies halfway between two. */
  private position = -0.5;
  private earlierBases: { readonly span: Span; readonly values: TimeBaseValue[] } | undefined;

  constructor(
    private readonly recordings: readonly Recording[],
    pick: PickBlock,
  ) {
    this.stretches = recordings.flatMap((recording) => {
      const blocks = recording.blocksBy(pick);
      return recording.index.spans
        .filter(({ ids }) => ids.some((id) => blocks[id]))
        .map((span) => ({ recording, span, blocks }));
    });
    this.load(0);
  }

  get recording(): Recording | undefined {
    return this.stretches[this.stretch]?.recording;
  }

  /** The next sample in a direction, without moving past it. At the end there is none. */
  peek(direction: Direction): Sample | undefined {
    for (;;) {
      const sample = this.content.samples[this.nextIndex(direction)];
      if (sample) return sample;
      if (!this.stretches[this.stretch + direction]) {
        this.position = direction > 0 ? this.content.samples.length - 0.5 : -0.5;
        return undefined;
      }

      this.load(this.stretch + direction);
      this.position = direction > 0 ? -0.5 : this.content.samples.length - 0.5;
    }
  }

  /** Moves past the samples that pass the test, and stops at the end of a span. */
  take(direction: Direction, most: number, isDue: (sample: Sample) => boolean = () => true): Sample[] {
    const taken: Sample[] = [];
    for (let sample = this.peek(direction); sample && taken.length < most && isDue(sample); ) {
      taken.push(sample);
      this.position = this.nextIndex(direction);
      sample = this.content.samples[this.position + direction];
    }
    return taken;
  }

  /** Goes to just before the first sample of this time or later. */
  seek(time: number): void {
    const found = this.stretches.findIndex(({ span }) => span.to >= time);

    this.load(found < 0 ? this.stretches.length - 1 : found);
    const index = this.content.samples.findIndex((sample) => sample.time >= time);
    this.position = (index < 0 ? this.content.samples.length : index) - 0.5;
  }

  /** Goes to where a cursor with other blocks is. A time would not do, as many samples can share one. */
  takeOver(other: Cursor): void {
    const from = other.stretches[other.stretch];
    if (!from) return;
    const later = new Set(this.recordings.slice(this.recordings.indexOf(from.recording) + 1));
    const found = this.stretches.findIndex(({ recording, span }) =>
      recording === from.recording ? span.offset >= from.span.offset : later.has(recording),
    );
    this.load(found < 0 ? this.stretches.length - 1 : found);
    this.position = found < 0 ? this.content.samples.length - 0.5 : -0.5;
    const here = this.stretches[found];
    if (here?.span !== from.span) return;
    const [theirs, ours] = [new Set(from.blocks), new Set(here.blocks)];
    const either = here.blocks.map((block, id) => block ?? from.blocks[id]);
    let index = -1;
    for (const { block } of here.recording.read(here.span, either).samples) {
      if (theirs.has(block) && ++index >= other.position) {
        if (index === other.position && ours.has(block)) this.position += 0.5;
        return;
      }
      if (ours.has(block)) this.position++;
    }
  }

  /** The last value of each time base up to a time near the cursor. */
  timeBasesAt(time: number): TimeBaseValue[] {
    const { recording, span } = this.stretches[this.stretch] ?? {};
    const earlier = recording?.index.spans.findLast(({ offset, bases }) => bases && offset < (span?.offset ?? 0));
    if (earlier !== this.earlierBases?.span)
      this.earlierBases = earlier && { span: earlier, values: recording?.read(earlier, []).timeBases ?? [] };
    const known = [...(this.earlierBases?.values ?? []), ...this.content.timeBases];
    const nearest = [
      ...known.filter((base) => base.time > time).reverse(),
      ...known.filter((base) => base.time <= time),
    ];
    return [...new Map(nearest.map((base) => [base.name, base])).values()];
  }

  private nextIndex(direction: Direction): number {
    return direction > 0 ? Math.floor(this.position) + 1 : Math.ceil(this.position) - 1;
  }

  private load(index: number): void {
    const stretch = this.stretches[index];
    this.content = stretch ? stretch.recording.read(stretch.span, stretch.blocks) : EMPTY;
    this.stretch = index;
  }
}

/** When a time base first reached a value, between the two notes around it. */
export function timeOfBaseValue(recordings: readonly Recording[], name: string, value: bigint): number | undefined {
  const stretches = recordings.flatMap((recording) =>
    recording.index.spans.flatMap((span) => {
      const range = span.bases && Object.hasOwn(span.bases, name) ? span.bases[name] : undefined;
      return range ? { recording, span, low: BigInt(range[0]), high: BigInt(range[1]) } : [];
    }),
  );
  const reaching = stretches.findIndex(
    ({ low, high }, index) => high >= value && (stretches[index - 1]?.low ?? low) <= value,
  );
  if (reaching < 0) return undefined;
  const notes = stretches
    .slice(Math.max(0, reaching - 1), reaching + 1)
    .flatMap(({ recording, span }) => recording.read(span, []).timeBases.filter((base) => base.name === name));
  const at = notes.findIndex((note, index) => note.value >= value && (notes[index - 1] ?? note).value <= value);
  const [before, after] = [notes[at - 1], notes[at]];
  if (!before || !after || after.value === before.value) return after?.time;
  return before.time + ((after.time - before.time) * Number(value - before.value)) / Number(after.value - before.value);
}
