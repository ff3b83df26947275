import { type Diagnostics, type Place, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";

export interface SectionLine {
  readonly kind: "section";
  readonly name: string;
}

export interface EntryLine {
  readonly kind: "entry";
  readonly key: string;
  /** All that follows the `=`. Whether a `;` or `#` in it starts a comment depends on the setting. */
  readonly value: string;
}

export interface IncludeLine {
  readonly kind: "include";
  readonly path: string;
  readonly section?: string;
  readonly key?: string;
}

export type IniLine = SectionLine | EntryLine | IncludeLine;
export type PlacedLine = IniLine & { readonly place: Place };

/** Gives nothing for a blank line or a comment, and "invalid" for a line of no known form. */
export function parseIniLine(line: string): IniLine | "invalid" | undefined {
  const text = line.trim();
  if (text === "" || text.startsWith(";") || text.startsWith("#")) return undefined;
  if (text.startsWith("[")) {
    const name = /^\[([^\]]+)\]\s*(?:[;#].*)?$/s.exec(text)?.[1]?.trim();
    return name ? { kind: "section", name } : "invalid";
  }
  const include = /^__include__(?:\s*=|\s)(.*)$/is.exec(text)?.[1];
  if (include !== undefined) {
    const [path, section, key, extra] = splitWords(withoutComment(include));
    if (path === undefined || extra !== undefined) return "invalid";
    return { kind: "include", path, section: section?.replace(/^\[(.*)\]$/, "$1"), key };
  }
  const equals = text.indexOf("=");
  return equals < 1
    ? "invalid"
    : { kind: "entry", key: text.slice(0, equals).trim(), value: text.slice(equals + 1).trim() };
}

export function parseIni(source: SourceText, diagnostics: Diagnostics): PlacedLine[] {
  const lines: PlacedLine[] = [];
  for (const { text, offset } of source.lines()) {
    const line = parseIniLine(text);
    const place = source.place(offset + text.length - text.trimStart().length);
    if (line === "invalid") {
      const forms = "[Section], Key = Value or __include__ File [Section [Key]]";
      diagnostics.error(place, `expected ${forms}, found ${quoted(text.trim())}`);
    } else if (line) {
      lines.push({ ...line, place });
    }
  }
  return lines;
}

/** For numbers, names and lists: a comment starts at any `;`, or at a `#` that begins a word. */
export function withoutComment(value: string): string {
  const comment = [...value.matchAll(/"[^"]*"|;|(?<!\S)#/g)].find(([text]) => text.length === 1);
  return value.slice(0, comment?.index).trim();
}

/** For free text, which may hold either character: a comment's mark stands alone, as a word. */
export function withoutLoneComment(value: string): string {
  const quotedText = /^"([^"]*)"\s*(?:[;#].*)?$/s.exec(value)?.[1];
  return quotedText ?? value.slice(0, /(?<!\S)[;#](?!\S)/.exec(value)?.index).trim();
}

/** Splits at white space; double quotes keep a name with spaces together. */
export function splitWords(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, inQuotes]) => inQuotes ?? word);
}
