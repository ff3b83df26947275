import type { Origin } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { RECORDER } from "../blocks/data-sources.js";
import type { Dialogs } from "../dialogs/dialogs.js";
import { InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { Reporter } from "../logs/message-log.js";
import type { BinaryCommand } from "./command-blocks.js";
import { type CommandCall, callText, parseCall } from "./command-call.js";
import { type CommandDefinition, LONGEST_COMMAND } from "./command-definition.js";
import type { CommandHistory } from "./command-history.js";
import type { CommandRecord } from "./command-record.js";
import type { CommandSettings } from "./command-settings.js";
import type { CommandDictionary } from "./dictionary.js";
import { encodeCommand } from "./encode-command.js";
import { Turns } from "./turns.js";
import type { Uplink } from "./uplink.js";

export interface Sender {
  readonly name: string;
  /** It has already agreed to a critical command. */
  readonly confirmed?: boolean;
  /** It cannot answer a dialog, so a critical command that is not confirmed fails at once. */
  readonly unasked?: boolean;
  /** It acts by itself on what it sees, so it is held back while that is a playback. */
  readonly automatic?: boolean;
  /** It acts on a played-back block. */
  readonly replayed?: boolean;
}

/** One command text being carried out, or one call from a script. */
export interface Job {
  readonly sender: Sender;
  readonly text: string;
  readonly records: CommandRecord[];
  /** The links that carried the text. */
  forwardedOn?: readonly string[];
  /** The link that it came by. */
  readonly from?: Origin;
  /** Its block is already in the block manager. */
  readonly announced?: boolean;
  /** Its sender no longer waits, so a question about it is taken back. */
  readonly withdrawn?: AbortSignal;
}

/** Runs the command texts that are more than a plain call. */
export interface Interpreter {
  readonly isRunning: boolean;
  /** Rejects with the reason. */
  runCommand(job: Job): Promise<void>;
}

export interface CommanderParts {
  readonly settings: CommandSettings;
  readonly dictionary: CommandDictionary;
  readonly history: CommandHistory;
  readonly uplink: Uplink;
  readonly manager: BlockManager;
  readonly dialogs: Dialogs;
  readonly reporter: Reporter;
}

export const LONGEST_TEXT = 4096;
/** A script that runs this long is entered in the history before it ends. */
const SLOW = 1000;

export function jobOf(sender: Sender, text: string): Job {
  return { sender, text, records: [] };
}

/** Every command passes through here once, and leaves a record. Nothing is queued for a link or tried again. */
export class Commander {
  interpreter: Interpreter | undefined;
  checkRanges = true;
  duringPlayback: boolean;
  /** A recording holds a command in several blocks. With `duringPlayback`, only this one is obeyed. */
  obeyedInPlayback = "BINCOMMAND";
  /** The command texts that have not yet ended. */
  readonly underWay = new Set<Promise<CommandRecord>>();
  private readonly turns = new Turns();

  constructor(private readonly parts: CommanderParts) {
    this.duringPlayback = parts.settings.duringPlayback;
  }

  /** Carries out a command text. A failure is an outcome, not an exception. */
  execute(job: Job): Promise<CommandRecord> {
    const execution = this.attempt(job).finally(() => this.underWay.delete(execution));
    this.underWay.add(execution);
    return execution;
  }

  private async attempt(job: Job): Promise<CommandRecord> {
    try {
      if (job.text.length > LONGEST_TEXT) throw new InputError(`a command has at most ${LONGEST_TEXT} characters`);
      if (job.text.trim() === "" || job.text.includes("\0")) throw new InputError("this is not a command");
      if (this.isHeld(job)) return this.hold(job);
      const call = this.plainCall(job.text);
      const command = call && this.encode(call.command, call.values);
      if (call && this.needsConfirmation(call.command, job.sender)) await this.confirm(job);
      return await this.turns.take(() => this.carryOut(job, command));
    } catch (error) {
      // A script that fails because its command did has said all there is to say.
      const last = job.records.at(-1);
      if (last?.reason && causeOf(error).endsWith(last.reason)) return last;
      return this.record(job, { outcome: "failed", reason: causeOf(error) });
    }
  }

  /** Sends a command of the dictionary for a script. Throws when the values are wrong. */
  async invoke(
    job: Job,
    definition: CommandDefinition,
    values: readonly (string | undefined)[],
  ): Promise<CommandRecord> {
    const call = { ...job, text: callText(definition, values) };
    let command: BinaryCommand;
    try {
      command = this.encode(definition, values);
    } catch (error) {
      this.record(call, { outcome: "failed", reason: causeOf(error) });
      throw error;
    }
    if (this.isHeld(job)) return this.hold(call);
    try {
      if (this.needsConfirmation(definition, job.sender)) await this.confirm(call);
    } catch (error) {
      return this.record(call, { outcome: "failed", reason: causeOf(error) });
    }
    return job.announced ? this.send(call, command) : this.carryOut(call, command);
  }

  /** `block` is the origin of a command block that is already in the block manager. */
  send(job: Job, command: BinaryCommand, block?: Origin): CommandRecord {
    const { uplink } = this.parts;
    const { channel } = command;
    if (command.bytes.length > LONGEST_COMMAND)
      return this.record(job, { outcome: "failed", reason: `a command has at most ${LONGEST_COMMAND} bytes` });
    const bytes = Buffer.from(command.bytes).toString("hex");
    if (this.isHeld(job)) return this.hold(job, { channel, bytes });
    const time = now();
    const { links, failure } = uplink.transmitBinary(command, job.forwardedOn ?? [], block?.remote ? block : undefined);
    const isAnnounced = !!block || ((links.length > 0 || !failure) && uplink.announceBinary(command, time));
    const reason =
      failure ?? (links.length > 0 || isAnnounced ? undefined : "it has no link, and is too large for BINCOMMAND");
    const outcome = links.length > 0 ? "sent" : reason ? "failed" : "done";
    return this.record(job, { outcome, reason, channel, bytes, links }, time);
  }

  /** The call that a text makes, if the engine can carry it out alone. */
  plainCall(text: string): CommandCall | undefined {
    const call = parseCall(text, this.parts.dictionary);
    return call?.hasUnknownName && this.interpreter?.isRunning ? undefined : call;
  }

  encode(definition: CommandDefinition, values: readonly (string | undefined)[]): BinaryCommand {
    return { channel: definition.channel, bytes: encodeCommand(definition, values, this.checkRanges) };
  }

  needsConfirmation({ critical }: CommandDefinition, sender: Sender): boolean {
    return critical && this.parts.settings.confirmCritical && !sender.confirmed;
  }

  /** Enters a command in the history, and tells the operator if anything kept it from a link. */
  record(job: Job, result: Omit<CommandRecord, "time" | "sender" | "text">, time?: number): CommandRecord {
    const text = job.text.slice(0, LONGEST_TEXT);
    const record = this.parts.history.add({ sender: job.sender.name, text, ...result }, time);
    job.records.push(record);
    const { reporter } = this.parts;
    if (result.outcome === "held") {
      reporter.postSparingly(`held ${result.reason}`, "warning", "Command", () => `${text} was held: ${result.reason}`);
    } else if (result.reason) {
      reporter.post(
        "error",
        "Command",
        `${text} ${result.outcome === "sent" ? "was sent, but" : "failed:"} ${result.reason}`,
      );
    }
    return record;
  }

  private async carryOut(job: Job, command: BinaryCommand | undefined): Promise<CommandRecord> {
    const { uplink } = this.parts;
    const forwarded = uplink.forwardsText && !job.from ? this.forward(job) : undefined;
    if (forwarded?.outcome === "failed") return forwarded;
    if (!job.announced) uplink.announceText(job.text, now());
    const announced = { ...job, announced: true };
    if (!forwarded) return command ? this.send(announced, command) : this.interpret(announced);
    // The other station carries it out; this one may lack the scripts or the links that it needs.
    if (command) this.send(announced, command);
    else if (this.interpreter?.isRunning) await this.interpreter.runCommand(announced).catch(() => {});
    return forwarded;
  }

  private forward(job: Job): CommandRecord {
    const { links, failure } = this.parts.uplink.transmitText(job.text);
    job.forwardedOn = links;
    return this.record(job, { outcome: links.length > 0 ? "sent" : "failed", reason: failure, links });
  }

  private async interpret(job: Job): Promise<CommandRecord> {
    if (!this.interpreter) throw new InputError("it is not a command of the dictionary");
    const slow = setTimeout(() => job.records.length === 0 && this.record(job, { outcome: "started" }), SLOW);
    try {
      await this.interpreter.runCommand(job);
    } finally {
      clearTimeout(slow);
    }
    const last = job.records.at(-1);
    return last && last.outcome !== "started" ? last : this.record(job, { outcome: "done" });
  }

  private isHeld({ sender }: Job): boolean {
    const isPlayback = sender.replayed || (sender.automatic && this.parts.manager.sources.active === RECORDER);
    return !!isPlayback && !this.duringPlayback;
  }

  private hold(job: Job, details: Pick<CommandRecord, "channel" | "bytes"> = {}): CommandRecord {
    return this.record(job, { outcome: "held", reason: "a recording is being played back", ...details });
  }

  private async confirm({ sender, text, withdrawn }: Job): Promise<void> {
    const question = `${sender.name} wants to send the critical command\n\n${text}`;
    if (sender.unasked || !(await this.parts.dialogs.confirm("Critical command", question, withdrawn)))
      throw new InputError("it is critical and was not confirmed");
  }
}
