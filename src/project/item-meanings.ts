import type { Limits } from "../alarms/alarm-file.js";
import type { LimitedItem } from "../alarms/limit-check.js";
import { type ItemReference, resolveItem } from "../blocks/item-reference.js";
import type { Configuration } from "../config/configuration.js";
import { withoutComment } from "../config/ini-syntax.js";
import { Diagnostics, type Place } from "../files/diagnostics.js";
import { ItemConverter, RAW, USUAL } from "../formulas/item-converter.js";
import type { Lookup, State } from "../formulas/text-references.js";
import type { Definitions } from "./definitions.js";

/** Ties an item to a text reference or an alarm, by name. */
export interface Binding {
  readonly item: string;
  readonly name: string;
  /** For limits: the conversion whose result they apply to. */
  readonly conversion?: string;
  readonly place: Place;
}

export interface Bindings {
  readonly states: readonly Binding[];
  readonly limits: readonly Binding[];
}

export function readBindings(configuration: Configuration): Bindings {
  const bindingsIn = (section: string): Binding[] =>
    configuration
      .section(section)
      .everyEntry()
      .map(({ key, value, place }) => {
        const [name = "", conversion] = withoutComment(value).split(/[\s,]+/);
        return { item: key, name, conversion: conversion?.toLowerCase() === "raw" ? RAW : conversion, place };
      });
  return { states: bindingsIn("States"), limits: bindingsIn("Limits") };
}

/** Which items have state names and limits: by `[States]` and `[Limits]`, or by a reference or an alarm named like them. */
export class ItemMeanings {
  private readonly states = new Map<string, Lookup<State>>();
  private readonly limits = new Map<string, LimitedItem>();

  constructor({ catalog, formulas, textReferences, alarms, bindings }: Definitions, diagnostics = new Diagnostics()) {
    const namesakes = (things: readonly { name: string; place: Place }[]): Binding[] =>
      things
        .filter(({ name }) => name.includes(".") && catalog.find(name.split(".")[0] ?? ""))
        .map(({ name, place }) => ({ item: name, name, place }));
    for (const { item, name, place } of [...namesakes(textReferences.all), ...bindings.states])
      diagnostics.attempt(place, () => this.states.set(resolveItem(catalog, item).name, textReferences.require(name)));
    for (const { item, name, conversion = USUAL, place } of [...namesakes(alarms.all), ...bindings.limits]) {
      diagnostics.attempt(place, () => {
        const converter = new ItemConverter(resolveItem(catalog, item), formulas, conversion);
        this.limits.set(converter.reference.name, { converter, limits: alarms.require(name) });
      });
    }
  }

  get limited(): LimitedItem[] {
    return [...this.limits.values()];
  }

  /** The items that have state names. */
  get named(): string[] {
    return [...this.states.keys()];
  }

  statesOf(reference: ItemReference): Lookup<State> | undefined {
    return boundTo(reference, this.states);
  }

  /** The state names of a whole item. */
  statesOfItem(name: string): Lookup<State> | undefined {
    return this.states.get(name);
  }

  /** An item's own limits, if they are for what this converter gives. Limits in volts say nothing of counts. */
  limitsOf({ reference, used }: ItemConverter): Limits | undefined {
    const bound = boundTo(reference, this.limits);
    return bound?.converter.used[0]?.name === used[0]?.name ? bound?.limits : undefined;
  }
}

function boundTo<Thing>({ name, block, item }: ItemReference, things: ReadonlyMap<string, Thing>): Thing | undefined {
  return things.get(name) ?? things.get(`${block.name}.${item.name}`);
}
