import type { Sample } from "../blocks/block.js";
import { buildBlock, type ItemContent } from "../blocks/block-content.js";
import { bytesOf, type Span, spanOf } from "../blocks/bytes.js";
import type { Catalog } from "../blocks/catalog.js";
import { type Column, decodeColumns } from "../blocks/columns.js";
import type { BlockDefinition, Value } from "../blocks/definition.js";
import { readItem } from "../blocks/item-reader.js";
import { requireItem } from "../blocks/item-reference.js";
import type { Diagnostic } from "../files/diagnostics.js";
import { loadFiles } from "./load-definitions.js";
import { loadProject } from "./project.js";
import { RunningStation } from "./running-station.js";

/** A scalar's value, an array's elements, or `undefined` for a scalar that a short block lacks. */
export type ItemValue = Value | Value[] | undefined;

/** Values by item name. A string fills an array with its UTF-8 bytes. Items left out are zero. */
export type BlockValues = Readonly<Record<string, ItemContent>>;

/** The layout of one kind of block. */
export interface BlockLayout {
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  readonly itemNames: readonly string[];
  decode(block: Uint8Array): Record<string, ItemValue>;
  /** Decodes blocks that lie back to back into one typed array for each item. */
  decodeColumns(blocks: Uint8Array): Map<string, Column>;
  encode(values: BlockValues): Uint8Array;
}

export interface BlockDefinitions {
  readonly blockNames: readonly string[];
  /** What was wrong with the files. A block with an error is not defined. */
  readonly diagnostics: readonly Diagnostic[];
  block(name: string): BlockLayout;
}

/** One arrival of a block. */
export interface Arrival {
  readonly block: string;
  /** Milliseconds since 1970, with a fraction. */
  readonly time: number;
  /** Counts this block's arrivals from 1. */
  readonly stamp: number;
  /** Not a copy: do not change it. */
  readonly bytes: Uint8Array;
  value(item: string): ItemValue;
}

export interface StationOptions {
  /** The ini file or its folder. The default is `gseos.ini` in the working directory. */
  readonly ini?: string;
  readonly instance?: number | string;
}

/** A running project, with no web server. */
export interface Station extends BlockDefinitions {
  latest(block: string): Arrival | undefined;
  /** Calls back for every arrival, in order. Returns the way to stop. */
  watch(block: string, listener: (arrival: Arrival) => void): () => void;
  /** Makes a block arrive, whichever data source is active. */
  send(block: string, content: BlockValues | Uint8Array): void;
  stop(): Promise<void>;
}

/** Reads definition files, or a project's ini file, without running anything. */
export async function loadDefinitions(files: readonly string[]): Promise<BlockDefinitions> {
  const { catalog, diagnostics } = (await loadFiles(files)).definitions;
  return definitionsOf(catalog, diagnostics.all);
}

export async function startStation(options: StationOptions = {}): Promise<Station> {
  const station = new RunningStation(await loadProject({ ini: options.ini, instance: options.instance }));
  const { catalog, manager } = station;
  await station.start();
  return {
    ...definitionsOf(catalog, station.project.diagnostics.all),
    latest(name) {
      const { latest } = catalog.require(name);
      return latest && arrivalOf(latest);
    },
    watch(name, listener) {
      const watched = catalog.require(name);
      const consume = (samples: readonly Sample[]): void => {
        for (const sample of samples) listener(arrivalOf(sample));
      };
      return manager.subscribe({ name: `Watch ${watched.name}`, wants: (block) => block === watched, consume }).cancel;
    },
    send(name, content) {
      const block = catalog.require(name);
      manager.publishOne(block, bytesFor(block.definition, content), { name: "Library" });
    },
    stop: () => station.stop(),
  };
}

function definitionsOf(catalog: Catalog, diagnostics: readonly Diagnostic[]): BlockDefinitions {
  return {
    blockNames: catalog.blocks.map(({ name }) => name),
    diagnostics,
    block(name) {
      const { definition } = catalog.require(name);
      return {
        name: definition.name,
        size: definition.size,
        itemNames: definition.items.map((item) => item.name),
        decode: (bytes) => valuesOf(definition, spanOf(bytes)),
        decodeColumns: (bytes) => decodeColumns(definition, bytes),
        encode: (values) => bytesFor(definition, values),
      };
    },
  };
}

function valuesOf(definition: BlockDefinition, block: Span): Record<string, ItemValue> {
  return Object.fromEntries(definition.items.map((item) => [item.name, readItem(item, block)]));
}

/** @internal */
export function arrivalOf(sample: Sample): Arrival {
  const { block, time, stamp } = sample;
  return {
    block: block.name,
    time,
    stamp,
    bytes: bytesOf(sample),
    value: (item) => readItem(requireItem(block.definition, item), sample),
  };
}

/** @internal A copy, since a block must not change once it is sent. */
export function bytesFor(definition: BlockDefinition, content: BlockValues | Uint8Array): Uint8Array {
  if (content instanceof Uint8Array) return new Uint8Array(content);
  const named = Object.entries(content).map(([name, value]) => [requireItem(definition, name).name, value] as const);
  return buildBlock(definition, Object.fromEntries(named));
}
