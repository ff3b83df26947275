import { EventEmitter } from "node:events";
import { now } from "../blocks/clock.js";
import { quoted, UnknownNameError } from "../files/diagnostics.js";
import type { Reporter } from "../logs/message-log.js";

export type Severity = "warning" | "critical";

/** One sign that something is wrong. */
export interface Occurrence {
  readonly name: string;
  readonly severity: Severity;
  readonly text: string;
  readonly time: number;
  readonly value?: number;
  /** How far the value is out. The occurrence with the most gives the row its worst value. */
  readonly excess?: number;
  readonly replayed?: boolean;
}

/** A row of the list. It stays until it has both cleared and been acknowledged. */
export interface Alarm {
  readonly key: string;
  readonly name: string;
  readonly replayed: boolean;
  readonly first: number;
  severity: Severity;
  text: string;
  last: number;
  count: number;
  worst: number | null;
  excess: number;
  active: boolean;
  acknowledged: boolean;
  /** Until then it sounds no horn and shows no banner. */
  shelvedUntil: number | null;
}

export interface AlarmEvent {
  readonly event: "raised" | "worsened" | "cleared" | "acknowledged" | "shelved" | "unshelved";
  readonly time: number;
  readonly name: string;
  readonly severity: Severity;
  readonly text: string;
  readonly worst: number | null;
  readonly count: number;
  readonly by?: string;
}

const PLAYBACK = "playback ";

/** The active and latched alarms. However often one occurs, it is one row. */
export class AlarmList extends EventEmitter<{ event: [AlarmEvent] }> {
  private readonly rows = new Map<string, Alarm>();
  /** The rows that have told of clearing once. A value that flaps must not fill the history. */
  private readonly hasCleared = new WeakSet<Alarm>();

  constructor(private readonly reporter: Reporter) {
    super();
  }

  /** The most urgent first. */
  get all(): Alarm[] {
    for (const alarm of this.rows.values())
      if (alarm.shelvedUntil !== null && alarm.shelvedUntil <= now()) this.unshelve(alarm);
    const urgency = ({ shelvedUntil, acknowledged, severity }: Alarm): number =>
      4 * Number(shelvedUntil === null) + 2 * Number(!acknowledged) + Number(severity === "critical");
    return [...this.rows.values()].sort((a, b) => urgency(b) - urgency(a) || b.first - a.first);
  }

  restore(alarms: readonly Alarm[]): void {
    for (const alarm of alarms)
      if (!alarm.acknowledged || alarm.shelvedUntil) this.rows.set(alarm.key, { ...alarm, active: false });
  }

  raise(subject: string, { name, severity, text, time, value, excess = 0, replayed = false }: Occurrence): void {
    const key = replayed ? PLAYBACK + subject : subject;
    const worst = value !== undefined && Number.isFinite(value) ? value : null;
    const alarm = this.rows.get(key);
    if (!alarm) {
      const state = { count: 1, active: true, acknowledged: false, shelvedUntil: null };
      const raised = { key, name, replayed, first: time, last: time, severity, text, worst, excess, ...state };
      this.rows.set(key, raised);
      this.tell("raised", raised);
      return;
    }
    const hasWorsened = severity === "critical" && alarm.severity === "warning";
    if (hasWorsened || (severity === alarm.severity && excess >= alarm.excess))
      Object.assign(alarm, { severity, text, worst, excess });
    if (hasWorsened || !alarm.active) alarm.acknowledged = false;
    alarm.active = true;
    alarm.last = time;
    alarm.count++;
    if (hasWorsened) this.tell("worsened", alarm);
  }

  clear(subject: string, replayed = false): void {
    const alarm = this.rows.get(replayed ? PLAYBACK + subject : subject);
    if (!alarm?.active) return;
    alarm.active = false;
    if (!this.hasCleared.has(alarm) || alarm.acknowledged) this.tell("cleared", alarm);
    this.hasCleared.add(alarm);
    this.retire(alarm);
  }

  /** Clears the alarms of a kind that nothing watches any more. */
  clearOthers(prefix: string, isWatched: (key: string) => boolean): void {
    for (const key of this.rows.keys()) if (key.startsWith(prefix) && !isWatched(key)) this.clear(key);
  }

  forgetPlayback(): void {
    for (const { key, replayed } of this.rows.values()) if (replayed) this.rows.delete(key);
  }

  acknowledge(keys: readonly string[], by: string): void {
    for (const alarm of keys.map((key) => this.require(key))) {
      if (alarm.acknowledged) continue;
      alarm.acknowledged = true;
      this.tell("acknowledged", alarm, by);
      this.retire(alarm);
    }
  }

  /** No minutes take it off the shelf. */
  shelve(key: string, minutes: number, by: string): void {
    const alarm = this.require(key);
    if (minutes === 0) {
      this.unshelve(alarm, by);
      return;
    }
    alarm.shelvedUntil = now() + 60_000 * minutes;
    this.tell("shelved", alarm, by);
  }

  private unshelve(alarm: Alarm, by?: string): void {
    alarm.shelvedUntil = null;
    if (alarm.active) alarm.acknowledged = false;
    this.tell("unshelved", alarm, by);
    this.retire(alarm);
  }

  private retire({ key, active, acknowledged, shelvedUntil }: Alarm): void {
    if (!active && acknowledged && shelvedUntil === null) this.rows.delete(key);
  }

  private require(key: string): Alarm {
    const alarm = this.rows.get(key);
    if (alarm) return alarm;
    throw new UnknownNameError(`there is no alarm ${quoted(key)} in the list`);
  }

  private tell(event: AlarmEvent["event"], { name, severity, text, worst, count, replayed }: Alarm, by?: string): void {
    if (replayed) return;
    this.emit("event", { event, time: now(), name, severity, text, worst, count, by });
    if (event === "raised" || event === "worsened") {
      const value = worst === null ? "" : ` (${Number(worst.toPrecision(7))})`;
      this.reporter.post(severity === "critical" ? "error" : "warning", "Alarm", `${name}: ${text}${value}`);
    } else {
      this.reporter.post("info", "Alarm", `${name}: ${event}${by ? ` by ${by}` : ""}`);
    }
  }
}
