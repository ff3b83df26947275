import { randomBytes } from "node:crypto";
import { EventEmitter } from "node:events";
import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "../files/atomic-write.js";
import { displayPath } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { type Head, headOf } from "./batch-format.js";
import { SpoolFile } from "./spool-file.js";

interface Entry extends Head {
  readonly length: number;
  /** Absent when the disk would not take it. */
  readonly stored?: { readonly file: SpoolFile; readonly offset: number };
  /** Kept while it will soon be needed, or is nowhere else. */
  message?: Buffer;
}

export interface SpoolEvents {
  lost(blocks: number, cause: string): void;
  warn(text: string): void;
}

const FILE_BYTES = 4 * 2 ** 20;
/** What the broker has taken is kept this much longer, as a broker that loses power also loses its last writes. */
const KEPT_AFTER_SENDING = 64 * 2 ** 20;
const KEPT_IN_MEMORY = 4 * 2 ** 20;
const MOST_WITHOUT_DISK = 32 * 2 ** 20;
/** Each message also costs memory, so none counts for less than this. */
const LEAST_COST = 1024;
const DEFINITION_FILE = /^[\da-f]{32}\.gz$/;

const costOf = ({ length }: { length: number }): number => Math.max(length, LEAST_COST);

/** Every message goes to disk before it goes to the broker, so it outlasts an outage and a restart. */
export class Spool extends EventEmitter<{ added: [] }> {
  readonly run = randomBytes(6).readUIntLE(0, 6);
  /** Those that the messages refer to, by digest. */
  readonly definitions = new Map<string, Buffer>();
  waitingBytes = 0;
  private entries: Entry[] = [];
  /** How many of the entries the broker has. */
  private sent = 0;
  private sentCost = 0;
  private waitingCost = 0;
  private current: SpoolFile | undefined;
  private lastNumber = 0;

  constructor(
    private readonly folder: string,
    private readonly limit: number,
    private readonly events: SpoolEvents,
  ) {
    super();
  }

  /** Takes up what an earlier run has left. */
  async open(): Promise<void> {
    for (const file of await SpoolFile.allIn(this.folder)) {
      this.lastNumber = file.number;
      try {
        const { messages, damaged } = await file.scan();
        if (damaged > 0) this.events.warn(`${damaged} bytes in the spool are damaged and are left out`);
        if (messages.length === 0) await file.remove();
        for (const [offset, message] of messages) this.enter(message, { file, offset }, false);
      } catch (error) {
        this.events.warn(`cannot read a file in ${displayPath(this.folder)}: ${causeOf(error)}`);
      }
    }
    for (const name of await readdir(this.folder).catch(() => [])) {
      const packed = DEFINITION_FILE.test(name) && (await readFile(join(this.folder, name)).catch(() => undefined));
      if (packed) this.definitions.set(name.slice(0, -".gz".length), packed);
    }
  }

  define(digest: string, packed: Buffer): void {
    if (this.definitions.has(digest)) return;
    this.definitions.set(digest, packed);
    try {
      writeAtomically(join(this.folder, `${digest}.gz`), packed);
    } catch (error) {
      this.events.warn(causeOf(error));
    }
  }

  /** Adds the messages of one batch. One call must settle before the next. */
  async add(messages: readonly Buffer[], blocks: number): Promise<void> {
    if (this.waitingCost >= this.limit) return this.events.lost(blocks, "the spool is full");
    const hasRoomInMemory = this.waitingCost < MOST_WITHOUT_DISK;
    for (const message of messages) {
      const stored = await this.store(message);
      if (!stored && !hasRoomInMemory) return this.events.lost(blocks, "the spool cannot be written");
      this.enter(message, stored, !stored || this.waitingCost < KEPT_IN_MEMORY);
    }
    this.emit("added");
  }

  /** Goes on after the last message that the broker has. `null` says that it has never had any. */
  resumeAfter(last: Head | undefined | null): void {
    const isThere = ({ run, first, part }: Head): boolean =>
      run === last?.run && (first < last.first || (first === last.first && part <= last.part));
    const start = this.entries.findIndex(({ run }) => run === last?.run);
    if (last !== null && start < 0) return;
    const sent = Math.max(0, start, this.entries.findLastIndex(isThere) + 1);
    this.entries = this.entries.filter((entry, index) => index < sent || entry.stored || entry.message);
    [this.sent, this.sentCost, this.waitingCost, this.waitingBytes] = [0, 0, 0, 0];
    for (const entry of this.entries) this.count(entry, 1);
    this.confirm(sent);
  }

  /** The next messages to send. They stay until they are confirmed. */
  async next(bytes: number): Promise<Buffer[]> {
    const messages: Buffer[] = [];
    for (let room = bytes, entry = this.entries[this.sent]; entry && room > 0; ) {
      try {
        const message = entry.message ?? (await entry.stored?.file.read(entry.stored.offset, entry.length));
        if (!message) throw new Error("it is gone");
        messages.push(message);
      } catch (error) {
        if (messages.length > 0) break;
        this.events.lost(entry.count, `the spool cannot be read: ${causeOf(error)}`);
        this.confirm(1);
      }
      room -= costOf(entry);
      entry = this.entries[this.sent + messages.length];
    }
    return messages;
  }

  confirm(count: number): void {
    for (const entry of this.entries.slice(this.sent, this.sent + count)) {
      entry.message = undefined;
      this.count(entry, -1);
      this.sentCost += costOf(entry);
    }
    this.sent += count;
    void this.trim(Math.min(KEPT_AFTER_SENDING, this.limit));
  }

  /** Leaves on disk only the files with messages that the broker lacks. */
  async close(): Promise<void> {
    await this.current?.close();
    this.current = undefined;
    const unstored = this.entries.slice(this.sent).filter(({ stored, part }) => !stored && part === 0);
    for (const { count } of unstored) this.events.lost(count, "the spool cannot be written");
    await this.trim(0);
    if (this.entries.length > 0) return;
    for (const digest of this.definitions.keys()) await rm(join(this.folder, `${digest}.gz`)).catch(() => {});
  }

  private async store(message: Buffer): Promise<Entry["stored"]> {
    if (!this.current || this.current.size >= FILE_BYTES) {
      await this.current?.close();
      this.current = new SpoolFile(this.folder, ++this.lastNumber, this.run);
    }
    const file = this.current;
    try {
      return { file, offset: await file.append(message) };
    } catch (error) {
      this.events.warn(`cannot write the spool in ${displayPath(this.folder)}: ${causeOf(error)}`);
      this.current = undefined;
      await file.close();
      if (file.size === 0) await file.remove();
      return undefined;
    }
  }

  private enter(message: Buffer, stored: Entry["stored"], isKept: boolean): void {
    const head = headOf(message);
    if (!head) return;
    const entry = { ...head, length: message.length, stored, message: isKept ? message : undefined };
    this.entries.push(entry);
    this.count(entry, 1);
  }

  private count(entry: Entry, sign: 1 | -1): void {
    this.waitingBytes += sign * entry.length;
    this.waitingCost += sign * costOf(entry);
  }

  private trim(kept: number): Promise<unknown> {
    const removals: (Promise<void> | undefined)[] = [];
    while (this.sentCost > kept) {
      const file = this.entries[0]?.stored?.file;
      const next = file ? this.entries.findIndex(({ stored }) => stored?.file !== file) : 1;
      const count = next < 0 ? this.entries.length : next;
      if (count > this.sent || (file && file === this.current)) break;
      for (const entry of this.entries.splice(0, count)) this.sentCost -= costOf(entry);
      this.sent -= count;
      removals.push(file?.remove());
    }
    return Promise.all(removals);
  }
}
