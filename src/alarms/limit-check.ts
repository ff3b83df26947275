import type { Sample } from "../blocks/block.js";
import type { Value } from "../blocks/definition.js";
import { elementReader, readElements } from "../blocks/item-reader.js";
import { whenReady } from "../formulas/calculation.js";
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

/** Raises and clears one item's alarm. */
export class LimitCheck {
  readonly key: string;
  /** Starts true, as the list may hold this alarm from before a reload. */
  private mayBeActive = true;
  private wasReplayed = false;

  constructor(
    readonly item: LimitedItem,
    private readonly alarms: AlarmList,
  ) {
    this.key = `limit ${item.converter.reference.name}`;
  }

  /** Whether a value within the limits would change nothing. */
  isSettled({ origin }: Sample): boolean {
    return !this.mayBeActive && this.wasReplayed === !!origin.replayed;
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
      if (!isPlainlyFine || !this.isSettled(sample)) this.judge(sample, [value]);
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
