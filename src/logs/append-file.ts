import { appendFileSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { displayPath, InputError } from "../files/diagnostics.js";
import { causeOf, errorCode } from "../files/system-errors.js";

/** Adds to the end of a file, making it and its folder when they are missing. */
export function appendToFile(file: string, text: string | Uint8Array): void {
  try {
    try {
      appendFileSync(file, text);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
      mkdirSync(dirname(file), { recursive: true });
      appendFileSync(file, text);
    }
  } catch (error) {
    throw new InputError(`cannot write ${displayPath(file)}: ${causeOf(error)}`);
  }
}

const FLUSH_AFTER = 100;

/** A file that the station keeps adding to. Writes are gathered, and a failure is reported once. */
export class AppendFile {
  private pending = "";
  private timer: NodeJS.Timeout | undefined;
  private failing = false;

  constructor(
    readonly file: string,
    private readonly failed: (text: string) => void,
  ) {}

  add(text: string): void {
    this.pending += text;
    this.timer ??= setTimeout(() => this.flush(), FLUSH_AFTER).unref();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const text = this.pending;
    this.pending = "";
    if (text === "") return;
    try {
      appendToFile(this.file, text);
      this.failing = false;
    } catch (error) {
      const known = this.failing;
      this.failing = true;
      if (!known) this.failed(causeOf(error));
    }
  }
}
