import type { Block, Sample } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { elementReader } from "../blocks/item-reader.js";
import { type ItemReference, resolveElement } from "../blocks/item-reference.js";
import { causeOf } from "../files/system-errors.js";
import { OPERATORS } from "../formulas/arithmetic.js";
import { type Calculation, whenReady } from "../formulas/calculation.js";
import type { Formulas } from "../formulas/formulas.js";
import { ItemConverter, RAW } from "../formulas/item-converter.js";
import { FormulaError, isTrue, type Numeric, type Outcome } from "../formulas/operands.js";
import { type ActionParts, ActionRunner, runActions } from "./actions.js";
import type { AlarmList } from "./alarm-list.js";
import type { MonitorDefinition } from "./monitor-definition.js";
import { Trigger } from "./trigger.js";

export interface MonitorParts extends ActionParts {
  readonly catalog: Catalog;
  readonly formulas: Formulas;
  readonly alarms: AlarmList;
}

interface Binding {
  readonly reference: ItemReference;
  /** Or why there is none: the conversion may be loaded later. */
  readonly converter: ItemConverter | FormulaError;
  readonly condition: Calculation;
}

interface Reading {
  readonly sample: Sample;
  readonly operands: readonly [value: Numeric, delta: Numeric];
}

/** One running alarm monitor. */
export class Monitor {
  enabled = true;
  firings = 0;
  readonly actions: readonly ActionRunner[];
  private binding: Binding | undefined;
  private trigger: Trigger;
  private previous: Numeric | undefined;
  private wasReplayed = false;
  private hasFault = false;
  /** A condition has no limit to measure from, so the worst value is the one furthest from the last good one. */
  private lastGoodValue = NaN;
  private readonly usesDelta: boolean;
  /** The first sample has no Delta. As NaN it is neither above nor below anything, but it does differ. */
  private readonly needsDelta: boolean;

  constructor(
    readonly definition: MonitorDefinition,
    private readonly parts: MonitorParts,
  ) {
    this.trigger = new Trigger(definition);
    this.actions = definition.actions.map((action) => new ActionRunner(action, definition, parts));
    this.usesDelta = /\bDelta\b/.test(definition.conditionText);
    this.needsDelta =
      !/\bValue\b/.test(definition.conditionText) ||
      /!=|\bnot\b|(^|and |or )Delta( and| or|$)/.test(definition.condition.expression.python);
  }

  get block(): Block | undefined {
    return this.binding?.reference.block;
  }

  /** Looks its item and formulas up, again after each change of the definitions. */
  bind(): void {
    const { catalog, formulas } = this.parts;
    const { item, conversion = RAW, condition } = this.definition;
    const attempt = <Result>(step: () => Result): Result | FormulaError => {
      try {
        return step();
      } catch (error) {
        return new FormulaError(causeOf(error));
      }
    };
    const reference = attempt(() => resolveElement(catalog, item));
    this.binding =
      reference instanceof FormulaError
        ? undefined
        : {
            reference,
            converter: attempt(() => new ItemConverter(reference, formulas, conversion)),
            condition: formulas.calculation(condition),
          };
    if (reference instanceof FormulaError) this.fail(reference, Date.now(), false);
  }

  /** Forgets the samples so far, which the next ones do not follow on from. */
  startAfresh(): void {
    this.trigger = new Trigger(this.definition);
    this.previous = undefined;
  }

  check(samples: readonly Sample[]): void | Promise<void> {
    if (!this.binding || !this.enabled) return;
    const { reference, converter, condition } = this.binding;
    const read = elementReader(reference.item, reference.first);
    const present = samples.filter((sample) => read(sample) !== undefined);
    const converted =
      converter instanceof FormulaError
        ? present.map(() => [converter])
        : converter.all(present.map((sample) => [read(sample) ?? 0]));
    return whenReady(converted, (values) => {
      const readings = present.flatMap((sample, index) => this.readingOf(sample, values[index]?.[0]) ?? []);
      return whenReady(condition.all(readings.map(({ operands }) => operands)), (verdicts) => {
        for (const [index, reading] of readings.entries()) this.judge(reading, verdicts[index] ?? 0);
      });
    });
  }

  private readingOf(sample: Sample, value: Outcome | undefined): Reading | undefined {
    const { replayed = false } = sample.origin;
    if (replayed !== this.wasReplayed) this.startAfresh();
    this.wasReplayed = replayed;
    const { previous } = this;
    if (typeof value !== "number" && typeof value !== "bigint") {
      this.previous = undefined;
      return this.fail(
        value instanceof FormulaError ? value : new FormulaError("its value is not a number"),
        sample.time,
        replayed,
      );
    }
    this.previous = value;
    if (!this.usesDelta) return { sample, operands: [value, 0] };
    if (previous === undefined) return this.needsDelta ? undefined : { sample, operands: [value, NaN] };
    return { sample, operands: [value, OPERATORS["-"](previous, value) as Numeric] };
  }

  private judge({ sample: { time, origin }, operands: [value, delta] }: Reading, verdict: Outcome): void {
    const { alarms } = this.parts;
    const { name, severity, conditionText } = this.definition;
    const { replayed = false } = origin;
    if (verdict instanceof FormulaError) {
      if (!Number.isNaN(delta)) this.fail(verdict, time, replayed);
      return;
    }
    const holds = isTrue(verdict);
    // NaN is above and below nothing, which must not pass for a good value.
    if (!holds && Number.isNaN(value)) {
      this.fail(new FormulaError("its value is not a number"), time, replayed);
      return;
    }
    if (this.hasFault) alarms.clear(`monitor fault ${name}`, replayed);
    this.hasFault = false;
    if (!holds) alarms.clear(`monitor ${name}`, replayed);
    const fires = this.trigger.take(holds, time);
    if (fires) {
      this.firings++;
      runActions(this.actions, { value: String(value), time, replayed });
    }
    if (!holds || Number.isNaN(this.lastGoodValue)) this.lastGoodValue = Number(value);
    if (!this.trigger.isFired) return;
    const excess = Math.min(Math.abs(Number(value) - this.lastGoodValue), Number.MAX_VALUE) || 0;
    alarms.raise(`monitor ${name}`, {
      name,
      severity,
      text: conditionText,
      time,
      value: Number(value),
      excess,
      replayed,
    });
  }

  /** A monitor that cannot do its work must not look like one that sees nothing wrong. */
  private fail({ message }: FormulaError, time: number, replayed: boolean): undefined {
    const { name } = this.definition;
    this.hasFault = true;
    this.parts.alarms.raise(`monitor fault ${name}`, {
      name,
      severity: "warning",
      text: `cannot be checked: ${message}`,
      time,
      replayed,
    });
  }
}
