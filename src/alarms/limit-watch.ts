import { type Block, groupedByBlock, type Sample } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { OFFLINE, RECORDER } from "../blocks/data-sources.js";
import type { Value } from "../blocks/definition.js";
import { elementReader, readElements } from "../blocks/item-reader.js";
import { whenAllReady, whenReady } from "../formulas/calculation.js";
import type { ItemConverter } from "../formulas/item-converter.js";
import { FormulaError, type Outcome } from "../formulas/operands.js";
import type { Limits } from "./alarm-file.js";
import type { AlarmList } from "./alarm-list.js";
import { LIMIT_WORDS, limitStateOf } from "./limits.js";

/** An item, converted or raw, that is checked against limits. */
export interface LimitedItem {
  readonly converter: ItemConverter;
  readonly limits: Limits;
}

/** Checks every sample of the items that have limits, whether or not anyone looks at them. */
export class LimitWatch {
  private checks = new Map<Block, LimitCheck[]>();
  private readonly subscription: Subscription;
  private readonly staleWatch = setInterval(() => this.lookForStale(), 500).unref();
  private readonly stale = new Set<Block>();
  private liveSince = 0;

  constructor(
    private readonly manager: BlockManager,
    private readonly alarms: AlarmList,
  ) {
    this.subscription = manager.subscribe({
      name: "Limits",
      holdsSources: true,
      wants: (block) => this.checks.has(block),
      consume: (samples) => this.consume(samples),
    });
    manager.sources.onChange(() => {
      this.liveSince = performance.now();
    });
  }

  watch(items: readonly LimitedItem[]): void {
    this.checks = new Map();
    const keys = new Set<string>();
    for (const item of items) {
      const { block } = item.converter.reference;
      const check = new LimitCheck(item, this.alarms);
      keys.add(check.key);
      this.checks.set(block, [...(this.checks.get(block) ?? []), check]);
    }
    this.alarms.clearOthers("limit ", (key) => keys.has(key));
    this.subscription.refresh();
  }

  stop(): void {
    clearInterval(this.staleWatch);
  }

  private consume(samples: readonly Sample[]): void | Promise<void> {
    const waiting: (void | Promise<void>)[] = [];
    for (const [block, own] of groupedByBlock(samples))
      for (const check of this.checks.get(block) ?? []) waiting.push(check.run(own));
    return whenReady(whenAllReady(waiting), () => {});
  }

  /** One row for a block, not one for each of its items. An operator who has gone offline expects no data. */
  private lookForStale(): void {
    const isLive = ![OFFLINE, RECORDER].includes(this.manager.sources.active);
    for (const block of new Set([...this.checks.keys(), ...this.stale])) {
      const { cadence, name } = block;
      const hasHadTime = performance.now() - this.liveSince > cadence.staleAfter;
      const isStale = isLive && hasHadTime && cadence.isStale() && this.checks.has(block);
      if (isStale === this.stale.has(block)) continue;
      if (isStale) {
        this.stale.add(block);
        this.alarms.raise(`stale ${name}`, {
          name,
          severity: "warning",
          text: "stale, so its limits are not checked",
          time: now(),
        });
      } else {
        this.stale.delete(block);
        this.alarms.clear(`stale ${name}`);
      }
    }
  }
}

class LimitCheck {
  readonly key: string;
  /** Starts true, as the list may hold this alarm from before a reload. */
  private mayBeActive = true;
  private wasReplayed = false;

  constructor(
    private readonly item: LimitedItem,
    private readonly alarms: AlarmList,
  ) {
    this.key = `limit ${item.converter.reference.name}`;
  }

  run(samples: readonly Sample[]): void | Promise<void> {
    const { converter, limits } = this.item;
    const { reference } = converter;
    if (!converter.isImmediate || !reference.single) {
      const rows = samples.map((sample) => readElements(reference.item, sample, reference));
      return whenReady(converter.all(rows), (converted) => {
        for (const [index, sample] of samples.entries()) this.judge(sample, converted[index] ?? []);
      });
    }
    const read = elementReader(reference.item, reference.first);
    const isRaw = converter.used.length === 0;
    for (const sample of samples) {
      const raw: Value | undefined = read(sample);
      if (raw === undefined) continue;
      const value = isRaw ? raw : converter.now(raw);
      const isPlainlyFine = typeof value === "number" && limitStateOf(limits.bounds, value) === "ok";
      if (!isPlainlyFine || this.mayBeActive || this.wasReplayed !== !!sample.origin.replayed)
        this.judge(sample, [value]);
    }
  }

  private judge({ time, origin: { replayed = false } }: Sample, values: readonly Outcome[]): void {
    const { converter, limits } = this.item;
    const { name, single, first, step } = converter.reference;
    let isOut = false;
    for (const [position, outcome] of values.entries()) {
      const isNumber = typeof outcome === "number" || typeof outcome === "bigint";
      const state = isNumber ? limitStateOf(limits.bounds, outcome) : "invalid";
      if (state === "ok") continue;
      isOut = true;
      const value = isNumber ? Number(outcome) : undefined;
      const limit = state === "invalid" ? undefined : limits.bounds[state];
      const detail =
        outcome instanceof FormulaError ? `: ${outcome.message}` : limit === undefined ? "" : `, limit ${limit}`;
      this.alarms.raise(this.key, {
        name,
        severity: state.startsWith("red") ? "critical" : "warning",
        text: `${LIMIT_WORDS[state]}${detail}${single ? "" : `, element ${first + position * step}`}`,
        time,
        value,
        excess: Math.min(Math.abs((value ?? 0) - (limit ?? 0)), Number.MAX_VALUE) || 0,
        replayed,
      });
    }
    if (!isOut && values.length > 0) this.alarms.clear(this.key, replayed);
    this.mayBeActive = isOut || values.length === 0;
    this.wasReplayed = replayed;
  }
}
