import { readFileSync } from "node:fs";
import { writeAtomically } from "../files/atomic-write.js";
import { causeOf } from "../files/system-errors.js";
import { AppendFile } from "../logs/append-file.js";
import { Backlog } from "../logs/backlog.js";
import { lastJsonLines } from "../logs/file-tail.js";
import type { Alarm, AlarmEvent, AlarmList } from "./alarm-list.js";

const FORMAT_VERSION = 1;
const KEPT_EVENTS = 2000;
const SAVE_AFTER = 200;

/** Keeps the alarms' events, and the list itself, over a restart. */
export class AlarmHistory {
  readonly backlog = new Backlog<AlarmEvent>(KEPT_EVENTS);
  private readonly events: AppendFile;
  private saving: NodeJS.Timeout | undefined;
  private saved = "[]";

  constructor(
    private readonly list: AlarmList,
    private readonly files: { readonly events: string; readonly list: string },
    private readonly failed: (text: string) => void,
  ) {
    this.events = new AppendFile(files.events, failed);
    for (const { version, time, ...event } of lastJsonLines(files.events, KEPT_EVENTS))
      if (version === FORMAT_VERSION) this.backlog.add({ ...event, time: Date.parse(String(time)) } as AlarmEvent);
    this.restore();
    list.on("event", (event) => {
      this.backlog.add(event);
      this.events.add(
        `${JSON.stringify({ version: FORMAT_VERSION, ...event, time: new Date(event.time).toISOString() })}\n`,
      );
      this.saving ??= setTimeout(() => this.save(), SAVE_AFTER).unref();
    });
  }

  save(): void {
    clearTimeout(this.saving);
    this.saving = undefined;
    this.events.flush();
    const alarms = this.list.all.filter(({ replayed }) => !replayed);
    if (JSON.stringify(alarms) === this.saved) return;
    this.saved = JSON.stringify(alarms);
    try {
      writeAtomically(this.files.list, JSON.stringify({ version: FORMAT_VERSION, alarms }, null, 1));
    } catch (error) {
      this.failed(causeOf(error));
    }
  }

  private restore(): void {
    try {
      const { version, alarms } = JSON.parse(readFileSync(this.files.list, "utf8")) as {
        version: number;
        alarms: Alarm[];
      };
      if (version === FORMAT_VERSION) this.list.restore(alarms);
      this.saved = JSON.stringify(alarms);
    } catch {
      // There has been no alarm yet.
    }
  }
}
