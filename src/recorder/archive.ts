import { createHash } from "node:crypto";
import { open, readdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { writeAtomically } from "../files/atomic-write.js";
import { displayPath, InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { Recording } from "./recording.js";
import { hasRecordingName, startsLikeRecording } from "./recording-file.js";
import { indexRecording, type RecordingIndex } from "./recording-index.js";

const CACHE_VERSION = 1;
/** A smaller file is indexed as quickly as its index is read. */
const WORTH_CACHING = 4 * 2 ** 20;

export interface Listing {
  /** In the order of their first blocks. */
  readonly recordings: Recording[];
  /** Why the other files that look like recordings cannot be read. */
  readonly faults: string[];
}

/** The files in a folder that are recordings, by their names or their first bytes; or the one file that is named. */
export async function recordingPaths(path: string): Promise<string[]> {
  try {
    if (!(await stat(path)).isDirectory()) return [path];
    const paths: string[] = [];
    for (const entry of await readdir(path, { withFileTypes: true })) {
      const file = join(path, entry.name);
      if (!entry.isDirectory() && (hasRecordingName(file) || (entry.isFile() && (await isRecording(file)))))
        paths.push(file);
    }
    return paths.sort();
  } catch (error) {
    throw new InputError(`cannot read ${displayPath(path)}: ${causeOf(error)}`);
  }
}

export async function isRecording(file: string): Promise<boolean> {
  const handle = await open(file).catch(() => undefined);
  const head = await handle?.read(Buffer.alloc(32), 0, 32, 0).catch(() => undefined);
  await handle?.close();
  return !!head && startsLikeRecording(head.buffer);
}

interface Known {
  readonly identity: string;
  readonly modified: number;
  readonly index: RecordingIndex;
}

/** Indexes recordings once, and keeps the indices in memory and in a folder of its own. */
export class Archive {
  /** The file that is being indexed, with how much of it is done. */
  progress: { readonly file: string; readonly fraction: number } | null = null;
  private readonly known = new Map<string, Known>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly cacheFolder?: string) {}

  list(path: string): Promise<Listing> {
    const listing = this.queue.then(() => this.listNow(path));
    this.queue = listing.catch(() => {});
    return listing;
  }

  private async listNow(path: string): Promise<Listing> {
    const listing: Listing = { recordings: [], faults: [] };
    const files = await recordingPaths(path);
    await this.forgetRemoved(path, new Set(files));
    for (const file of files) {
      try {
        listing.recordings.push(new Recording(file, await this.indexOf(file)));
      } catch (error) {
        if (file === path) throw error;
        listing.faults.push(causeOf(error));
      } finally {
        this.progress = null;
      }
    }
    const starts = new Map(listing.recordings.map((one) => [one, one.times?.from ?? one.index.header?.created ?? 0]));
    listing.recordings.sort((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
    return listing;
  }

  /** Over weeks, operators move old recordings away, and their indices would pile up. */
  private async forgetRemoved(folder: string, present: ReadonlySet<string>): Promise<void> {
    for (const file of this.known.keys()) {
      if (present.has(file) || relative(folder, dirname(file)) !== "") continue;
      this.known.delete(file);
      const cacheFile = this.cacheFileOf(file);
      if (cacheFile) await rm(cacheFile).catch(() => {});
    }
  }

  private cacheFileOf(file: string): string | undefined {
    return this.cacheFolder && join(this.cacheFolder, `${createHash("sha1").update(file).digest("hex")}.json`);
  }

  private async indexOf(file: string): Promise<RecordingIndex> {
    const { ino, birthtimeMs, mtimeMs: modified, size } = await stat(file);
    const identity = `${ino} ${birthtimeMs}`;
    const cacheFile = size > WORTH_CACHING && this.cacheFileOf(file);
    const known = this.known.get(file) ?? (cacheFile ? await readCache(cacheFile) : undefined);
    const isSame = known?.identity === identity;
    if (known && isSame && known.modified === modified && known.index.size === size) {
      this.known.set(file, known);
      return known.index;
    }
    // A file that is being recorded only grows. One that was caught in the middle of a write is read anew.
    const start =
      isSame && known.index.size < size && known.index.damage.length === 0 ? structuredClone(known.index) : undefined;
    const index = await indexRecording(file, start, (bytes) => {
      this.progress = { file, fraction: bytes / size };
    });
    this.known.set(file, { identity, modified, index });
    try {
      if (cacheFile && !start)
        writeAtomically(cacheFile, JSON.stringify({ version: CACHE_VERSION, identity, modified, index }));
    } catch {
      // The index is then only made again next time.
    }
    return index;
  }
}

async function readCache(file: string): Promise<Known | undefined> {
  try {
    const { version, ...known } = JSON.parse(await readFile(file, "utf8")) as Known & { version: number };
    return version === CACHE_VERSION ? known : undefined;
  } catch {
    return undefined;
  }
}
