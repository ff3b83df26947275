import { appendFile, mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { displayPath } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { ReportFault } from "./link-counters.js";

const LARGEST_BACKLOG = 64 * 2 ** 20;

/** Adds a link's raw bytes to a file. The link never waits for the disk; what the file misses is reported. */
export class Capture {
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private missed = 0;
  private writing: Promise<void> | undefined;

  constructor(
    private readonly file: string,
    private readonly report: ReportFault,
  ) {}

  add(bytes: Uint8Array): void {
    if (this.waitingBytes > LARGEST_BACKLOG) {
      this.miss(bytes.length, "the disk does not keep up");
      return;
    }
    this.waiting.push(bytes);
    this.waitingBytes += bytes.length;
    this.writing ??= this.writeAll();
  }

  async close(): Promise<void> {
    await this.writing;
  }

  private async writeAll(): Promise<void> {
    while (this.waiting.length > 0) {
      const bytes = Buffer.concat(this.waiting.splice(0));
      this.waitingBytes = 0;
      try {
        // Opening it each time lets an operator move the file away to start a new one.
        await mkdir(dirname(this.file), { recursive: true });
        await appendFile(this.file, bytes);
      } catch (error) {
        this.miss(bytes.length, causeOf(error));
      }
    }
    this.writing = undefined;
  }

  private miss(bytes: number, cause: string): void {
    this.missed += bytes;
    this.report(`capture ${this.file}`, () => `${displayPath(this.file)} has missed ${this.missed} bytes: ${cause}`);
  }
}
