import { extname } from "node:path";
import { parseAlarmFile } from "../alarms/alarm-file.js";
import { parseBlockFile } from "../blocks/blk-file.js";
import { Catalog } from "../blocks/catalog.js";
import { parseCommandFile } from "../commands/cpd-file.js";
import { type NativeFiles, nativeFilesOf } from "../databases/native-files.js";
import { parsePacketTable } from "../databases/packet-table.js";
import { parseXtceFile, type XtceDatabase } from "../databases/xtce/xtce-file.js";
import { Diagnostics } from "../files/diagnostics.js";
import { readSource } from "../files/source-text.js";
import { parseFormulaFile } from "../formulas/qlf-file.js";
import { parseTextReferenceFile } from "../formulas/tr-file.js";
import type { Definitions } from "./definitions.js";

export const XTCE_EXTENSIONS: readonly string[] = [".xml", ".xtce"];
export const TABLE_EXTENSIONS: readonly string[] = [".csv", ".tsv"];

/** An XTCE file or a packet table as Umbilical's own files, with a function that puts those into force. */
export function readDatabaseFile(
  file: string,
  definitions: Definitions,
  diagnostics: Diagnostics,
): { native: NativeFiles; putIntoForce(): void } {
  const { catalog, formulas, textReferences, alarms, dictionary, xtceFiles, root } = definitions;
  const source = readSource(file);
  // A file that is read again sees only those that came before it, so that its names stay.
  const earlier: XtceDatabase[] = [...xtceFiles.values()].slice(
    0,
    xtceFiles.has(file) ? [...xtceFiles.keys()].indexOf(file) : undefined,
  );
  const xtce = XTCE_EXTENSIONS.includes(extname(file).toLowerCase())
    ? parseXtceFile(source, earlier, diagnostics)
    : undefined;
  const native = nativeFilesOf(xtce ?? parsePacketTable(source, diagnostics));
  const blocks = parseBlockFile(native[".blk"], diagnostics);
  const own = new Catalog();
  own.define(blocks, new Diagnostics());
  const conversions = parseFormulaFile(native[".qlf"], own, diagnostics);
  const states = parseTextReferenceFile(native[".tr"], root, diagnostics).references;
  const limits = parseAlarmFile(native[".alarm"], diagnostics);
  const commands = parseCommandFile(native[".cpd"], diagnostics);
  return {
    native,
    putIntoForce() {
      if (xtce) xtceFiles.set(file, xtce);
      catalog.define(blocks, diagnostics);
      formulas.define(file, conversions);
      textReferences.define(file, states);
      alarms.define(file, limits);
      dictionary.define(file, commands, diagnostics);
    },
  };
}
