import { InputError, type Place, quoted } from "./diagnostics.js";
import type { SourceText } from "./source-text.js";

/** Steps through a free-form text file for a hand-written parser. Patterns must be sticky. */
export class Scanner {
  offset = 0;

  constructor(
    readonly source: SourceText,
    /** One run of white space or one comment. */
    private readonly filler: RegExp,
  ) {
    this.skipFiller();
  }

  get done(): boolean {
    return this.offset >= this.source.text.length;
  }

  get place(): Place {
    return this.source.place(this.offset);
  }

  /** What comes next, for a message. */
  get upcoming(): string {
    const word = this.peek(/[\p{L}\p{N}_]+|[\s\S]/uy);
    return word === undefined ? "the end of the file" : quoted(word);
  }

  sees(literal: string): boolean {
    return this.source.text.startsWith(literal, this.offset);
  }

  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.source.text)?.[0];
  }

  accept(literal: string): boolean {
    if (!this.sees(literal)) return false;
    this.advance(literal.length);
    return true;
  }

  take(pattern: RegExp): string | undefined {
    const text = this.peek(pattern);
    if (text !== undefined) this.advance(text.length);
    return text;
  }

  expect(literal: string, purpose: string): void {
    if (!this.accept(literal)) this.fail(`expected "${literal}" ${purpose}, found ${this.upcoming}`);
  }

  fail(message: string, offset: number = this.offset): never {
    throw new InputError(message, this.source.place(offset));
  }

  /** After a fault: moves on to the next of the given characters, or to the end. */
  skipTo(stops: string): void {
    while (!this.done && !stops.includes(this.source.text.charAt(this.offset))) this.advance(1);
  }

  advance(length: number): void {
    this.offset += length;
    this.skipFiller();
  }

  private skipFiller(): void {
    for (let filler = this.peek(this.filler); filler; filler = this.peek(this.filler)) this.offset += filler.length;
  }
}
