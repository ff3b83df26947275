import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Msg } from "@nats-io/transport-node";
import type { Commander, Job } from "../commands/commander.js";
import { causeOf } from "../files/system-errors.js";
import type { Session } from "./broker.js";
import { ANSWER_WITHIN, COMMAND_REQUEST, type CommandRequest, type CommandResult, parsed } from "./command-messages.js";
import { NATS } from "./nats-settings.js";
import { subjectsOf } from "./subjects.js";

const MOST_TICKETS = 1000;
const ORIGIN = { name: NATS, remote: true };

/** Takes other stations' commands, at the station that owns the hardware. */
export class CommandDesk {
  isClosed = false;
  private readonly owner = randomUUID();
  /** When each was given out, on the monotonic clock. */
  private readonly tickets = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly takesPython: boolean,
    private readonly commander: Commander,
  ) {}

  /** Serves until the session ends. Throws if the broker does not let it. */
  async serve({ connection }: Session, isWorking: () => void): Promise<void> {
    const subjects = subjectsOf(this.name);
    const answering = (subject: string, answer: (message: Msg) => Promise<object> | object) =>
      connection.subscribe(subject, {
        callback(error, message) {
          if (error) return;
          Promise.resolve(answer(message))
            .then((reply) => message.respond(JSON.stringify({ version: 1, ...reply })))
            // Without a connection there is nobody to tell. The sender knows that no answer came.
            .catch(() => {});
        },
      });
    const subscriptions = [
      answering(subjects.command(this.owner), ({ data }) => this.take(parsed(COMMAND_REQUEST, data))),
      answering(subjects.ticket, () => ({ owner: this.owner, ticket: this.newTicket() })),
    ];
    try {
      await connection.flush();
      if (!subscriptions.some((subscription) => subscription.isClosed())) isWorking();
      throw (await Promise.race(subscriptions.map(({ closed }) => closed))) ?? new Error("the broker has ended it");
    } finally {
      for (const subscription of subscriptions) subscription.unsubscribe();
    }
  }

  private newTicket(): string {
    const ticket = randomUUID();
    this.tickets.set(ticket, performance.now());
    if (this.tickets.size > MOST_TICKETS) this.tickets.delete(this.tickets.keys().next().value ?? "");
    return ticket;
  }

  private async take(request: CommandRequest | undefined): Promise<CommandResult> {
    if (!request) return { outcome: "failed", reason: `${this.name} does not understand the request` };
    const { text, binary, confirmed } = request;
    const { commander } = this;
    const sender = { name: `${request.sender} by ${NATS}`, confirmed, unasked: true };
    const job: Job = { sender, text, records: [], from: ORIGIN };
    const refusal = this.refusalOf(request);
    const record = refusal
      ? commander.record(job, { outcome: "failed", reason: refusal })
      : binary
        ? commander.send(job, { channel: binary.channel, bytes: Buffer.from(binary.bytes, "hex") })
        : await Promise.race([commander.execute(job), sleep(ANSWER_WITHIN, undefined, { ref: false })]);
    if (!record) return { outcome: "started" };
    const { outcome, reason, time, channel, bytes } = record;
    return { outcome, reason, time, channel, bytes };
  }

  private refusalOf({ ticket, lifetime, text, binary }: CommandRequest): string | undefined {
    const issued = this.tickets.get(ticket);
    this.tickets.delete(ticket);
    if (issued === undefined) return "its ticket is unknown or spent";
    if (performance.now() - issued > lifetime) return `it expired on its way to ${this.name}`;
    if (this.isClosed) return `${this.name} is stopping`;
    try {
      if (binary || this.takesPython || this.commander.plainCall(text)) return undefined;
      return `it is not a command of the dictionary, and ${this.name} has no AcceptPython`;
    } catch (error) {
      return causeOf(error);
    }
  }
}
