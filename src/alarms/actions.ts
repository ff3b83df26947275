import { setTimeout as sleep } from "node:timers/promises";
import { type Commander, jobOf } from "../commands/commander.js";
import { causeOf } from "../files/system-errors.js";
import type { LogFiles } from "../logs/log-files.js";
import type { Reporter } from "../logs/message-log.js";
import { Quota, sendMail } from "./mail.js";
import type { Action, MonitorDefinition } from "./monitor-definition.js";

export interface ActionParts {
  readonly commander: Commander;
  readonly logs: LogFiles;
  readonly reporter: Reporter;
  readonly projectTitle: string;
}

export interface Firing {
  readonly value: string;
  readonly time: number;
  readonly replayed: boolean;
}

const MOST_PER_SECOND = 20;
const MOST_UNFINISHED = 20;
const LONGEST_WAIT_FOR_ORDER = 250;

/** A Python call may send commands too, so it gives the commands and calls written before it a moment to finish. */
export function runActions(runners: readonly ActionRunner[], firing: Firing): void {
  const earlier: Promise<void>[] = [];
  for (const runner of runners) {
    const { kind } = runner.action;
    const isAfterOthers = kind === "python" && earlier.length > 0;
    const turn = () => Promise.race([Promise.all(earlier), sleep(LONGEST_WAIT_FOR_ORDER)]);
    const running = runner.run(firing, isAfterOthers ? turn : undefined);
    if (running && (kind === "python" || kind === "command")) earlier.push(running);
  }
}

/** One action of one monitor. It never makes the data wait, and its failure is its own. */
export class ActionRunner {
  readonly unfinished = new Set<Promise<void>>();
  private readonly pace = new Quota(MOST_PER_SECOND, 1000);
  private readonly mails: Quota | undefined;

  constructor(
    readonly action: Action,
    private readonly monitor: MonitorDefinition,
    private readonly parts: ActionParts,
  ) {
    this.mails = action.kind === "email" ? new Quota(action.quota, action.quotaPeriod) : undefined;
  }

  run(firing: Firing, turn?: () => Promise<unknown>): Promise<void> | undefined {
    if (this.unfinished.size >= MOST_UNFINISHED || !this.pace.take()) {
      this.complain("warning", "was left out, as the monitor fires too fast for it");
      return undefined;
    }
    const running = (turn ? turn().then(() => this.perform(firing)) : this.perform(firing))
      .catch((error: unknown) => this.complain("error", `failed: ${causeOf(error)}`))
      .finally(() => this.unfinished.delete(running));
    this.unfinished.add(running);
    return running;
  }

  private async perform({ value, time, replayed }: Firing): Promise<void> {
    const { action, monitor } = this;
    const { commander, logs, reporter, projectTitle } = this.parts;
    const heading = `${replayed ? "(playback) " : ""}${monitor.name}: ${monitor.item} = ${value}.`;
    const when = new Date(time).toISOString();
    // Whoever wrote a critical command into a monitor has confirmed it: nobody may be there when it fires.
    const sender = { name: `Alarm ${monitor.name}`, confirmed: true, replayed };
    switch (action.kind) {
      case "message":
        return reporter.post(
          monitor.severity === "critical" ? "error" : "warning",
          "Monitor",
          `${heading} ${action.text}`,
        );
      case "log":
        return logs.add(action.file, { text: `${when} ${heading} ${action.text}\n` });
      case "command":
        return void (await commander.execute(jobOf(sender, action.command)));
      case "python":
        return commander.interpreter?.runCommand(jobOf(sender, action.call));
      case "email": {
        if (replayed && !commander.duringPlayback)
          return this.complain("warning", "was held: a recording is being played back");
        if (!this.mails?.take()) return this.complain("warning", "was left out, as its quota is used up");
        const facts = `${projectTitle}, ${when}\n${heading}\nCondition: ${monitor.conditionText}`;
        return sendMail(action, action.subject || `${projectTitle}: ${monitor.name}`, `${facts}\n\n${action.body}\n`);
      }
    }
  }

  private complain(level: "warning" | "error", what: string): void {
    const { monitor, action } = this;
    const text = `${monitor.name}: its ${action.kind} action ${what}`;
    this.parts.reporter.postSparingly(
      `${monitor.name} ${monitor.actions.indexOf(action)} ${level}`,
      level,
      "Monitor",
      () => text,
    );
  }
}
