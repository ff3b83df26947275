import { dirname } from "node:path";
import { type Diagnostics, InputError, type Place, quoted } from "../files/diagnostics.js";
import { canonicalPath, findUserPath } from "../files/paths.js";
import { Scanner } from "../files/scanner.js";
import { readSource, type SourceText } from "../files/source-text.js";

/** Labels keep their `&`, which marks the next letter as the shortcut. */
export type MenuEntry =
  Menu | { readonly kind: "item"; readonly label: string; readonly command: string } | { readonly kind: "separator" };

export interface Menu {
  readonly kind: "menu";
  readonly label: string;
  readonly entries: readonly MenuEntry[];
}

const FILLER = /\s+|\/\*[\s\S]*?\*\/|(?:\/\/|#).*/y;
const DEEPEST_MENU = 32;
const MOST_ENTRIES = 100_000;

/** Reads a `.cm` file and those that it includes, which are looked for beside it and then from `root`. */
export function parseMenuFile(source: SourceText, root: string, diagnostics: Diagnostics): Menu[] {
  return new MenuReader(root, diagnostics).readFile(source, [], 0);
}

class MenuReader {
  private entryCount = 0;

  constructor(
    private readonly root: string,
    private readonly diagnostics: Diagnostics,
  ) {}

  readFile(source: SourceText, including: readonly string[], depth: number): Menu[] {
    const scanner: Scanner = new Scanner(source, FILLER);
    const files = [...including, canonicalPath(source.file)];
    const menus: Menu[] = [];
    while (!scanner.done) {
      if (scanner.take(/menu\b/iy)) menus.push(this.readMenu(scanner, files, depth));
      else if (scanner.take(/include\b/iy)) menus.push(...this.include(scanner, files, depth));
      else scanner.fail(scanner.sees("/*") ? "this comment never ends" : `expected Menu, found ${scanner.upcoming}`);
    }
    return menus;
  }

  private readMenu(scanner: Scanner, files: readonly string[], depth: number): Menu {
    const start = scanner.offset;
    if (depth > DEEPEST_MENU) scanner.fail(`menus nest over ${DEEPEST_MENU} deep`);
    const label = unquoted(scanner.take(/(?:(?!\/\*)[^{}\n])+/y) ?? scanner.fail("this menu has no name"));
    scanner.expect("{", `after the name ${quoted(label)}`);
    const entries: MenuEntry[] = [];
    while (!scanner.accept("}")) {
      if (++this.entryCount > MOST_ENTRIES) scanner.fail(`the menus have over ${MOST_ENTRIES} entries`);
      if (scanner.done) scanner.fail(`menu ${quoted(label)} has no closing }`, start);
      if (scanner.take(/separator\b/iy)) entries.push({ kind: "separator" });
      else if (scanner.take(/popup\b/iy)) entries.push(this.readMenu(scanner, files, depth + 1));
      else if (scanner.take(/include\b/iy)) entries.push(...this.include(scanner, files, depth + 1));
      else if (scanner.take(/menuitem\b/iy)) entries.push(readItem(scanner));
      else scanner.fail(`expected Menuitem, Popup, Separator, Include or }, found ${scanner.upcoming}`);
    }
    return { kind: "menu", label, entries };
  }

  /** A missing or faulty file costs only its own entries. */
  private include(scanner: Scanner, files: readonly string[], depth: number): Menu[] {
    const place: Place = scanner.place;
    const name = unquoted(scanner.take(/(?:(?!\/\*)[^{}\n])+/y) ?? scanner.fail("Include needs a file"));
    const file = findUserPath([dirname(scanner.source.file), this.root], name);
    return (
      this.diagnostics.attempt(place, () => {
        if (files.includes(canonicalPath(file))) throw new InputError(`${name} includes itself`);
        if (++this.entryCount > MOST_ENTRIES) return [];
        return this.readFile(readSource(file), files, depth);
      }) ?? []
    );
  }
}

function readItem(scanner: Scanner): MenuEntry {
  const label = unquoted(scanner.take(/"[^"\n]*"(?=\s*,)|[^,\n]+/y) ?? scanner.fail("this item has no name"));
  const afterComma = scanner.peek(/,.*/y) ?? scanner.fail(`expected a comma and a command after ${quoted(label)}`);
  const length = commandLength(afterComma);
  const command = afterComma.slice(1, length).trim();
  if (command === "") scanner.fail(`item ${quoted(label)} has no command`);
  scanner.advance(length);
  return { kind: "item", label, command };
}

/** A command runs to the end of its line, to a comment, or to the brace that closes its menu. */
function commandLength(line: string): number {
  let depth = 0;
  for (const { 0: token, index } of line.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*|[{}]/g)) {
    if (token === "{") depth++;
    if (token === "/*" || (token === "}" && --depth < 0)) return index;
  }
  return line.length;
}

function unquoted(text: string): string {
  return text.trim().replace(/^"([^"]*)"$/, "$1");
}
