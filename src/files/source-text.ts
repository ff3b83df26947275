import { readFileSync, statSync } from "node:fs";
import { displayPath, InputError, type Place, startOf } from "./diagnostics.js";
import { decodeFile } from "./encoding.js";
import { causeOf } from "./system-errors.js";

export const LARGEST_TEXT_FILE = 64 * 2 ** 20;

export interface SourceLine {
  readonly text: string;
  /** Where the line starts in the whole text. */
  readonly offset: number;
}

/** A user's text file with its line ends made `\n`, able to say where an offset lies. */
export class SourceText {
  readonly text: string;
  private starts: number[] | undefined;

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.text = withoutEndMarks(text)
      .replace(/\r\r?\n|\r/g, "\n")
      // Joining files with `copy` or `cat` leaves their byte-order marks at line starts.
      .replace(/^\ufeff+/gm, "");
  }

  place(offset: number): Place {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  *lines(): Generator<SourceLine> {
    const starts = this.lineStarts();
    for (const [index, offset] of starts.entries()) {
      yield { text: this.text.slice(offset, (starts[index + 1] ?? this.text.length + 1) - 1), offset };
    }
  }

  private lineStarts(): number[] {
    if (!this.starts) {
      this.starts = [0];
      for (let end = this.text.indexOf("\n"); end >= 0; end = this.text.indexOf("\n", end + 1)) {
        this.starts.push(end + 1);
      }
    }
    return this.starts;
  }
}

/** DOS editors end a file with Ctrl-Z, and some tools pad it with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

export function readUserFile(file: string): Uint8Array {
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > LARGEST_TEXT_FILE) throw new Error(`it is larger than ${LARGEST_TEXT_FILE / 2 ** 20} MB`);
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read ${displayPath(file)}: ${causeOf(error)}`);
  }
}

/** The one way in for users' text files, whatever their encoding and line ends. */
export function readSource(file: string): SourceText {
  const source = new SourceText(file, decodeFile(readUserFile(file)));
  if (source.text.includes("\0")) throw new InputError("this is a binary file, not text", startOf(file));
  return source;
}
