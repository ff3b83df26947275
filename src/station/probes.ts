import { elementReader, readElements } from "../blocks/item-reader.js";
import { resolveElement, resolveItem } from "../blocks/item-reference.js";
import type { Signal } from "../history/signal.js";
import type { RunningStation } from "./running-station.js";
import { toWire, type WireValue } from "./wire-values.js";

export interface Reading {
  /** `absent` is an item past the end of a short block; `unknown` is one that no definition has. */
  readonly state: "fresh" | "stale" | "never" | "absent" | "unknown";
  readonly raw?: WireValue | WireValue[];
  readonly time?: number;
  readonly error?: string;
}

/** A way to look at one value of a running station. */
export interface Probe {
  /** Differs whenever `read` would. */
  version(): string;
  read(): Reading;
  signal(): Signal;
}

export interface Source {
  readonly item: string;
}

export function probeFor({ catalog }: RunningStation, source: Source): Probe {
  const reference = resolveItem(catalog, source.item);
  const { block, item } = reference;
  return {
    version: () => `${block.count} ${block.cadence.isStale()}`,
    read() {
      if (!block.latest) return { state: "never" };
      const elements = readElements(item, block.latest, reference);
      const state = elements.length === 0 ? "absent" : block.cadence.isStale() ? "stale" : "fresh";
      return { state, raw: toWire(reference.single ? elements[0] : elements), time: block.latest.time };
    },
    signal() {
      const read = elementReader(item, resolveElement(catalog, source.item).first);
      return { key: reference.name, inputs: [block], follow: (sample) => Number(read(sample)) };
    },
  };
}
