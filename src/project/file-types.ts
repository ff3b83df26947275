import { extname } from "node:path";
import { parseAlarmFile } from "../alarms/alarm-file.js";
import { parseMonitorFile } from "../alarms/monitor-file.js";
import { parseBlockFile } from "../blocks/blk-file.js";
import { parseBatchFile } from "../commands/batch-file.js";
import { parseCall } from "../commands/command-call.js";
import { parseCommandFile } from "../commands/cpd-file.js";
import { encodeCommand } from "../commands/encode-command.js";
import { parseMenuFile } from "../commands/menu-file.js";
import type { NamedFile } from "../config/project-settings.js";
import { NoDatabaseError } from "../databases/database.js";
import { type Diagnostics, displayPath, InputError, startOf } from "../files/diagnostics.js";
import { readSource, readUserFile } from "../files/source-text.js";
import { parseFormulaFile } from "../formulas/qlf-file.js";
import { parseTextReferenceFile } from "../formulas/tr-file.js";
import { checkDesktop, checkScreen } from "./check-screens.js";
import { crossCheck } from "./cross-check.js";
import { readDatabaseFile, TABLE_EXTENSIONS, XTCE_EXTENSIONS } from "./database-files.js";
import type { Definitions } from "./definitions.js";

/** One kind of file that a project can name. */
export interface FileType {
  readonly label: string;
  readonly extensions: readonly string[];
  /** Files are read in this order, so that each finds what it refers to. */
  readonly stage: number;
  /** What a running station does with the file once it has read it. */
  readonly action?: "script" | "plugIn" | "batch" | "screen" | "desktop" | "log";
  /** GSEOS has no such files, so a project's scripts may have given their extensions another use. */
  readonly yieldsToScripts?: boolean;
  /** Reads and checks the file, and never runs anything. Gives a function that puts it into force. */
  read(file: string, definitions: Definitions, diagnostics: Diagnostics): (() => unknown) | undefined;
}

const BLOCK_FILE: FileType = {
  label: "Block definitions",
  extensions: [".blk"],
  stage: 0,
  read(file, { catalog }, diagnostics) {
    const blocks = parseBlockFile(readSource(file), diagnostics);
    return () => catalog.define(blocks, diagnostics);
  },
};

const readDatabase: FileType["read"] = (...given) => readDatabaseFile(...given).putIntoForce;

export const FILE_TYPES: readonly FileType[] = [
  BLOCK_FILE,
  { label: "XTCE database", extensions: XTCE_EXTENSIONS, stage: 0, yieldsToScripts: true, read: readDatabase },
  { label: "Packet table", extensions: TABLE_EXTENSIONS, stage: 0, yieldsToScripts: true, read: readDatabase },
  {
    label: "Command definitions",
    extensions: [".cpd"],
    stage: 1,
    read(file, { dictionary }, diagnostics) {
      const commands = parseCommandFile(readSource(file), diagnostics);
      return () => dictionary.define(file, commands, diagnostics);
    },
  },
  {
    label: "Formulas",
    extensions: [".qlf"],
    stage: 1,
    read(file, { formulas, catalog, partial }, diagnostics) {
      const read = parseFormulaFile(readSource(file), catalog, diagnostics, partial);
      return () => formulas.define(file, read);
    },
  },
  {
    label: "Text references",
    extensions: [".tr"],
    stage: 1,
    read(file, { textReferences, images, imageMaps, root }, diagnostics) {
      const read = parseTextReferenceFile(readSource(file), root, diagnostics);
      return () => {
        textReferences.define(file, read.references);
        images.define(file, read.images);
        imageMaps.define(file, read.imageMaps);
      };
    },
  },
  {
    label: "Alarm limits",
    extensions: [".alarm"],
    stage: 1,
    read(file, { alarms }, diagnostics) {
      const read = parseAlarmFile(readSource(file), diagnostics);
      return () => alarms.define(file, read);
    },
  },
  {
    label: "Alarm monitors",
    extensions: [".cfg"],
    stage: 2,
    read(file, { monitors }, diagnostics) {
      const read = parseMonitorFile(readSource(file), diagnostics);
      return () => monitors.define(file, read);
    },
  },
  {
    label: "Command menu",
    extensions: [".cm"],
    stage: 2,
    read(file, { menus, root }, diagnostics) {
      const read = parseMenuFile(readSource(file), root, diagnostics);
      return () => menus.set(file, read);
    },
  },
  { label: "Screen", extensions: [".scr", ".gscr"], stage: 3, action: "screen", read: checkScreen },
  {
    label: "Desktop",
    extensions: [".dt"],
    stage: 3,
    action: "desktop",
    read: checkDesktop,
  },
  { label: "Log", extensions: [".log"], stage: 3, action: "log", read: () => undefined },
  { label: "Command batch", extensions: [".cpb"], stage: 2, action: "batch", read: checkBatch },
  {
    label: "Python script",
    extensions: [".py", ".pyw"],
    stage: 1,
    action: "script",
    read(file, { scripts }) {
      readUserFile(file);
      return () => scripts.add(file);
    },
  },
  { label: "Python extension", extensions: [".pyd", ".so"], stage: 1, action: "script", read: checkExtension },
  { label: "Plug-in", extensions: [".ts", ".js", ".mts", ".mjs"], stage: 1, action: "plugIn", read: requireFile },
];

function requireFile(file: string): undefined {
  readUserFile(file);
}

function checkExtension(file: string): undefined {
  readUserFile(file);
  if (process.platform !== "win32" && extname(file).toLowerCase() === ".pyd")
    throw new InputError(`${displayPath(file)} is built for Windows; build it for this system, or write it in Python`);
}

function checkBatch(file: string, { dictionary }: Definitions, diagnostics: Diagnostics): undefined {
  for (const { command, place } of parseBatchFile(readSource(file), diagnostics)) {
    diagnostics.attempt(place, () => {
      const call = parseCall(command, dictionary);
      if (call && !call.hasUnknownName) encodeCommand(call.command, call.values);
    });
  }
}

export function fileTypeOf(file: string): FileType | undefined {
  return FILE_TYPES.find(({ extensions }) => extensions.includes(extname(file).toLowerCase()));
}

export function unknownType(file: string): InputError {
  if (extname(file).toLowerCase() === ".dll") {
    return new InputError(
      `${displayPath(file)} cannot be loaded: replace an extension DLL by a Python extension, and a BIOS DLL by a data source in Python or TypeScript`,
    );
  }
  return new InputError(
    `${displayPath(file)} is of no known type (${FILE_TYPES.flatMap((known) => known.extensions).join(" ")})`,
  );
}

export interface ReadOptions {
  /** Block definitions, whatever their names. */
  readonly blockFiles?: readonly NamedFile[];
  /** Scripts can add kinds of file, so one that is unknown now may not be later. */
  readonly hasScripts?: boolean;
}

function readInProject(type: FileType, file: string, definitions: Definitions, hasScripts: boolean): void {
  try {
    type.read(file, definitions, definitions.diagnostics)?.();
  } catch (error) {
    if (!(error instanceof NoDatabaseError && hasScripts)) throw error;
    definitions.diagnostics.warning(
      error.place ?? startOf(file),
      `${error.message}; it loads only if a script registers its extension`,
    );
  }
}

export function readFiles(definitions: Definitions, files: readonly NamedFile[], options: ReadOptions = {}): void {
  const { blockFiles = [], hasScripts = false } = options;
  const { diagnostics } = definitions;
  const typed = [
    ...blockFiles.map((file) => ({ ...file, type: fileTypeOf(file.path) ?? BLOCK_FILE })),
    ...files
      .filter(({ path }) => !blockFiles.some((other) => other.path === path))
      .map((file) => ({ ...file, type: fileTypeOf(file.path) })),
  ];
  for (const { path, place, type } of typed.toSorted((a, b) => (a.type?.stage ?? 0) - (b.type?.stage ?? 0))) {
    if (type) diagnostics.attempt(place, () => readInProject(type, path, definitions, hasScripts));
    else if (hasScripts && extname(path).toLowerCase() === ".dll")
      diagnostics.warning(place, unknownType(path).message);
    else if (hasScripts) diagnostics.warning(place, `${unknownType(path).message}, unless a script registers it`);
    else diagnostics.error(place, unknownType(path).message);
  }
  definitions.changed();
  crossCheck(definitions, diagnostics, hasScripts || definitions.scripts.size > 0);
}
