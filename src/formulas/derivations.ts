import type { Block, Sample } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import type { Item, Value } from "../blocks/definition.js";
import { readElements } from "../blocks/item-reader.js";
import { type ItemReference, resolveItem } from "../blocks/item-reference.js";
import { InputError } from "../files/diagnostics.js";
import { whenReady } from "./calculation.js";
import type { Formulas } from "./formulas.js";
import { ItemConverter, operandOf } from "./item-converter.js";
import type { Numeric, Outcome } from "./operands.js";
import type { ExpressionSource, Source } from "./sources.js";

/** What a source may name. */
export interface Vocabulary {
  readonly catalog: Catalog;
  readonly formulas: Formulas;
}

/** The sample of each input block at one moment. */
export type Moment = (block: Block) => Sample | undefined;

/** How a source's values come from blocks. */
export interface Derivation {
  /** Equal for derivations that give equal values. */
  readonly key: string;
  readonly inputs: readonly Block[];
  /** The inputs whose arrival gives a new value. */
  readonly triggers: readonly Block[];
  readonly single: boolean;
  readonly amount: number;
  readonly isImmediate: boolean;
  /** For an item. */
  readonly converter?: ItemConverter;
  /** The values at each moment. Elements that a short block lacks are left out. */
  at(moments: readonly Moment[]): Outcome[][] | Promise<Outcome[][]>;
}

export function derivationOf(source: Source, definitions: Vocabulary): Derivation {
  if ("expression" in source) {
    // GSEOS's screens name a conversion as they do an expression.
    const [only, another] = source.arguments;
    const isConversion = only && !another && "item" in only && !definitions.formulas.expressions.has(source.expression);
    return isConversion
      ? derivationOf({ item: only.item, conversion: source.expression }, definitions)
      : expressionDerivation(source, definitions);
  }
  const reference = resolveItem(definitions.catalog, source.item);
  const converter = new ItemConverter(reference, definitions.formulas, source.conversion);
  const { block, single, amount } = reference;
  const formulas = converter.used.map((formula) => definitions.formulas.fingerprint(formula));
  return {
    key: JSON.stringify([reference.name, reference.item, formulas]),
    inputs: [block],
    triggers: [block],
    single,
    amount,
    isImmediate: converter.isImmediate,
    converter,
    at(moments) {
      const rows = moments.map((moment) => rawValuesOf(reference, moment));
      return formulas.length > 0 ? converter.all(rows) : rows;
    },
  };
}

export function rawValuesOf(reference: ItemReference, moment: Moment): Value[] {
  const sample = moment(reference.block);
  return sample ? readElements(reference.item, sample, reference) : [];
}

function expressionDerivation(source: ExpressionSource, { catalog, formulas }: Vocabulary): Derivation {
  const formula = formulas.expression(source.expression);
  const { name, parameters } = formula;
  if (source.arguments.length !== parameters.length)
    throw new InputError(
      `${name} takes ${parameters.length} arguments (${parameters.join(", ")}), not ${source.arguments.length}`,
    );
  const given = source.arguments.map((argument): (ItemReference & { trigger?: boolean }) | Numeric => {
    if ("item" in argument) return { ...resolveItem(catalog, argument.item), trigger: argument.trigger };
    return Number.isSafeInteger(argument.constant) ? BigInt(argument.constant) : argument.constant;
  });
  const references = given.filter((argument) => typeof argument === "object");
  const [amount = 1, otherAmount] = new Set(
    references.filter(({ single }) => !single).map((reference) => reference.amount),
  );
  if (otherAmount)
    throw new InputError(`the arrays given to ${name} have ${amount} and ${otherAmount} elements, and must be alike`);
  const triggering = references.some(({ trigger }) => trigger)
    ? references.filter(({ trigger }) => trigger)
    : references;
  const calculation = formulas.calculation(formula);

  const rowsAt = (moment: Moment): Numeric[][] => {
    const columns = given.map((argument) =>
      typeof argument === "object"
        ? {
            single: argument.single,
            values: rawValuesOf(argument, moment).map((value) => operandOf(argument.item, value)),
          }
        : { single: true, values: [argument] },
    );
    const length = Math.min(
      amount,
      ...columns.map(({ single, values }) => (single && values.length > 0 ? amount : values.length)),
    );
    return Array.from({ length }, (_, index) => columns.map(({ single, values }) => values[single ? 0 : index] ?? NaN));
  };
  return {
    key: JSON.stringify([formulas.fingerprint(formula), source.arguments, references.map(({ item }): Item => item)]),
    inputs: [...new Set(references.map(({ block }) => block))],
    triggers: [...new Set(triggering.map(({ block }) => block))],
    single: references.every(({ single }) => single),
    amount,
    isImmediate: calculation.isImmediate,
    at(moments) {
      const rows = moments.map(rowsAt);
      return whenReady(calculation.all(rows.flat()), (outcomes) => {
        let start = 0;
        return rows.map(({ length }) => {
          start += length;
          return outcomes.slice(start - length, start);
        });
      });
    },
  };
}
