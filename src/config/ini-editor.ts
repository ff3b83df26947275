import { InputError } from "../files/diagnostics.js";
import { sameName } from "./ini-includes.js";
import { parseIniLine, withoutLoneComment } from "./ini-syntax.js";

/**
 * Gives a key these values in an ini file's text, one entry for each. Comments, order, spacing and
 * line ends stay as they are, and so does each entry whose value is still wanted.
 */
export function withEntries(text: string, section: string, key: string, values: readonly string[]): string {
  if (values.some((value) => /[\p{Cc}\u2028\u2029]/u.test(value)))
    throw new InputError(`${key} must be a single line of text`);
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
  const lines = linesOf(text);
  const { existing, insertAt } = survey(lines, section, key);

  const missing = [...values];
  const outdated: Survey["existing"] = [];
  for (const entry of existing) {
    if (missing.includes(entry.value)) missing.splice(missing.indexOf(entry.value), 1);
    else outdated.push(entry);
  }
  for (const { index } of outdated) {
    const value = missing.shift();
    lines[index] = value === undefined ? "" : withValue(lines[index] ?? "", value);
  }
  if (missing.length === 0) return lines.join("");

  const added = missing.map((value) => `${key} = ${protect(value)}${lineEnd}`).join("");
  const before = lines.slice(0, insertAt).join("");
  const closed = before === "" || /[\r\n]$/.test(before) ? before : before + lineEnd;
  if (insertAt !== undefined) return closed + added + lines.slice(insertAt).join("");
  return `${closed}${closed === "" ? "" : lineEnd}[${section}]${lineEnd}${added}`;
}

export function withAddedEntry(text: string, section: string, key: string, value: string): string {
  const present = survey(linesOf(text), section, key).existing.map((entry) => entry.value);
  return withEntries(text, section, key, [...present, value]);
}

function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+$/g) ?? [];
}

interface Survey {
  readonly existing: { index: number; value: string }[];
  /** Absent when the file has no such section. */
  readonly insertAt: number | undefined;
}

function survey(lines: readonly string[], section: string, key: string): Survey {
  const existing: Survey["existing"] = [];
  let inSection = false;
  let insertAt: number | undefined;
  let pastInclude = false;
  for (const [index, text] of lines.entries()) {
    const line = parseIniLine(text);
    if (line === undefined || line === "invalid") continue;
    if (line.kind === "section") inSection = sameName(line.name, section);
    if (!inSection) continue;
    // A new entry goes ahead of the includes, so that it wins over an included one.
    pastInclude ||= line.kind === "include";
    if (!pastInclude) insertAt = index + 1;
    if (line.kind === "entry" && sameName(line.key, key))
      existing.push({ index, value: withoutLoneComment(line.value) });
  }
  const last = existing.at(-1);
  return { existing, insertAt: last ? last.index + 1 : insertAt };
}

function withValue(line: string, value: string): string {
  const head = /^[^=]*=[ \t]*/.exec(line)?.[0] ?? "";
  const rest = line.slice(head.length);
  const oldValue = /^"[^"]*"/.exec(rest)?.[0] ?? rest.slice(0, /(?<!\S)[;#]|[\r\n]|$/.exec(rest)?.index).trimEnd();
  const tail = rest.slice(oldValue.length);
  return head + protect(value) + (/^[;#]/.test(tail) ? " " : "") + tail;
}

/** Quotes a value that would otherwise lose a part as a comment or as white space. */
function protect(value: string): string {
  return /[;#]|^\s|\s$/.test(value) && !/^"[^"]*"$/.test(value) ? `"${value}"` : value;
}
