import { EventEmitter } from "node:events";
import { now } from "../blocks/clock.js";
import { AppendFile } from "../logs/append-file.js";
import { Backlog, type Numbered } from "../logs/backlog.js";
import { lastJsonLines } from "../logs/file-tail.js";
import type { CommandRecord } from "./command-record.js";

const FORMAT_VERSION = 1;
const KEPT_RECORDS = 2000;

/** Who sent what and when, and how it went. Each record is in the file before its sender hears the outcome. */
export class CommandHistory extends EventEmitter<{ record: [Numbered<CommandRecord>] }> {
  readonly backlog = new Backlog<CommandRecord>(KEPT_RECORDS);
  private readonly file: AppendFile;

  constructor(path: string, failed: (text: string) => void) {
    super();
    this.file = new AppendFile(path, failed);
    for (const { version, time, ...record } of lastJsonLines(path, KEPT_RECORDS)) {
      if (version === FORMAT_VERSION) this.backlog.add({ ...record, time: Date.parse(String(time)) } as CommandRecord);
    }
  }

  add(record: Omit<CommandRecord, "time">, time: number = now()): Numbered<CommandRecord> {
    this.file.add(`${JSON.stringify({ version: FORMAT_VERSION, time: new Date(time).toISOString(), ...record })}\n`);
    this.file.flush();
    const numbered = this.backlog.add({ time, ...record });
    this.emit("record", numbered);
    return numbered;
  }
}
