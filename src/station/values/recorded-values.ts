import type { Sample } from "../../blocks/block.js";
import type { Catalog } from "../../blocks/catalog.js";
import { resolveItem } from "../../blocks/item-reference.js";
import { convertedField } from "../../export/converted-fields.js";
import { type Field, rawField, type TableEncoder } from "../../export/table.js";
import { InputError } from "../../files/diagnostics.js";
import { derivationOf } from "../../formulas/derivations.js";
import { ItemConverter, USUAL } from "../../formulas/item-converter.js";
import type { Source } from "../../formulas/sources.js";
import { GapGuess } from "../../history/gap-guess.js";
import { type Series, seriesReducer } from "../../history/min-max.js";
import type { Definitions } from "../../project/definitions.js";
import type { Recording } from "../../recorder/recording.js";
import { signalOf } from "./signals.js";

// Each file is read with the layouts that it was recorded with, and with today's conversions.

export interface TimeRange {
  readonly from?: number;
  readonly to?: number;
}

function within(recordings: readonly Recording[], { from = -Infinity, to = Infinity }: TimeRange): Recording[] {
  return recordings.filter(({ times }) => times && times.to >= from && times.from <= to);
}

function orNothing<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A value's recorded past, reduced to the extremes of each bucket. */
export async function recordedSeries(
  recordings: readonly Recording[],
  definitions: Definitions,
  source: Source,
  { from, to, buckets }: Required<TimeRange> & { readonly buckets: number },
  isAbandoned: () => boolean = () => false,
): Promise<Series> {
  const { reducer, series } = seriesReducer((to - from) / buckets || 1);
  const gaps = new GapGuess();
  let last: number | undefined;
  const add = ({ time }: Sample, value: number): void => {
    if (time - (last ?? time) > gaps.after(time) && last !== undefined) reducer.add(last, NaN);
    last = Math.max(time, last ?? time);
    reducer.add(last, value);
  };
  for (const recording of within(recordings, { from, to })) {
    const catalog = recording.catalog(definitions.catalog);
    const signal = orNothing(() => signalOf(derivationOf(source, { catalog, formulas: definitions.formulas }), false));
    if (!signal) continue;
    for await (const samples of recording.samples(
      (name) => signal.inputs.find((block) => block.name === name),
      from,
      to,
    )) {
      if (isAbandoned()) return series;
      await signal.follow(samples, add);
    }
  }
  reducer.flush();
  return series;
}

export interface TableRequest extends TimeRange {
  /** As `Block.Item`, with the heading of each. */
  readonly columns: readonly { readonly item: string; readonly name: string }[];
  readonly converted: boolean;
  readonly withTime: boolean;
  /** Reads every file with the loaded layouts instead of its own. */
  readonly ownLayouts?: boolean;
  failed(cause: string): void;
}

export function fieldFor(
  definitions: Definitions,
  catalog: Catalog,
  { item, name }: TableRequest["columns"][number],
  request: TableRequest,
): Field {
  const reference = resolveItem(catalog, item);
  if (!request.converted) return rawField(name, reference.item, reference);
  const converter = new ItemConverter(reference, definitions.formulas, USUAL);
  return convertedField(name, converter, definitions.meanings.statesOf(reference), (cause) =>
    request.failed(`${reference.name}: ${cause}`),
  );
}

const TIME_FIELD: Field = { name: "Time", type: "time", read: ({ time }) => time };

/** One row for each arrival of a block that has a column. Throws at once for an unknown item. */
export function recordedTable(
  recordings: readonly Recording[],
  definitions: Definitions,
  request: TableRequest,
  encoderFor: (fields: readonly Field[]) => TableEncoder,
): AsyncGenerator<string | Uint8Array> {
  const blockNames = request.columns.map(({ item }) => resolveItem(definitions.catalog, item).block.name);
  let current: (Field | undefined)[] = request.columns.map((column) =>
    fieldFor(definitions, definitions.catalog, column, request),
  );
  const fields = current.flatMap((field, index): Field[] =>
    field
      ? [
          {
            ...field,
            read: (sample) => (sample.block.name === blockNames[index] ? current[index]?.read(sample) : undefined),
          },
        ]
      : [],
  );
  const encoder = encoderFor(request.withTime ? [TIME_FIELD, ...fields] : fields);
  return (async function* () {
    yield encoder.begin();
    for (const recording of within(recordings, request)) {
      const catalog = request.ownLayouts ? definitions.catalog : recording.catalog(definitions.catalog);
      current = request.columns.map((column) => orNothing(() => fieldFor(definitions, catalog, column, request)));
      const pick = (name: string) =>
        blockNames.includes(catalog.find(name)?.name ?? "") ? catalog.find(name) : undefined;
      for await (const samples of recording.samples(pick, request.from, request.to)) {
        for (const field of current) await field?.prepare?.(samples);
        yield encoder.rows(samples);
      }
    }
    yield encoder.end();
  })();
}
