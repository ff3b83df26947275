import { type FileHandle, mkdir, open, stat, unlink, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { CompressionBudget } from "./compression-budget.js";
import { toMember } from "./members.js";

/** One new recording on disk. It never opens a file that exists. */
export class FileWriter {
  size = 0;
  private syncedSize = 0;

  private constructor(
    readonly path: string,
    private readonly handle: FileHandle,
    private readonly compresses: boolean,
  ) {}

  static async create(path: string, header: Buffer, compresses: boolean): Promise<FileWriter> {
    await mkdir(dirname(path), { recursive: true });
    const writer = new FileWriter(path, await open(path, "wx+"), compresses);
    try {
      await writer.write(header);
    } catch (error) {
      await writer.discard();
      throw error;
    }
    await syncFolder(dirname(path));
    return writer;
  }

  /** Writes all of the records or none, so that they can be written elsewhere without being there twice. */
  async write(records: Buffer, budget?: CompressionBudget): Promise<void> {
    if (records.length === 0) return;
    const pack = (compresses: boolean): Promise<Buffer> => toMember(records, compresses);
    const bytes = this.compresses ? await (budget?.spend(pack) ?? pack(true)) : records;
    try {
      for (let done = 0; done < bytes.length; )
        done += (await this.handle.write(bytes, done, bytes.length - done, this.size + done)).bytesWritten;
    } catch (error) {
      await this.handle.truncate(this.size).catch(() => {});
      throw error;
    }
    this.size += bytes.length;
  }

  /** Also throws when the file is no longer where it was made: the system would let us write on into nothing. */
  async sync(): Promise<void> {
    const { size } = this;
    if (size > this.syncedSize) await this.handle.datasync();
    this.syncedSize = size;
    const [own, named] = await Promise.all([this.handle.stat(), stat(this.path)]);
    if (own.ino !== named.ino) throw new Error("the file has been replaced");
  }

  /** Brings a file back that was deleted while it was open. */
  async rescue(): Promise<void> {
    if ((await this.handle.stat()).nlink > 0) return;
    await mkdir(dirname(this.path), { recursive: true });
    const copy = await open(this.path, "wx");
    try {
      await writeFile(copy, this.handle.createReadStream({ start: 0, autoClose: false }));
    } finally {
      await copy.close();
    }
  }

  async close(): Promise<void> {
    try {
      await this.handle.datasync();
    } finally {
      await this.handle.close();
    }
  }

  /** For a file that holds nothing yet. */
  async discard(): Promise<void> {
    await this.handle.close().catch(() => {});
    await unlink(this.path).catch(() => {});
  }
}

/** Makes the file's name survive a power cut too. Not every system can. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, "r").catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
