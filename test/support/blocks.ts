import { parseBlockFile } from "../../src/blocks/blk-file.js";
import { Catalog } from "../../src/blocks/catalog.js";
import { Diagnostics } from "../../src/files/diagnostics.js";
import { SourceText } from "../../src/files/source-text.js";

/** Runs a parser on a text; gives its result and its diagnostics as `line:column severity: cause`. */
export function parsed<T>(text: string, parse: (source: SourceText, diagnostics: Diagnostics) => T) {
  const diagnostics = new Diagnostics();
  const result = parse(new SourceText("test", text), diagnostics);
  return { result, faults: faultsOf(diagnostics) };
}

export function faultsOf(diagnostics: Diagnostics): string[] {
  return diagnostics.all.map(({ line, column, severity, message }) => `${line}:${column} ${severity}: ${message}`);
}

export function catalogOf(text: string): Catalog {
  const { result, faults } = parsed(text, parseBlockFile);
  if (faults.length > 0) throw new Error(faults.join("\n"));
  const catalog = new Catalog();
  catalog.define(result, new Diagnostics());
  return catalog;
}
