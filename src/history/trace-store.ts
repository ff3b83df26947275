import type { Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { RECORDER } from "../blocks/data-sources.js";
import { InputError } from "../files/diagnostics.js";
import { RecentSamples } from "./recent-samples.js";
import type { Signal } from "./signal.js";
import { Trace } from "./trace.js";

export const MOST_TRACES = 512;

export interface TraceLease {
  readonly trace: Trace;
  release(): void;
}

interface Entry {
  signal: Signal;
  readonly trace: Trace;
  leases: number;
}

/** The history behind plots. A trace goes on growing after its last viewer leaves, until its room is needed. */
export class TraceStore {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, Entry>();
  private byInput: (Entry[] | undefined)[] = [];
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
    entry.signal = signal;
    entry.leases++;
    this.index();
    return { trace: entry.trace, release: () => void entry.leases-- };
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
    const entry = { signal, trace: new Trace(), leases: 0 };
    const past = signal.inputs.flatMap((block) => [...this.recent.of(block)]);
    if (signal.inputs.length > 1) past.sort((a, b) => a.time - b.time);
    for (const sample of past) extend(entry, sample, sample.block.cadence.staleAfter);
    return entry;
  }

  private index(): void {
    this.byInput = [];
    for (const entry of this.entries.values()) {
      for (const { handle } of entry.signal.inputs) this.byInput[handle] = [...(this.byInput[handle] ?? []), entry];
    }
  }

  private consume(samples: readonly Sample[]): void {
    for (const sample of samples) {
      this.recent.add(sample);
      const entries = this.byInput[sample.block.handle];
      if (entries) for (const entry of entries) extend(entry, sample, sample.block.cadence.staleAfter);
    }
  }
}

function extend({ signal, trace }: Entry, sample: Sample, gapAfter: number): void {
  const value = signal.follow(sample);
  if (value !== undefined) trace.add(sample.time, value, gapAfter);
}
