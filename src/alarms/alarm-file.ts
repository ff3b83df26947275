import { type Diagnostics, InputError, type Place, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import type { Bounds } from "./limits.js";

export interface Limits {
  readonly name: string;
  readonly bounds: Bounds;
  readonly place: Place;
}

export function parseAlarmFile(source: SourceText, diagnostics: Diagnostics): Limits[] {
  return [...source.lines()].flatMap(({ text, offset }) => {
    const line = text.replace(/#.*/, "").trim();
    if (line === "") return [];
    const place = source.place(offset + text.search(/\S/));
    return (
      diagnostics.attempt(place, () => ({
        ...readLimits(line, (cause) => diagnostics.warning(place, cause)),
        place,
      })) ?? []
    );
  });
}

function readLimits(line: string, warn: (cause: string) => void): Omit<Limits, "place"> {
  const [head = "", ...fields] = line.split(",").map((field) => field.trim());
  const [, name] = /^alarm\s+(.+)$/i.exec(head) ?? [];
  if (!name || fields.length !== 4)
    throw new InputError(
      "expected Alarm Name, red low, yellow low, yellow high, red high; a limit may be blank, but not its comma",
    );
  const values = fields.map((field) => {
    const value = field.startsWith("-") ? -Number(field.slice(1)) : Number(field);
    if (Number.isNaN(value) || field === "-") throw new InputError(`${quoted(field)} is not a number`);
    return field === "" ? undefined : value;
  });
  const given = values.filter((value) => value !== undefined);
  if (given.some((value, index) => value < (given[index - 1] ?? -Infinity)))
    throw new InputError(`the limits of ${name} must rise from red low to red high`);
  if (given.length === 0) warn(`${name} has no limit, and never goes off`);
  const [redLow, yellowLow, yellowHigh, redHigh] = values;
  return { name, bounds: { redLow, yellowLow, yellowHigh, redHigh } };
}
