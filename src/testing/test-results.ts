import { z } from "zod";
import { now } from "../blocks/clock.js";
import type { CommandRecord } from "../commands/command-record.js";

export const TEST_EVENT = z.discriminatedUnion("event", [
  z.object({
    event: z.literal("case"),
    name: z.string(),
    doc: z.string().optional(),
    isTopLevel: z.boolean().optional(),
  }),
  z.object({ event: z.literal("step"), name: z.string() }),
  z.object({ event: z.literal("stepEnd") }),
  z.object({ event: z.literal("skip"), reason: z.string() }),
  z.object({ event: z.literal("exit"), status: z.number() }),
  z.object({
    event: z.literal("check"),
    name: z.string(),
    expected: z.string(),
    seen: z.string(),
    passed: z.boolean(),
    seconds: z.number().nullable(),
  }),
]);
export type TestEvent = z.output<typeof TEST_EVENT>;

export type Happening =
  | Extract<TestEvent, { event: "check" }>
  | { readonly event: "command"; readonly record: CommandRecord }
  | { readonly event: "output" | "message" | "fault"; readonly text: string };

export interface Step {
  /** Empty for what happens outside any step. */
  readonly name: string;
  readonly entries: (Happening & { readonly time: number })[];
  failed: boolean;
}

export interface TestCase {
  readonly script: string;
  readonly name: string;
  readonly doc: string;
  readonly isTopLevel: boolean;
  readonly started: number;
  ended: number;
  readonly steps: Step[];
  /** The first thing that went wrong. */
  failure?: { readonly summary: string; details: string; readonly isCheck: boolean };
  skipped?: string;
}

export type Verdict = "passed" | "failed" | "skipped";

export function verdictOf({ failure, skipped }: TestCase): Verdict {
  return failure ? "failed" : skipped === undefined ? "passed" : "skipped";
}

export function secondsOf({ started, ended }: TestCase): number {
  return (ended - started) / 1000;
}

/** Printing and messages past this many entries in one step are left out; checks and commands never are. */
const MOST_REMARKS = 2000;

/** Gathers what happens during a run into cases and steps. */
export class TestResults {
  readonly cases: TestCase[] = [];
  script = "";
  private current: TestCase | undefined;
  private openSteps: string[] = [];

  constructor(private readonly concluded: (finished: TestCase) => void) {}

  take(event: TestEvent): void {
    if (event.event === "case") {
      this.begin(event.name, event.doc, event.isTopLevel);
    } else if (event.event === "check") {
      this.add(event);
      if (!event.passed) this.fail(`${event.name}: expected ${event.expected}, saw ${event.seen}`, "", true);
    } else if (event.event === "exit") {
      this.fail(`the script exited with status ${event.status}`, "");
    } else if (event.event === "skip") {
      if (this.current) this.current.skipped = event.reason;
    } else {
      if (event.event === "step") this.openSteps.push(event.name);
      else this.openSteps.pop();
      this.current?.steps.push({ name: this.openSteps.join(" / "), entries: [], failed: false });
    }
  }

  begin(name: string, doc = "", isTopLevel = false): void {
    this.end(true);
    this.openSteps = [];
    const steps = [{ name: "", entries: [], failed: false }];
    this.current = { script: this.script, name, doc, isTopLevel, started: now(), ended: now(), steps };
  }

  add(happening: Happening): void {
    const entries = this.current?.steps.at(-1)?.entries;
    const isRemark = happening.event === "output" || happening.event === "message";
    if (entries && !(isRemark && entries.length > MOST_REMARKS)) entries.push({ ...happening, time: now() });
  }

  hasFailure(script: string): boolean {
    return [...this.cases, this.current].some((one) => one?.script === script && one.failure);
  }

  /** A failed check fails its case even when the script catches the exception. */
  fail(summary: string, details: string, isCheck = false): void {
    const step = this.current?.steps.at(-1);
    if (!this.current || !step) return;
    step.failed = true;
    if (details) this.add({ event: "fault", text: details });
    this.current.failure ??= { summary, details: "", isCheck };
    this.current.failure.details += details;
  }

  /** `hasSequel` tells that another case follows, so a top level that only defined it is no test of its own. */
  end(hasSequel = false): void {
    const finished = this.current;
    this.current = undefined;
    if (!finished) return;
    const didSomething = finished.steps.some(({ entries }) =>
      entries.some(({ event }) => event === "check" || event === "command"),
    );
    if (finished.isTopLevel && hasSequel && !didSomething && verdictOf(finished) === "passed") return;
    finished.ended = now();
    this.cases.push(finished);
    this.concluded(finished);
  }
}
