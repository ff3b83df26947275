import { type Diagnostics, InputError, quoted } from "./diagnostics.js";
import { didYouMean } from "./suggest.js";
import type { XmlElement } from "./xml.js";

/** Reads an element's attributes, whatever their letter case. A bad value throws. */
export class Attributes {
  private readonly asked: string[] = [];

  constructor(readonly element: XmlElement) {}

  /** An empty attribute reads as absent. */
  text(name: string): string | undefined {
    return this.untrimmed(name)?.trim() || undefined;
  }

  untrimmed(name: string): string | undefined {
    if (!this.asked.includes(name)) this.asked.push(name);
    const { attributes } = this.element;
    const key = name in attributes ? name : Object.keys(attributes).find((other) => alike(other, name));
    return (key && attributes[key]) || undefined;
  }

  required(name: string): string {
    return this.text(name) ?? this.fail(`${this.element.name} needs ${name}`);
  }

  parse<T>(name: string, expected: string, convert: (text: string) => T | undefined): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return convert(text) ?? this.fail(`${name} must be ${expected}, not ${quoted(text)}`);
  }

  integer(name: string, least: number, most: number): number | undefined {
    return this.parse(name, `a whole number from ${least} to ${most}`, (text) => {
      const value = Number(text);
      return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
    });
  }

  number(name: string): number | undefined {
    return this.parse(name, "a number", (text) => (Number.isFinite(Number(text)) ? Number(text) : undefined));
  }

  flag(name: string): boolean | undefined {
    return this.parse(name, "Yes or No", (text) =>
      /^(y|yes|true|on|1)$/i.test(text) ? true : /^(n|no|false|off|0)$/i.test(text) ? false : undefined,
    );
  }

  choice<Option extends string>(name: string, options: readonly Option[]): Option | undefined {
    return this.parse(name, `one of ${options.join(", ")}`, (text) => options.find((option) => alike(option, text)));
  }

  fail(message: string): never {
    throw new InputError(message, this.element.place);
  }

  /** Warns of each attribute that nothing has asked for. */
  reportUnknown(diagnostics: Diagnostics): void {
    const { name, place } = this.element;
    for (const key of this.unknown)
      diagnostics.warning(place, `${key} has no meaning in ${name} and is ignored${didYouMean(key, this.asked)}`);
  }

  refuseUnknown(): void {
    const [key] = this.unknown;
    if (key) this.fail(`${this.element.name} has no ${key}; it takes ${this.asked.join(", ")}`);
  }

  private get unknown(): string[] {
    return Object.keys(this.element.attributes).filter((key) => !this.asked.some((known) => alike(known, key)));
  }
}

export function alike(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}
