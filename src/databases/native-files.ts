import { basename } from "node:path";
import { blockLines } from "../blocks/blk-writer.js";
import { commandLines } from "../commands/cpd-writer.js";
import { type Place, startOf } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { formulaLine, textReferenceText } from "../formulas/writing.js";
import type { Database, DatabaseItem } from "./database.js";

// A database is loaded by way of the very texts that `import` writes, so the two cannot differ.

export const NATIVE_EXTENSIONS = [".blk", ".qlf", ".tr", ".alarm", ".cpd"] as const;
export type NativeFiles = Readonly<Record<(typeof NATIVE_EXTENSIONS)[number], SourceText>>;

interface Line {
  readonly text: string;
  readonly place: Place;
}

/** A text whose places are those in the file that it was made from. */
class TranslatedText extends SourceText {
  constructor(
    file: string,
    private readonly origins: readonly Line[],
  ) {
    super(file, origins.map(({ text }) => `${text}\n`).join(""));
  }

  override place(offset: number): Place {
    return this.origins[super.place(offset).line - 1]?.place ?? startOf(this.file);
  }
}

/** A file that would define nothing is empty. */
export function nativeFilesOf({ file, blocks, commands }: Database): NativeFiles {
  const top = (text: string): Line => ({ text, place: startOf(file) });
  const heading = [top(`# Imported from ${basename(file).replace(/\s/g, " ")}`), top("")];
  const textOf = (lines: readonly Line[], before = heading, after: Line[] = []): SourceText =>
    new TranslatedText(file, lines.length > 0 ? [...before, ...lines, ...after] : []);
  const forItems = (write: (item: DatabaseItem, block: string) => string | undefined): Line[] =>
    blocks.flatMap(({ name, items }) =>
      items.flatMap((item) =>
        (write(item, name)?.trimEnd().split("\n") ?? []).map((text) => ({ text, place: item.place })),
      ),
    );
  return {
    ".blk": textOf(
      blocks.flatMap((block) => blockLines(block).map(({ text, item }) => ({ text, place: (item ?? block).place }))),
    ),
    ".qlf": textOf(forItems(formulaOf)),
    ".tr": textOf(
      forItems(
        ({ name, meaning }, block) =>
          meaning?.states && textReferenceText({ name: `${block}.${name}`, ranges: meaning.states }),
      ),
    ),
    ".alarm": textOf(forItems(limitsOf)),
    ".cpd": textOf(
      commands.flatMap((command) => commandLines(command).map((text) => ({ text: `  ${text}`, place: command.place }))),
      [top('<?xml version="1.0" encoding="UTF-8"?>'), top("<GSEOS>")],
      [top("</GSEOS>")],
    ),
  };
}

/** A conversion sees only its own item, so a formula that needs others becomes an expression. */
function formulaOf(
  { name, meaning: { formula: text, context = [] } = {} }: DatabaseItem,
  block: string,
): string | undefined {
  if (text === undefined) return undefined;
  if (context.length > 0) return formulaLine({ name: `${block}_${name}`, parameters: ["Raw", ...context], text });
  return formulaLine({ name: "EU", parameters: ["Raw"], item: `${block}.${name}`, text });
}

function limitsOf({ name, meaning: { bounds } = {} }: DatabaseItem, block: string): string | undefined {
  const limits = bounds && [bounds.redLow, bounds.yellowLow, bounds.yellowHigh, bounds.redHigh];
  return limits && `Alarm ${block}.${name}, ${limits.join(", ")}`;
}
