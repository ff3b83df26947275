import type { Sample } from "../blocks/block.js";
import { readElements } from "../blocks/item-reader.js";
import { whenReady } from "../formulas/calculation.js";
import type { ItemConverter } from "../formulas/item-converter.js";
import { FormulaError, narrowed, type Outcome } from "../formulas/operands.js";
import { type Lookup, lookUp, type State } from "../formulas/text-references.js";
import { type Cell, type Field, rawField } from "./table.js";

/** An item's state name if its value has one, else its converted value, else the raw one. */
export function convertedField(
  name: string,
  converter: ItemConverter,
  states: Lookup<State> | undefined,
  failed: (cause: string) => void,
): Field {
  const { reference } = converter;
  const raw = rawField(name, reference.item, reference);
  if ((converter.used.length === 0 && !states) || raw.type === "text") return raw;
  const rawValues = (sample: Sample): (number | bigint)[] => readElements(reference.item, sample, reference);
  const cellOf = (outcome: Outcome): Cell => {
    if (outcome instanceof FormulaError) failed(outcome.message);
    return outcome instanceof FormulaError ? undefined : typeof outcome === "string" ? outcome : narrowed(outcome);
  };
  let prepared = new Map<Sample, Outcome[] | undefined>();
  return {
    name,
    indices: raw.indices,
    isList: raw.isList,
    // Only Python's formulas can give a text.
    type: states || !converter.isImmediate ? "text" : "real",
    prepare(samples) {
      if (converter.isImmediate) return undefined;
      const own = samples.filter(({ block }) => block.name === reference.block.name);
      return whenReady(converter.all(own.map(rawValues)), (rows) => {
        prepared = new Map(own.map((sample, index) => [sample, rows[index]]));
      });
    },
    read(sample) {
      const cells = rawValues(sample).map(
        (value, position) =>
          (states && lookUp(states, value)?.text.trim()) ||
          cellOf(converter.isImmediate ? converter.now(value, position) : (prepared.get(sample)?.[position] ?? NaN)),
      );
      return reference.single ? cells[0] : cells;
    },
  };
}
