import { hostname } from "node:os";
import type { Session } from "./broker.js";
import {
  ANSWER_WITHIN,
  COMMAND_REPLY,
  type CommandRequest,
  type CommandResult,
  parsed,
  TICKET,
} from "./command-messages.js";
import type { NatsSettings } from "./nats-settings.js";
import { subjectsOf } from "./subjects.js";

export type Order = Pick<CommandRequest, "sender" | "confirmed" | "text" | "binary">;

interface Ticket {
  readonly connection: Session["connection"];
  readonly owner: string;
  readonly ticket: string;
  readonly lifetime: number;
}

const failed = (reason: string): CommandResult => ({ outcome: "failed", reason });

/** Takes commands to the station that owns the hardware, in order. Nothing is tried twice. */
export class CommandCourier {
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly target: NonNullable<NatsSettings["commandTo"]>,
    private readonly session: () => Session | undefined,
  ) {}

  deliver(order: Order): Promise<CommandResult> {
    const deadline = performance.now() + this.target.expiry;
    const ticket = this.last.then(() => this.ticketFor(deadline));
    this.last = ticket;
    // The next command waits for this one to leave, not for its outcome: it may be the one that stops it.
    return ticket.then((given) => ("outcome" in given ? given : this.spend(given, order)));
  }

  private async ticketFor(deadline: number): Promise<Ticket | CommandResult> {
    const { station } = this.target;
    const { connection } = this.session() ?? {};
    if (!connection) return failed("the broker is not connected");
    const timeout = Math.max(1, deadline - performance.now());
    const answer = await connection.request(subjectsOf(station).ticket, "", { timeout }).catch(() => undefined);
    const given = answer && parsed(TICKET, answer.data);
    const lifetime = deadline - performance.now();
    if (!given) return failed(`${station} does not answer, or does not accept commands`);
    return lifetime > 0 ? { ...given, lifetime, connection } : failed(`it expired on its way to ${station}`);
  }

  private async spend({ connection, owner, ticket, lifetime }: Ticket, order: Order): Promise<CommandResult> {
    const { station, expiry } = this.target;
    const sender = `${order.sender.slice(0, 100)} on ${hostname().slice(0, 90)}`;
    const request: CommandRequest = { version: 1, ticket, lifetime, ...order, sender };
    const reply = await connection
      .request(subjectsOf(station).command(owner), JSON.stringify(request), { timeout: expiry + ANSWER_WITHIN + 1000 })
      .catch(() => undefined);
    const { version: _, ...result } = (reply && parsed(COMMAND_REPLY, reply.data)) ?? {
      version: 1,
      outcome: "sent" as const,
      reason: `${station} has not said whether it was carried out; see its history before sending it again`,
    };
    return result;
  }
}
