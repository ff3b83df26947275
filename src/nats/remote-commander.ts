import type { Origin } from "../blocks/block.js";
import { now } from "../blocks/clock.js";
import { RECORDER } from "../blocks/data-sources.js";
import type { BinaryCommand } from "../commands/command-blocks.js";
import { callText } from "../commands/command-call.js";
import type { CommandDefinition } from "../commands/command-definition.js";
import type { CommandRecord } from "../commands/command-record.js";
import { Commander, type CommanderParts, type Job, LONGEST_TEXT } from "../commands/commander.js";
import { causeOf } from "../files/system-errors.js";
import type { CommandCourier, Order } from "./command-courier.js";
import { NATS } from "./nats-settings.js";

export interface RemoteParts extends CommanderParts {
  readonly courier: Pick<CommandCourier, "deliver">;
  /** Whether texts that are more than a plain call run here, so that only the commands that they send travel. */
  readonly hasScripts: boolean;
  isCatchingUp(): boolean;
}

/** The commander of a station with no hardware. Each record has the outcome that the owner reported. */
export class RemoteCommander extends Commander {
  constructor(private readonly remote: RemoteParts) {
    super(remote);
  }

  override execute(job: Job): Promise<CommandRecord> {
    if (job.from) return this.passOn(job);
    if (job.text.length > LONGEST_TEXT || job.text.trim() === "") return super.execute(job);
    try {
      const call = this.plainCall(job.text);
      if (call) this.encode(call.command, call.values);
      return call || !this.remote.hasScripts ? this.passOn(job, call?.command) : super.execute(job);
    } catch (error) {
      return Promise.resolve(this.record(job, { outcome: "failed", reason: causeOf(error) }));
    }
  }

  override async invoke(
    job: Job,
    definition: CommandDefinition,
    values: readonly (string | undefined)[],
  ): Promise<CommandRecord> {
    const call = { ...job, text: callText(definition, values) };
    try {
      this.encode(definition, values);
    } catch (error) {
      this.record(call, { outcome: "failed", reason: causeOf(error) });
      throw error;
    }
    return this.passOn(call, definition);
  }

  /** The outcome takes a round trip, so the record says `started`, and gives the true one when it is awaited. */
  override send(job: Job, { channel, bytes }: BinaryCommand, _block?: Origin): CommandRecord {
    const outcome = this.passOn(job, undefined, { channel, bytes: Buffer.from(bytes).toString("hex") });
    return Object.assign(outcome, {
      time: now(),
      sender: job.sender.name,
      text: job.text,
      outcome: "started" as const,
    });
  }

  private passOn(job: Job, definition?: CommandDefinition, binary?: Order["binary"]): Promise<CommandRecord> {
    const passing = this.travel(job, definition, binary).finally(() => this.underWay.delete(passing));
    this.underWay.add(passing);
    return passing;
  }

  private async travel(
    job: Job,
    definition: CommandDefinition | undefined,
    binary: Order["binary"],
  ): Promise<CommandRecord> {
    const { courier, dialogs, uplink } = this.remote;
    const { sender } = job;
    const text = job.text.slice(0, LONGEST_TEXT);
    if (job.from) return this.record(job, { outcome: "failed", reason: "a command from a link is not passed on" });
    const reason = this.reasonToHold(job);
    if (reason) return this.record(job, { outcome: "held", reason });
    const asks = !!definition && this.needsConfirmation(definition, sender);
    const question = `${sender.name} wants to send the critical command\n\n${text}`;
    if (asks && (sender.unasked || !(await dialogs.confirm("Critical command", question, job.withdrawn))))
      return this.record(job, { outcome: "failed", reason: "it is critical and was not confirmed" });
    if (!job.announced && !binary) uplink.announceText(text, now());
    const confirmed = asks || !!sender.confirmed;
    // The owner's time is the one that its telemetry is stamped by, which a script that waits for an echo relies on.
    const { time, ...result } = await courier.deliver({ sender: sender.name, confirmed, text, binary });
    return this.record(job, { ...result, links: result.outcome === "failed" ? [] : [NATS] }, time);
  }

  private reasonToHold({ sender }: Job): string | undefined {
    const { manager, isCatchingUp } = this.remote;
    const isPlayback = sender.replayed || (sender.automatic && manager.sources.active === RECORDER);
    if (isPlayback) return this.duringPlayback ? undefined : "a recording is being played back";
    return sender.automatic && isCatchingUp() ? "this station is catching up on old blocks" : undefined;
  }
}
