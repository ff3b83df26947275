import { type FileHandle, mkdir, open, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";

/** Each message is preceded by its length and its CRC-32. */
const RECORD_HEAD = 8;
const NAME = /^(\d{12})-\d+\.spool$/;

/** Messages in a file that only grows. A write that was cut short costs only itself. */
export class SpoolFile {
  size = 0;
  private handle: FileHandle | undefined;
  private readonly path: string;

  constructor(
    private readonly folder: string,
    readonly number: number,
    run: number | string,
  ) {
    this.path = join(folder, `${String(number).padStart(12, "0")}-${run}.spool`);
  }

  /** Oldest first. */
  static async allIn(folder: string): Promise<SpoolFile[]> {
    const names = await readdir(folder).catch(() => []);
    return names
      .filter((name) => NAME.test(name))
      .sort()
      .map((name) => new SpoolFile(folder, Number(name.slice(0, 12)), name.slice(13, -".spool".length)));
  }

  /** The sound messages, each with its offset, and the number of bytes after them. */
  async scan(): Promise<{ messages: [number, Buffer][]; damaged: number }> {
    const bytes = await readFile(this.path);
    const messages: [number, Buffer][] = [];
    for (let message = messageAt(bytes, 0); message; message = messageAt(bytes, this.size)) {
      messages.push([this.size, message]);
      this.size += RECORD_HEAD + message.length;
    }
    return { messages, damaged: bytes.length - this.size };
  }

  /** Gives the message's offset. */
  async append(message: Buffer): Promise<number> {
    const record = Buffer.concat([Buffer.alloc(RECORD_HEAD), message]);
    record.writeUInt32LE(message.length);
    record.writeUInt32LE(crc32(message), 4);
    if (!this.handle) await mkdir(this.folder, { recursive: true });
    this.handle ??= await open(this.path, "ax");
    await this.handle.appendFile(record);
    this.size += record.length;
    return this.size - record.length;
  }

  async read(offset: number, length: number): Promise<Buffer> {
    const handle = await open(this.path);
    try {
      const { buffer } = await handle.read(Buffer.alloc(RECORD_HEAD + length), { position: offset });
      const message = messageAt(buffer, 0);
      if (!message) throw new Error("it is damaged");
      return message;
    } finally {
      await handle.close();
    }
  }

  async close(): Promise<void> {
    const { handle } = this;
    this.handle = undefined;
    await handle?.close().catch(() => {});
  }

  async remove(): Promise<void> {
    await rm(this.path, { force: true }).catch(() => {});
  }
}

function messageAt(bytes: Buffer, at: number): Buffer | undefined {
  if (at + RECORD_HEAD >= bytes.length) return undefined;
  const message = bytes.subarray(at + RECORD_HEAD, at + RECORD_HEAD + bytes.readUInt32LE(at));
  return message.length > 0 && crc32(message) === bytes.readUInt32LE(at + 4) ? message : undefined;
}
