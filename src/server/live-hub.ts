import type { WebSocket } from "ws";
import { z } from "zod";
import { InputError, quoted } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { RunningStation } from "../station/running-station.js";
import type { Caller } from "./access.js";
import { validated } from "./route.js";
import { FASTEST_PERIOD, type Feed, type Topic } from "./topic.js";

const REQUEST = z.discriminatedUnion("op", [
  z.strictObject({ op: z.literal("subscribe"), id: z.int(), topic: z.string(), params: z.unknown().optional() }),
  z.strictObject({ op: z.literal("unsubscribe"), id: z.int() }),
  z.strictObject({ op: z.literal("ack") }),
]);

const MOST_SUBSCRIPTIONS = 2000;
/** A browser with this much unread is skipped; it gets the state of the moment when it catches up. */
const LARGEST_BACKLOG = 1 << 20;
const HEARTBEAT = 1000;
const PING_PERIOD = 20_000;

interface Subscription {
  readonly topic: Topic;
  readonly key: string;
  readonly feed: Feed<unknown>;
  last?: string;
  /** The tick of the last poll. */
  polled?: number;
}

interface Session {
  readonly socket: WebSocket;
  readonly caller: Caller;
  readonly subscriptions: Map<number, Subscription>;
  lastSent: number;
  answeredPing: boolean;
  /** Absent for a client that does not acknowledge. */
  owesAcknowledgement?: boolean;
}

/** Serves every browser's subscriptions on one clock, so that their cost does not grow with the data rate. */
export class LiveHub {
  private readonly sessions = new Set<Session>();
  private readonly timers = [
    setInterval(() => this.tick(), FASTEST_PERIOD),
    setInterval(() => this.ping(), PING_PERIOD),
  ];
  private tickNumber = 0;

  constructor(
    private readonly station: RunningStation,
    private readonly topics: Readonly<Record<string, Topic>>,
  ) {}

  attach(socket: WebSocket, caller: Caller): void {
    const session: Session = { socket, caller, subscriptions: new Map(), lastSent: 0, answeredPing: true };
    this.sessions.add(session);
    socket.on("message", (data) => this.receive(session, String(data)));
    socket.on("pong", () => {
      session.answeredPing = true;
    });
    socket.on("close", () => {
      for (const id of session.subscriptions.keys()) drop(session, id);
      this.sessions.delete(session);
    });
  }

  close(): void {
    for (const timer of this.timers) clearInterval(timer);
    for (const { socket } of this.sessions) socket.terminate();
  }

  private receive(session: Session, text: string): void {
    let id: number | null = null;
    try {
      const request = validated(REQUEST, JSON.parse(text));
      if (request.op === "ack") {
        session.owesAcknowledgement = false;
        return;
      }
      id = request.id;
      drop(session, id);
      if (request.op === "subscribe")
        session.subscriptions.set(id, this.open(session, request.topic, request.params ?? {}));
    } catch (error) {
      if (session.socket.bufferedAmount > LARGEST_BACKLOG) session.socket.terminate();
      else send(session, [failure(id, error)]);
    }
  }

  private open(session: Session, name: string, params: unknown): Subscription {
    const topic = Object.hasOwn(this.topics, name) ? this.topics[name] : undefined;
    if (!topic) throw new InputError(`there is no topic ${quoted(name)}`);
    if (session.subscriptions.size >= MOST_SUBSCRIPTIONS)
      throw new InputError(`more than ${MOST_SUBSCRIPTIONS} subscriptions`);
    return { topic, key: `${name} ${JSON.stringify(params)}`, feed: topic.open(params, this.station, session.caller) };
  }

  private tick(): void {
    this.tickNumber++;
    const shared = new Map<string, string | undefined>();
    for (const session of this.sessions) {
      if (session.socket.bufferedAmount > LARGEST_BACKLOG || session.owesAcknowledgement) continue;
      const updates: string[] = [];
      for (const [id, subscription] of session.subscriptions) {
        try {
          const update = this.poll(subscription, shared);
          if (update !== undefined) updates.push(`{"id":${id},"update":${update}}`);
        } catch (error) {
          drop(session, id);
          updates.push(failure(id, error));
        }
      }
      if (updates.length > 0 || performance.now() - session.lastSent >= HEARTBEAT) send(session, updates);
    }
  }

  private poll(subscription: Subscription, shared: Map<string, string | undefined>): string | undefined {
    const { topic, key, feed } = subscription;
    // Equal periods fall on the same ticks, which lets subscribers share the work.
    const turn = Math.floor((this.tickNumber * FASTEST_PERIOD) / topic.period);
    if (subscription.polled === turn) return undefined;
    subscription.polled = turn;
    if (!topic.whole) return JSON.stringify(feed.poll());
    if (!shared.has(key)) shared.set(key, JSON.stringify(feed.poll()));
    const state = shared.get(key);
    if (state === subscription.last) return undefined;
    subscription.last = state;
    return state;
  }

  private ping(): void {
    for (const session of this.sessions) {
      if (session.answeredPing) session.socket.ping();
      else session.socket.terminate();
      session.answeredPing = false;
    }
  }
}

function drop(session: Session, id: number): void {
  session.subscriptions.get(id)?.feed.close?.();
  session.subscriptions.delete(id);
}

function failure(id: number | null, error: unknown): string {
  return JSON.stringify({ id, error: causeOf(error) });
}

function send(session: Session, updates: readonly string[]): void {
  session.socket.send(`[${updates.join(",")}]`);
  session.lastSent = performance.now();
  if (session.owesAcknowledgement === false) session.owesAcknowledgement = true;
}
