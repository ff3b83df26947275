import type { Item, Value } from "../blocks/definition.js";
import type { ItemReference } from "../blocks/item-reference.js";
import { quoted, UnknownNameError } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import { type Calculation, whenAllReady, whenReady } from "./calculation.js";
import type { Formula, Formulas } from "./formulas.js";
import type { Numeric, Outcome } from "./operands.js";

/** The conversion that an item has by default, if any. */
export const USUAL = undefined;
export const RAW = "";

// Shared, as a large project has a converter for each of its many raw items.
const NONE = [] as const;
const ONLY_RAW = [undefined] as const;

export function operandOf({ type }: Item, value: Value): Numeric {
  return type === "float" ? value : BigInt(value);
}

function elementName({ block, item, first, step }: ItemReference, position: number): string {
  return `${block.name}.${item.name}${item.isArray ? `[${first + position * step}]` : ""}`;
}

/** Converts the elements that a reference selects. Each element of an array may have a formula of its own. */
export class ItemConverter {
  /** Empty when the values stay raw. */
  readonly used: readonly Formula[];
  readonly isImmediate: boolean;
  private readonly calculations: readonly (Calculation | undefined)[];

  /** Throws when the item has no conversion of that name. */
  constructor(
    readonly reference: ItemReference,
    formulas: Formulas,
    name: string | undefined,
  ) {
    const whole = `${reference.block.name}.${reference.item.name}`;
    const differs = reference.item.isArray && formulas.unevenArrays.has(whole);
    const names = differs ? Array.from({ length: reference.amount }, (_, at) => elementName(reference, at)) : [whole];
    const found = names.map((element) => (name === RAW ? undefined : formulas.conversion(element, name)));
    if (name && found.includes(undefined)) {
      const known = formulas.conversionsOf(names[0] ?? whole).map((formula) => formula.name);
      throw new UnknownNameError(`${reference.name} has no conversion ${quoted(name)}${didYouMean(name, known)}`);
    }
    const isRaw = found.every((formula) => !formula);
    this.used = isRaw ? NONE : [...new Set(found.flatMap((formula) => formula ?? []))];
    this.calculations = isRaw ? ONLY_RAW : found.map((formula) => formula && formulas.calculation(formula));
    this.isImmediate = this.calculations.every((calculation) => calculation?.isImmediate ?? true);
  }

  /** Only for one that is immediate. */
  now(raw: Value, position = 0): Outcome {
    const operand = operandOf(this.reference.item, raw);
    return this.calculations[this.calculations.length > 1 ? position : 0]?.now([operand]) ?? operand;
  }

  /** Each row holds the selected elements of one block. */
  all(rows: readonly (readonly Value[])[]): Outcome[][] | Promise<Outcome[][]> {
    if (this.isImmediate) return rows.map((row) => row.map((raw, position) => this.now(raw, position)));
    const groupOf = (position: number): number => (this.calculations.length > 1 ? position : 0);
    const groups = this.calculations.map((): Numeric[] => []);
    for (const row of rows)
      for (const [position, raw] of row.entries()) groups[groupOf(position)]?.push(operandOf(this.reference.item, raw));
    const results = groups.map(
      (operands, index) => this.calculations[index]?.all(operands.map((one) => [one])) ?? operands,
    );
    return whenReady(whenAllReady<Outcome[]>(results), (outcomes) => {
      const queues = outcomes.map((group) => group.values());
      return rows.map((row) => row.map((_, position) => queues[groupOf(position)]?.next().value ?? NaN));
    });
  }
}
