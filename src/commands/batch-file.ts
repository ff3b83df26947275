import { type Diagnostics, InputError, type Place, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";

export interface BatchLine {
  readonly command: string;
  readonly place: Place;
  /** Milliseconds after the command before. */
  readonly delay?: number;
  /** Milliseconds since 1970. */
  readonly at?: number;
}

const RELATIVE = /^\+(?:(?:(\d+):)?(\d+):(?=[0-5]\d(?:\.|$)))?(\d+(?:\.\d*)?|\.\d+)$/;
const ABSOLUTE = /^(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))T([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)Z?$/i;

export function parseBatchFile(source: SourceText, diagnostics: Diagnostics): BatchLine[] {
  return [...source.lines()].flatMap(({ text, offset }) => {
    const line = withoutComment(text).trim();
    if (line === "") return [];
    const place = source.place(offset + text.search(/\S/));
    const [, tag, command = ""] = /^(?:([+\d]\S*)\s*)?(.*)$/s.exec(line) ?? [];
    return (
      diagnostics.attempt(place, () => {
        const timing = tag === undefined ? {} : timingOf(tag);
        if (command === "") throw new InputError("a time tag needs a command after it");
        return { command, place, ...timing };
      }) ?? []
    );
  });
}

function withoutComment(line: string): string {
  for (const match of line.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|#/g)) {
    if (match[0] === "#") return line.slice(0, match.index);
  }
  return line;
}

function timingOf(tag: string): Pick<BatchLine, "delay" | "at"> {
  const [relative, hours = 0, minutes = 0, seconds] = RELATIVE.exec(tag) ?? [];
  if (relative) return { delay: 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) };
  const [absolute, year, month, day, dayOfYear, hour, minute, second] = ABSOLUTE.exec(tag) ?? [];
  if (!absolute)
    throw new InputError(
      `${quoted(tag)} is no time tag; write +2.5, +00:01:30, 2027-01-05T14:00:00 or 2027-005T14:00:00`,
    );
  const date = new Date(Date.UTC(Number(year), Number(month ?? 1) - 1, Number(day ?? dayOfYear)));
  if (date.getUTCFullYear() !== Number(year) || (month && date.getUTCMonth() + 1 !== Number(month)))
    throw new InputError(`${quoted(tag)} names a day that does not exist`);
  return { at: date.getTime() + 1000 * (3600 * Number(hour) + 60 * Number(minute) + Number(second)) };
}
