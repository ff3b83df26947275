import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { now } from "../blocks/clock.js";
import type { Dialogs } from "../dialogs/dialogs.js";
import { ConflictError, Diagnostics, InputError } from "../files/diagnostics.js";
import { readSource } from "../files/source-text.js";
import type { Reporter } from "../logs/message-log.js";
import { type BatchLine, parseBatchFile } from "./batch-file.js";
import type { CommandSettings } from "./command-settings.js";
import { type Commander, jobOf, type Sender } from "./commander.js";

export interface BatchStatus {
  readonly file: string;
  readonly done: number;
  readonly total: number;
  readonly next: { readonly line: number; readonly command: string; readonly due: number } | null;
}

interface Run {
  status: BatchStatus;
  readonly stop: AbortController;
  ended?: Promise<boolean>;
}

/** An untagged command that is sent this much after the schedule starts the schedule anew. */
const SLACK = 250;

/** Runs batch files. A command that fails ends its batch, as those after it count on it. */
export class Batches {
  private readonly runs = new Map<string, Run>();

  constructor(
    private readonly commander: Commander,
    private readonly settings: CommandSettings,
    private readonly dialogs: Dialogs,
    private readonly reporter: Reporter,
  ) {}

  get running(): BatchStatus[] {
    return [...this.runs.values()].map(({ status }) => status);
  }

  /** Throws, and sends nothing, when any line is wrong. */
  start(file: string, sender: Sender): void {
    if (this.runs.has(file)) throw new ConflictError(`${basename(file)} is already running`);
    const diagnostics = new Diagnostics();
    const lines = parseBatchFile(readSource(file), diagnostics);
    const critical = lines.filter(({ command, place }) =>
      diagnostics.attempt(place, () => this.isCritical(command, sender)),
    );
    const [fault] = diagnostics.all;
    if (fault) throw new InputError(fault.message, fault);
    const run: Run = { status: { file, done: 0, total: lines.length, next: null }, stop: new AbortController() };
    this.runs.set(file, run);
    run.ended = this.run(run, lines, critical, sender);
  }

  /** Stops one batch, or all. */
  stop(file?: string): void {
    const runs = [...this.runs].filter(([path]) => file === undefined || path === file);
    if (runs.length === 0) throw new ConflictError("no batch is running");
    for (const [path, run] of runs) {
      this.runs.delete(path);
      run.stop.abort();
    }
  }

  /** Resolves once none is running, with whether all those that were reached their end. */
  async finished(): Promise<boolean> {
    let complete = true;
    for (const run of this.runs.values()) complete = (await run.ended) !== false && complete;
    return complete;
  }

  private isCritical(text: string, sender: Sender): boolean {
    const call = this.commander.plainCall(text);
    if (!call) return false;
    this.commander.encode(call.command, call.values);
    return this.commander.needsConfirmation(call.command, sender);
  }

  private async run(
    run: Run,
    lines: readonly BatchLine[],
    critical: readonly BatchLine[],
    by: Sender,
  ): Promise<boolean> {
    const { file } = run.status;
    const name = basename(file);
    const list = [...new Set(critical.map(({ command }) => command))].join("\n");
    this.reporter.post("info", "Batch", `${name} started by ${by.name}`);
    const agreed =
      critical.length === 0 ||
      (await this.dialogs.confirm("Critical commands", `${name} holds\n\n${list}`, run.stop.signal));
    const senderOf = (line: BatchLine): Sender => ({
      name: `${name}:${line.place.line} (${by.name})`,
      confirmed: by.confirmed || critical.includes(line),
      replayed: by.replayed,
    });
    const fault = agreed ? await this.follow(run, lines, senderOf) : "its critical commands were not confirmed";
    if (this.runs.get(file) === run) this.runs.delete(file);
    const { done, total } = run.status;
    if (fault) this.reporter.post("error", "Batch", `${name} ended after ${done} of ${total} commands: ${fault}`);
    else
      this.reporter.post(
        "info",
        "Batch",
        done < total ? `${name} stopped after ${done} of ${total} commands` : `${name} is done`,
      );
    return !fault;
  }

  /** Gives the fault that ended the batch, if one did. */
  private async follow(
    run: Run,
    lines: readonly BatchLine[],
    senderOf: (line: BatchLine) => Sender,
  ): Promise<string | undefined> {
    const { signal } = run.stop;
    let due = now();
    for (const [index, line] of lines.entries()) {
      const isTagged = line.at !== undefined || line.delay !== undefined;
      due = line.at ?? due + (line.delay ?? 0);
      if (!isTagged && now() - due > SLACK) due = now();
      run.status = { ...run.status, next: { line: line.place.line, command: line.command, due } };
      // Every command yields once, so that a long batch cannot shut out the order to stop it.
      do await sleep(Math.max(0, Math.min(due - now(), 1000)), undefined, { signal }).catch(() => {});
      while (now() < due && !signal.aborted);
      if (signal.aborted) return undefined;

      const job = jobOf(senderOf(line), line.command);
      const lateness = now() - due;
      // Timers are a little late by nature, which a MaxDelay of 0 cannot mean to forbid.
      if (isTagged && lateness > Math.max(this.settings.maxDelay, SLACK) && !this.settings.sendLate) {
        this.commander.record(job, { outcome: "held", reason: `it is ${(lateness / 1000).toFixed(1)} s late` });
      } else if ((await this.commander.execute(job)).outcome === "failed") {
        return `line ${line.place.line} failed`;
      }
      run.status = { ...run.status, done: index + 1 };
    }
    return undefined;
  }
}
