import type { ItemContent } from "../blocks/block-content.js";
import type { Column } from "../blocks/columns.js";
import type { Value } from "../blocks/definition.js";
import type { CommandRecord } from "../commands/command-record.js";
import type { Diagnostic } from "../files/diagnostics.js";
import { loadFiles } from "../project/load-definitions.js";
import { loadProject } from "../project/project.js";
import { definitionsOf, publicFace } from "./public-face.js";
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
  /** Carries out a command text. A failure is an outcome, not an exception. A critical command needs `confirmed`. */
  command(text: string, options?: { readonly confirmed?: boolean }): Promise<CommandRecord>;
  stop(): Promise<void>;
}

/** Reads definition files, or a project's ini file, without running anything. */
export async function loadDefinitions(files: readonly string[]): Promise<BlockDefinitions> {
  const { catalog, diagnostics } = (await loadFiles(files)).definitions;
  return definitionsOf(catalog, diagnostics.all);
}

/** Resolves once the project's scripts have been loaded. */
export async function startStation(options: StationOptions = {}): Promise<Station> {
  const station = new RunningStation(await loadProject({ ini: options.ini, instance: options.instance }));
  station.dialogs.patience = 0;
  await station.start();
  await station.loaded;
  return { ...publicFace(station, { name: "Library" }), stop: () => station.stop() };
}
