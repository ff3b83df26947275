import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Sample } from "../blocks/block.js";
import { now } from "../blocks/clock.js";
import { causeOf, errorCode } from "../files/system-errors.js";
import { CompressionBudget } from "./compression-budget.js";
import { FileWriter } from "./file-writer.js";
import { fileHeader, type ReservedName } from "./format.js";
import { type DescribeBlock, RecordEncoder } from "./record-encoder.js";
import type { RecorderSettings } from "./recorder-settings.js";

export interface RunParts {
  readonly settings: RecorderSettings;
  readonly projectName: string;
  readonly describe: DescribeBlock;
  /** Called with the cause when writing starts to fail, and with none when it works again. */
  trouble(cause: string | undefined): void;
}

interface Note {
  readonly name: ReservedName;
  readonly content: object;
  readonly time: number;
}

interface OpenFile {
  readonly writer: FileWriter;
  readonly encoder: RecordEncoder;
  hasRecords: boolean;
}

const LARGEST_WRITE = 256 * 1024;
const RETRY_AFTER = 500;
const MOST_WAITING_NOTES = 10_000;

/** One recording from start to stop, over as many files as it takes. */
export class RecordingRun {
  blocks = 0;
  bytes = 0;
  fault: string | undefined;
  /** It gives up, rather than tries again, when writing fails. */
  isEnding = false;
  private file: OpenFile | undefined;
  private readonly stamps = new Map<ReservedName, number>();
  private readonly budget = new CompressionBudget();
  private notes: Note[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private isSyncing = false;
  private fileCount = 0;

  constructor(
    private readonly parts: RunParts,
    /** For single-file mode. */
    private readonly singleFile: string | undefined,
  ) {}

  get currentFile(): { readonly path: string; readonly size: number } | undefined {
    return this.file?.writer;
  }

  /** Rejects when the first file cannot be made. */
  async begin(): Promise<void> {
    await this.openNext();
  }

  /** Resolves once the samples are in a file, however long the disk takes to come back. */
  write(samples: readonly Sample[]): Promise<void> {
    return this.inTurn(async () => {
      for (let next = 0; next < samples.length || this.notes.length > 0; ) {
        try {
          next = await this.writeSome(samples, next);
          if (this.fault !== undefined) this.setFault(undefined);
        } catch (error) {
          await this.abandonFile(error);
          if (this.isEnding) throw error;
          await sleep(RETRY_AFTER);
        }
      }
    });
  }

  note(name: ReservedName, content: object): void {
    if (this.notes.length < MOST_WAITING_NOTES && this.notes.push({ name, content, time: now() }) === 1)
      this.write([]).catch(() => {});
  }

  /** Runs beside the writes, as a slow disk can take long over it. */
  async sync(): Promise<void> {
    const { file } = this;
    if (!file || this.isSyncing) return;
    this.isSyncing = true;
    try {
      await file.writer.sync();
    } catch (error) {
      await this.inTurn(async () => this.file === file && (await this.abandonFile(error)));
    } finally {
      this.isSyncing = false;
    }
  }

  end(): Promise<void> {
    this.isEnding = true;
    return this.inTurn(() => this.closeFile().catch((error: unknown) => this.abandonFile(error)));
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  /** Gives the index of the first sample that is still to be written. */
  private async writeSome(samples: readonly Sample[], first: number): Promise<number> {
    const [firstSample, old] = [samples[first], this.file];
    if (old?.hasRecords && firstSample && (this.roomIn(old) <= 0 || !old.encoder.fits(firstSample)))
      await this.closeFile();
    const file = this.file ?? (await this.openNext());
    const { writer, encoder } = file;
    const room = Math.max(1, Math.min(LARGEST_WRITE, this.roomIn(file)));
    let next = first;
    for (
      let sample = samples[next];
      sample && encoder.pendingBytes < room && encoder.fits(sample);
      sample = samples[++next]
    )
      encoder.add(sample);
    const noteCount = this.notes.length;
    for (const { name, content, time } of this.notes) encoder.note(name, content, time);
    const sizeBefore = writer.size;
    await writer.write(encoder.take(), this.budget);
    file.hasRecords = true;
    this.notes = this.notes.slice(noteCount);
    this.blocks += next - first;
    this.bytes += writer.size - sizeBefore;
    return next;
  }

  private roomIn({ writer, encoder }: OpenFile): number {
    return this.singleFile || encoder.isHeavyWithDefinitions
      ? Infinity
      : this.parts.settings.current.fileSize - writer.size;
  }

  private async openNext(): Promise<OpenFile> {
    const { settings, projectName, describe } = this.parts;
    const { prefix, compress } = settings.current;
    const stamp = new Date(now()).toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "_");
    const wanted = this.singleFile ?? join(settings.folder, `${prefix}${stamp}.rec${compress ? ".gz" : ""}`);
    for (let attempt = 0; ; attempt++) {
      const path =
        attempt === 0 ? wanted : wanted.replace(/(\.rec)?(\.gz)?$/i, `_${String(attempt).padStart(3, "0")}$&`);
      try {
        const writer = await FileWriter.create(path, fileHeader(projectName, now()), /\.gz$/i.test(path));
        this.file = { writer, encoder: new RecordEncoder(describe, this.stamps), hasRecords: false };
        this.fileCount++;
        return this.file;
      } catch (error) {
        const isTaken = errorCode(error) === "EEXIST" && (error as NodeJS.ErrnoException).syscall === "open";
        // The one file that an operator has named is refused if it exists; only its sequels are numbered.
        if (!isTaken || (this.singleFile && this.fileCount === 0)) throw error;
      }
    }
  }

  private async closeFile(): Promise<void> {
    const { file } = this;
    if (!file) return;
    if (file.hasRecords) {
      file.encoder.repeatNames(now());
      await file.writer.write(file.encoder.take());
      await file.writer.sync();
    }
    this.file = undefined;
    await (file.hasRecords || this.singleFile ? file.writer.close() : file.writer.discard());
  }

  private async abandonFile(error: unknown): Promise<void> {
    const { file } = this;
    this.file = undefined;
    this.setFault(causeOf(error));
    if (!file?.hasRecords) return file?.writer.discard();
    await file.writer.rescue().catch(() => {});
    await file.writer.close().catch(() => {});
  }

  private setFault(cause: string | undefined): void {
    if (cause !== this.fault) this.parts.trouble(cause);
    this.fault = cause;
  }
}
