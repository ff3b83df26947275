import { groupedByBlock, Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { bytesOf } from "../blocks/bytes.js";
import { RECORDER } from "../blocks/data-sources.js";
import { InputError } from "../files/diagnostics.js";
import { GapGuess } from "./gap-guess.js";
import { RecentSamples } from "./recent-samples.js";
import type { Signal } from "./signal.js";
import { Trace } from "./trace.js";

export const MOST_TRACES = 512;
const MOST_WAITING = 20_000;

export interface TraceLease {
  readonly trace: Trace;
  release(): void;
}

interface Entry {
  readonly signal: Signal;
  readonly trace: Trace;
  readonly gaps: GapGuess;
  leases: number;
  waiting?: { readonly done: Promise<void>; samples: number };
}

/** The history behind plots. A trace goes on growing after its last viewer leaves, until its room is needed. */
export class TraceStore {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, Entry>();
  private readonly recent = new RecentSamples();
  private replaying = false;

  constructor(manager: BlockManager) {
    manager.subscribe({ name: "Plots", consume: (samples) => this.consume(samples) });
    manager.sources.onChange((active) => {
      // Live and played-back values must never share a line.
      if (this.replaying !== (active === RECORDER)) this.clear();
      this.replaying = active === RECORDER;
    });
  }

  lease(signal: Signal): TraceLease {
    const entry = this.entries.get(signal.key) ?? this.create(signal);
    this.entries.delete(signal.key);
    this.entries.set(signal.key, entry);
    entry.leases++;
    return { trace: entry.trace, release: () => void entry.leases-- };
  }

  /** After a change of layout the kept bytes would read as other values. */
  forgetRecent(): void {
    this.recent.clear();
  }

  clear(): void {
    this.recent.clear();
    for (const { trace } of this.entries.values()) trace.clear();
  }

  private create(signal: Signal): Entry {
    if (this.entries.size >= MOST_TRACES) {
      const idle = [...this.entries.values()].find((entry) => entry.leases === 0);
      if (!idle) throw new InputError(`no more than ${MOST_TRACES} values can be plotted at once`);
      this.entries.delete(idle.signal.key);
    }
    const entry = { signal, trace: new Trace(), gaps: new GapGuess(), leases: 0 };
    const past = signal.inputs.flatMap((block) => [...this.recent.of(block)]);
    // A signal of several inputs keeps samples, and these lie in memory that is used again.
    const copied = ({ block, time, origin, ...span }: Sample): Sample =>
      Sample.of(block, bytesOf(span).slice(), time, origin);
    extend(entry, signal.inputs.length > 1 ? past.map(copied).sort((a, b) => a.time - b.time) : past);
    return entry;
  }

  private consume(samples: readonly Sample[]): void {
    for (const sample of samples) this.recent.add(sample);
    const groups = groupedByBlock(samples);
    for (const entry of this.entries.values()) {
      const [only, another] = entry.signal.inputs;
      const own = another
        ? samples.filter(({ block }) => entry.signal.inputs.includes(block))
        : only && groups.get(only);
      if (own?.length) extend(entry, own);
    }
  }
}

function extend(entry: Entry, samples: readonly Sample[]): void {
  const { signal, trace } = entry;
  const { epoch } = trace;
  const follow = (): void | Promise<void> =>
    signal.follow(samples, ({ time, block, origin }, value) =>
      trace.add(time, value, origin.replayed ? entry.gaps.after(time) : block.cadence.staleAfter),
    );
  const waiting = entry.waiting;
  // A formula in Python may fall behind. The plot then shows a gap, and nothing piles up.
  if (waiting && waiting.samples > MOST_WAITING) return;
  const working = waiting ? waiting.done.then(() => (trace.epoch === epoch ? follow() : undefined)) : follow();
  if (!working) return;
  const done = working.then(() => {
    if (entry.waiting?.done === done) entry.waiting = undefined;
    else if (entry.waiting) entry.waiting.samples -= samples.length;
  });
  entry.waiting = { done, samples: (waiting?.samples ?? 0) + samples.length };
}
