import { z } from "zod";
import type { Catalog } from "../blocks/catalog.js";
import { BINARY_COMMAND_BLOCKS } from "../blocks/system-blocks.js";
import { bindArguments } from "../commands/argument-values.js";
import type { Batches } from "../commands/batches.js";
import type { CommandDefinition } from "../commands/command-definition.js";
import type { CommandRecord } from "../commands/command-record.js";
import { type Commander, type Interpreter, type Job, jobOf } from "../commands/commander.js";
import type { CommandDictionary } from "../commands/dictionary.js";
import type { Dialogs } from "../dialogs/dialogs.js";
import { formatPlace, InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { Reporter } from "../logs/message-log.js";
import type { Fault } from "./inventory.js";
import type { ScriptHost } from "./script-host.js";
import { type Services, service } from "./service.js";

export const CALLER = z.object({
  name: z.string(),
  job: z.number().nullish(),
  automatic: z.boolean(),
  replayed: z.boolean().optional(),
  recovering: z.boolean(),
});
type Caller = z.output<typeof CALLER>;

export interface ScriptCommandParts {
  readonly commander: Commander;
  readonly dictionary: CommandDictionary;
  readonly batches: Batches;
  readonly catalog: Catalog;
  readonly dialogs: Dialogs;
  readonly reporter: Reporter;
  resolve(path: string): string;
}

/** A host that takes up a command later than this drops it: the operator has moved on. */
const FRESH_FOR = 5000;
const AFTER_RESTART = "Python was restarted, and scripts do not repeat what they did when first loaded";

/** Gives command texts to Python, and takes the commands that scripts send. */
export class ScriptCommands implements Interpreter {
  private readonly jobs = new Map<number, Job>();
  private nextJob = 1;

  constructor(
    private readonly host: ScriptHost,
    private readonly parts: ScriptCommandParts,
  ) {
    host.provide(this.services());
  }

  get isRunning(): boolean {
    return this.host.isRunning;
  }

  async runCommand(job: Job): Promise<void> {
    if (this.host.status.state === "hung") throw new InputError("Python does not answer");
    const number = this.nextJob++;
    this.jobs.set(number, job);
    try {
      const request = { text: job.text, job: number, sender: job.sender.name, deadline: Date.now() + FRESH_FOR };
      const { fault } = await this.host.call<{ fault: Fault | null }>("command", request);
      if (fault) throw new InputError(fault.summary);
    } finally {
      this.jobs.delete(number);
    }
  }

  private services(): Services {
    const { commander, dictionary, batches, catalog } = this.parts;
    return {
      sendCommand: service({ caller: CALLER, channel: z.number(), bytes: z.string() }, ({ caller, channel, bytes }) => {
        const job = this.jobFor(caller, `GseosCmd.send(${channel}, ...)`);
        return this.heldAfterRestart(caller, job) ?? commander.send(job, { channel, bytes: Buffer.from(bytes, "hex") });
      }),
      invokeCommand: service(
        {
          caller: CALLER,
          mnemonic: z.string(),
          positional: z.array(z.string()),
          named: z.record(z.string(), z.string()),
          confirmed: z.boolean(),
          asks: z.boolean(),
        },
        async ({ caller, mnemonic, confirmed, asks, ...given }, withdrawn) => {
          const base = this.jobFor(caller, mnemonic);
          const sender = { ...base.sender, confirmed: base.sender.confirmed || confirmed };
          const job = { ...base, sender, withdrawn };
          const command = dictionary.require(mnemonic);
          const values = bindArguments(command, given);
          return (
            this.heldAfterRestart(caller, job) ??
            commander.invoke(job, command, asks ? await this.askFor(command, values, withdrawn) : values)
          );
        },
      ),
      commandRoom: () =>
        Math.max(
          ...BINARY_COMMAND_BLOCKS.flatMap(
            (name) => catalog.get(name)?.definition.items.map(({ count }) => count) ?? [],
          ),
        ),
      rangeCheck: service({ enabled: z.boolean().optional() }, ({ enabled }) => {
        commander.checkRanges = enabled ?? commander.checkRanges;
        if (enabled !== undefined)
          this.parts.reporter.post("warning", "Command", `Range checks are ${enabled ? "on" : "off"}`);
        return commander.checkRanges;
      }),
      startBatch: service({ caller: CALLER, file: z.string() }, ({ caller, file }) => this.startBatch(caller, file)),
      stopBatches: () => batches.stop(),
    };
  }

  private jobFor({ job, name, automatic, replayed }: Caller, text: string): Job {
    return this.jobs.get(job ?? 0) ?? jobOf({ name, automatic, replayed }, text);
  }

  private heldAfterRestart({ recovering }: Caller, job: Job): CommandRecord | undefined {
    return recovering ? this.parts.commander.record(job, { outcome: "held", reason: AFTER_RESTART }) : undefined;
  }

  private startBatch(caller: Caller, file: string): void {
    const job = this.jobFor(caller, `GseosCmd.batchstart(${JSON.stringify(file)})`);
    if (this.heldAfterRestart(caller, job)) return;
    try {
      this.parts.batches.start(this.parts.resolve(file), job.sender);
    } catch (error) {
      const place = error instanceof InputError && error.place ? `${formatPlace(error.place)}: ` : "";
      this.parts.commander.record(job, { outcome: "failed", reason: place + causeOf(error) });
    }
  }

  private async askFor(
    command: CommandDefinition,
    values: readonly (string | undefined)[],
    withdrawn: AbortSignal,
  ): Promise<(string | undefined)[]> {
    const filled = [...values];
    for (const [index, { name, enums }] of command.arguments.entries()) {
      if (filled[index] !== undefined) continue;
      const text = enums.length > 0 ? `${name} (${enums.map((option) => option.name).join(", ")})` : name;
      const request = { kind: "input", title: command.mnemonic, text, buttons: ["OK", "Cancel"], modal: true } as const;
      const { button, value } = await this.parts.dialogs.ask(request, withdrawn);
      if (button !== "OK") break;
      filled[index] = value?.trim();
    }
    return filled;
  }
}
