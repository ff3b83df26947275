import { appendFile, type FileHandle, mkdir, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { displayPath } from "../../files/diagnostics.js";
import { Dialer } from "./dialer.js";
import type { Connection, Transport } from "./transport.js";

export interface FileOptions {
  readonly input: string | undefined;
  readonly output: string | undefined;
  /** Whether to wait for more at the end of the input. */
  readonly follows: boolean;
  /** Whether what the input holds when the station starts is passed over. */
  readonly startsAtEnd: boolean;
  readonly bytesPerSecond: number | undefined;
}

const READ_BYTES = 64 * 1024;
const LOOK_EVERY = 25;
const READS_PER_SECOND = 100;

/** How far a followed file has been read, so that opening it again repeats nothing. */
interface Bookmark {
  inode?: bigint;
  position: number;
  skipsToEnd: boolean;
}

export function fileTransport(options: FileOptions, retrySeconds: number): Transport {
  const { input, output, follows } = options;
  const address = [input && displayPath(input), output && `to ${displayPath(output)}`].filter(Boolean).join(" ");
  const kept: Bookmark = { position: 0, skipsToEnd: options.startsAtEnd };
  const dial = async (): Promise<Connection> => {
    if (output) await mkdir(dirname(output), { recursive: true }).then(() => appendFile(output, ""));
    const bookmark = follows ? kept : { position: 0, skipsToEnd: false };
    const reader = input === undefined ? undefined : await Reader.open(input, options, bookmark);
    return { peer: address, stream: streamOf(reader, options), canWait: true, isLast: !follows && !output };
  };
  return new Dialer(address, dial, { atStart: retrySeconds > 0, retrySeconds, isLocal: true });
}

function streamOf(reader: Reader | undefined, { output, follows }: FileOptions): Duplex {
  const stream: Duplex = new Duplex({
    // A followed file ends only by being replaced, and its successor is a new connection.
    allowHalfOpen: !!output && !follows,
    // Nothing is read ahead, where a disconnection would lose it.
    readableHighWaterMark: 0,
    writableHighWaterMark: 2 ** 20,
    read() {
      reader?.next().then(
        (bytes) => stream.push(bytes),
        (error: Error) => stream.destroy(error),
      );
    },
    writev(writes, done) {
      if (output) appendFile(output, Buffer.concat(writes.map(({ chunk }) => chunk))).then(() => done(), done);
      else done();
    },
    destroy: (error, done) => void Promise.resolve(reader?.close()).then(() => done(error)),
  });
  return stream;
}

class Reader {
  private isClosed = false;
  private due = performance.now();

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly options: FileOptions,
    private readonly bookmark: Bookmark,
  ) {}

  static async open(path: string, options: FileOptions, bookmark: Bookmark): Promise<Reader> {
    const { skipsToEnd } = bookmark;
    // All of a file that appears later is new.
    bookmark.skipsToEnd = false;
    // Opening a pipe would wait for its writer, and nothing could call that off.
    if (!(await stat(path)).isFile()) throw new Error("it is not an ordinary file");
    const handle = await open(path);
    const { ino, size } = await handle.stat({ bigint: true });
    if (ino !== bookmark.inode) bookmark.position = skipsToEnd ? Number(size) : 0;
    bookmark.inode = ino;
    return new Reader(path, handle, options, bookmark);
  }

  /** Gives null at the end. */
  async next(): Promise<Buffer | null> {
    const { bytesPerSecond = Number.POSITIVE_INFINITY, follows } = this.options;
    const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, Math.ceil(bytesPerSecond / READS_PER_SECOND)));
    if (this.due > performance.now()) await sleep(this.due - performance.now());
    for (let isReplaced = false; !this.isClosed; isReplaced = await this.isReplaced()) {
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, this.bookmark.position);
      if (bytesRead > 0 && !this.isClosed) {
        this.bookmark.position += bytesRead;
        // A short delay is made up for; a long pause is not followed by a burst.
        this.due = Math.max(this.due, performance.now() - 100) + (1000 * bytesRead) / bytesPerSecond;
        return bytesRead < buffer.length ? Buffer.from(buffer.subarray(0, bytesRead)) : buffer;
      }
      if (isReplaced) this.bookmark.inode = undefined;
      if (isReplaced || !follows) break;
      await sleep(LOOK_EVERY);
    }
    return null;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.handle.close().catch(() => {});
  }

  private async isReplaced(): Promise<boolean> {
    const named = await stat(this.path, { bigint: true }).catch(() => undefined);
    return !!named && (named.ino !== this.bookmark.inode || named.size < this.bookmark.position);
  }
}
