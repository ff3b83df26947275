import type { Value } from "../blocks/definition.js";
import type { Place } from "../files/diagnostics.js";

/** The name of a state. Colours are numbers of the palette. */
export interface State {
  readonly text: string;
  readonly color?: number;
  readonly background?: number;
}

export interface Lookup<Entry> {
  readonly name: string;
  /** Both bounds are included. Where ranges overlap, the first counts. */
  readonly ranges: readonly { readonly low: Value; readonly high: Value; readonly entry: Entry }[];
  readonly place: Place;
}

export function lookUp<Entry>({ ranges }: Lookup<Entry>, value: Value): Entry | undefined {
  return ranges.find(({ low, high }) => low <= value && value <= high)?.entry;
}
