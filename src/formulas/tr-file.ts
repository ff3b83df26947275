import { dirname } from "node:path";
import type { Value } from "../blocks/definition.js";
import { type Diagnostics, InputError, type Place, quoted } from "../files/diagnostics.js";
import { findUserPath } from "../files/paths.js";
import { Scanner } from "../files/scanner.js";
import type { SourceText } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import { narrowed } from "./operands.js";
import { COLOR_NAMES } from "./palette.js";
import type { Lookup, State } from "./text-references.js";

export interface NamedImage {
  readonly name: string;
  readonly file: string;
  readonly place: Place;
}

export interface TextReferenceFile {
  readonly references: Lookup<State>[];
  readonly images: NamedImage[];
  /** Their entries are the names of images. */
  readonly imageMaps: Lookup<string>[];
}

const FILLER = /\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\//y;
const NAME = /[^\s{};,"#]+/y;
const NUMBER = /[-+]?(?:0x[\da-f]+|\d+(?:\.\d*)?(?:e[-+]?\d+)?)/iy;
const TEXT = /"(?:[^"\n]|"")*"/y;

/** A reference with a fault is left out; the others stay. */
export function parseTextReferenceFile(source: SourceText, root: string, diagnostics: Diagnostics): TextReferenceFile {
  const scanner = new Scanner(source, FILLER);
  const file: TextReferenceFile = { references: [], images: [], imageMaps: [] };
  while (!scanner.done) {
    const isRead = diagnostics.attempt(scanner.place, () => {
      if (scanner.take(/image\s*:/iy)) return file.images.push(readImage(scanner, root));
      if (scanner.take(/imagemap\s*:/iy)) return file.imageMaps.push(readLookup(scanner, readImageName, diagnostics));
      return file.references.push(readLookup(scanner, readState, diagnostics));
    });
    if (!isRead) scanner.skipTo("}");
    while (scanner.accept(isRead ? ";" : "}"));
  }
  return file;
}

function readImage(scanner: Scanner, root: string): NamedImage {
  const { place } = scanner;
  const fields = new Map<string, string>();
  for (let key = scanner.take(/(name|file)\s*=/iy); key; key = scanner.take(/(name|file)\s*=/iy))
    fields.set(key.slice(0, 4).toLowerCase(), readText(scanner));
  const [name, file] = [fields.get("name"), fields.get("file")];
  if (!name || !file) throw new InputError('an image needs Name="..." and File="..."', place);
  return { name, file: findUserPath([dirname(place.file), root], file), place };
}

function readLookup<Entry>(
  scanner: Scanner,
  readEntry: (scanner: Scanner) => Entry,
  diagnostics: Diagnostics,
): Lookup<Entry> {
  const { place } = scanner;
  const name = scanner.take(NAME) ?? scanner.fail(`expected the name of a text reference, found ${scanner.upcoming}`);
  scanner.expect("{", `after ${quoted(name)}`);
  const ranges: Lookup<Entry>["ranges"][number][] = [];
  while (!scanner.accept("}")) {
    const rangePlace = scanner.place;
    const low = readNumber(scanner);
    const high = scanner.accept("-") ? readNumber(scanner) : low;
    if (high < low) diagnostics.warning(rangePlace, `the range from ${low} to ${high} is empty`);
    scanner.expect(",", "after the value");
    ranges.push({ low, high, entry: readEntry(scanner) });
    if (!scanner.sees("}")) scanner.expect(";", "after the entry");
  }
  return { name, ranges, place };
}

function readNumber(scanner: Scanner): Value {
  const text = scanner.take(NUMBER) ?? scanner.fail(`expected a number, found ${scanner.upcoming}`);
  if (!/^[-+]?(0x|\d+$)/i.test(text)) return Number(text);
  return narrowed(BigInt(text.replace(/^[-+]/, "")) * (text.startsWith("-") ? -1n : 1n));
}

function readText(scanner: Scanner): string {
  const text = scanner.take(TEXT) ?? scanner.fail(`expected a text in double quotes, found ${scanner.upcoming}`);
  return text.slice(1, -1).replaceAll('""', '"');
}

function readImageName(scanner: Scanner): string {
  return scanner.take(NAME) ?? readText(scanner);
}

function readState(scanner: Scanner): State {
  const text = readText(scanner);
  if (!scanner.accept(",")) return { text };
  if (!scanner.peek(NUMBER)) {
    const color = readColor(scanner);
    return { text, color, background: scanner.take(/on\b/iy) ? readColor(scanner) : undefined };
  }
  const start = scanner.offset;
  const code = Number(readNumber(scanner));
  if (!Number.isInteger(code) || code < 0 || code > 255) scanner.fail("a colour code is from 0x00 to 0xFF", start);
  return { text, color: code >> 4, background: code & 15 };
}

function readColor(scanner: Scanner): number {
  const written = (scanner.peek(/\w+/y) ?? "").toUpperCase();
  const number = COLOR_NAMES.indexOf(
    written.replace("GREY", "GRAY").replace(/^LT/, "LIGHT").replace(/^GRAY/, "DARKGRAY"),
  );
  if (number < 0) scanner.fail(`${scanner.upcoming} is not a colour${didYouMean(written, COLOR_NAMES)}`);
  scanner.advance(written.length);
  return number;
}
