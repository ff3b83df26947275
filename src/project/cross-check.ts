import { existsSync } from "node:fs";
import { resolveElement } from "../blocks/item-reference.js";
import { type Diagnostics, displayPath, InputError, type Place } from "../files/diagnostics.js";
import { ItemConverter } from "../formulas/item-converter.js";
import type { Definitions } from "./definitions.js";
import { ItemMeanings } from "./item-meanings.js";

/** Checks what files say of each other, once all are read. With scripts, any name in a formula may be theirs. */
export function crossCheck(definitions: Definitions, diagnostics: Diagnostics, hasScripts: boolean): void {
  const { catalog, formulas, monitors, images, imageMaps, partial } = definitions;
  const warnOf = (place: Place, step: () => unknown): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.warning(place, error.message);
    }
  };
  const conversionNames = new Set(formulas.all.map(({ name }) => name));
  const isKnownElsewhere = (name: string): boolean => hasScripts || !!catalog.get(name) || conversionNames.has(name);
  for (const { place, ...calculable } of [
    ...formulas.all,
    ...monitors.all.map(({ condition, place }) => ({ ...condition, place })),
  ])
    for (const fault of formulas.faultsOf(calculable, isKnownElsewhere)) diagnostics.warning(place, fault);
  for (const { file, place } of images.all)
    if (!existsSync(file)) diagnostics.warning(place, `there is no file ${displayPath(file)}`);
  for (const { ranges, place } of imageMaps.all)
    for (const { entry } of ranges) warnOf(place, () => images.require(entry));
  for (const { item, conversion, place } of monitors.all) {
    if (partial && !catalog.find(item.split(".")[0] ?? "")) continue;
    const reference = diagnostics.attempt(place, () => resolveElement(catalog, item));
    if (reference && conversion) warnOf(place, () => new ItemConverter(reference, formulas, conversion));
  }
  new ItemMeanings(definitions, diagnostics);
}
