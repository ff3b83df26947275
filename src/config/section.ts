import { type Diagnostics, type Place, quoted } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import { type Entry, sameName } from "./ini-includes.js";
import { splitWords, withoutComment, withoutLoneComment } from "./ini-syntax.js";

/** One word or line of a setting, with the place to blame for it. */
export interface Setting {
  readonly text: string;
  readonly place: Place;
}

const YES = /^(yes|y|true|on|1|enabled?)$/i;
const NO = /^(no|n|false|off|0|disabled?)$/i;
const UNITS: Readonly<Record<string, number>> = { b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };

/** Reads a section's settings. A bad value is reported and reads as absent. Keys have any letter case. */
export class Section {
  private readonly asked = new Set<string>();

  constructor(
    readonly name: string,
    readonly place: Place,
    /** False for a section that the file does not have. */
    readonly exists: boolean,
    private readonly entries: readonly Entry[],
    readonly diagnostics: Diagnostics,
  ) {}

  /** Every entry, for a section whose keys are the user's own names. */
  everyEntry(): readonly Entry[] {
    for (const { key } of this.entries) this.asked.add(key);
    return this.entries;
  }

  /** The entries of these keys, in the order of the file. */
  entriesOf(...keys: string[]): Entry[] {
    for (const key of keys) this.asked.add(key);
    return this.entries.filter((entry) => keys.some((key) => sameName(entry.key, key)));
  }

  /** The words of every entry of a key. */
  words(key: string): Setting[] {
    return this.entriesOf(key).flatMap(({ value, place }) =>
      splitWords(withoutComment(value)).map((text) => ({ text, place })),
    );
  }

  /** Like `words`, for lists that may also be written with commas. */
  list(key: string): Setting[] {
    return this.words(key).flatMap(({ text, place }) =>
      text.split(",").flatMap((part) => (part ? [{ text: part, place }] : [])),
    );
  }

  /** The whole value, for code and secrets, in which `;` and `#` are no comment. */
  verbatim(key: string): string | undefined {
    return this.single(key)?.value || undefined;
  }

  text(key: string): string | undefined {
    return withoutLoneComment(this.single(key)?.value ?? "") || undefined;
  }

  word(key: string): string | undefined {
    return withoutComment(this.single(key)?.value ?? "").replace(/^"(.*)"$/, "$1") || undefined;
  }

  flag(key: string): boolean | undefined {
    return this.parse(key, "Yes or No", (text) => (YES.test(text) ? true : NO.test(text) ? false : undefined));
  }

  integer(key: string, least: number, most: number): number | undefined {
    return this.parse(key, `a whole number from ${least} to ${most}`, (text) => {
      const value = parseInteger(text);
      return value !== undefined && value >= least && value <= most ? value : undefined;
    });
  }

  /** A list; absent when it is empty. */
  integers(key: string, least: number, most: number): number[] | undefined {
    const listed = this.list(key);
    if (listed.length === 0) return undefined;
    return listed.flatMap(({ text, place }) => {
      const value = parseInteger(text);
      if (value !== undefined && value >= least && value <= most) return value;
      this.diagnostics.error(place, `${key} takes whole numbers from ${least} to ${most}, not ${quoted(text)}`);
      return [];
    });
  }

  number(key: string, least: number, most: number): number | undefined {
    return this.parse(key, `a number from ${least} to ${most}`, (text) =>
      Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
    );
  }

  /** In bytes. A bare number is in kB, as in GSEOS. */
  size(key: string): number | undefined {
    return this.parse(key, "a size in kB, or with a unit as in 64MB", (text) => {
      const [, amount, unit = "k"] = /^(\d+(?:\.\d+)?)\s*(?:([bkmgt])(?:i?b)?)?$/i.exec(text) ?? [];
      const bytes = Math.round(Number(amount) * (UNITS[unit.toLowerCase()] ?? 0));
      return bytes > 0 ? bytes : undefined;
    });
  }

  choice<Option extends string>(key: string, options: readonly Option[]): Option | undefined {
    return this.parse(key, `one of ${options.join(", ")}`, (text) => options.find((option) => sameName(option, text)));
  }

  parse<T>(key: string, expected: string, convert: (text: string) => T | undefined): T | undefined {
    const text = this.word(key);
    if (text === undefined) return undefined;
    const value = convert(text);
    if (value === undefined) this.error(key, `${key} must be ${expected}, not ${quoted(text)}`);
    return value;
  }

  /** Reports a key that the section must have and lacks. */
  require(key: string): void {
    if (this.word(key) === undefined) this.error(key, `[${this.name}] needs ${key}`);
  }

  placeOf(key: string): Place {
    return this.entriesOf(key)[0]?.place ?? this.place;
  }

  error(key: string, message: string): void {
    this.diagnostics.error(this.placeOf(key), message);
  }

  /** Warns, once for each key, of those that nothing has asked for. */
  reportUnknownKeys(): void {
    const known = [...this.asked];
    const passed = new Set(known.map((key) => key.toLowerCase()));
    for (const { key, place } of this.entries) {
      if (passed.has(key.toLowerCase())) continue;
      passed.add(key.toLowerCase());
      this.diagnostics.warning(
        place,
        `${key} has no meaning in [${this.name}] and is ignored${didYouMean(key, known)}`,
      );
    }
  }

  /** As in Windows, the first of several entries counts. */
  private single(key: string): Entry | undefined {
    const [first, ...others] = this.entriesOf(key);
    const rival = others.find(({ value, place }) => value !== first?.value && place.file === first?.place.file);
    if (rival)
      this.diagnostics.warning(
        rival.place,
        `${key} is already set on line ${first?.place.line}, and that value is used`,
      );
    return first;
  }
}

/** Decimal, or hexadecimal after `0x`. */
export function parseInteger(text: string): number | undefined {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|\d+)$/i.exec(text) ?? [];
  return digits === undefined ? undefined : Number(digits) * (sign === "-" ? -1 : 1);
}
