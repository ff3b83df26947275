import type { TOPICS } from "../../src/server/api";
import type { SessionInfo } from "../../src/server/features/status";
import type { Topic } from "../../src/server/topic";
import { Store } from "../ui/store";
import { ApiError, api } from "./api";

export type TopicName = keyof typeof TOPICS;
export type ParamsOf<Name extends TopicName> =
  (typeof TOPICS)[Name] extends Topic<infer Params, unknown> ? Params : never;
export type UpdateOf<Name extends TopicName> =
  (typeof TOPICS)[Name] extends Topic<unknown, infer Update> ? Update : never;

export interface Listener<Update> {
  /** `first` marks the update that starts the subscription afresh, as after a reconnection. */
  update(update: Update, first: boolean): void;
  error?(text: string): void;
}

interface Subscription {
  readonly request: object;
  readonly listener: Listener<never>;
  fresh: boolean;
}

/** `refused` means that the station runs but no longer takes our token. */
export type ConnectionState = "connecting" | "online" | "lost" | "refused";

const RETRY_AFTER = 1000;
/** The server sends something every second, so this much silence is a dead connection. */
const SILENCE_LIMIT = 5000;

const EASY_UPDATE = 30;

/** After an update that was hard to draw it waits a little longer, which leaves the page time for its user. */
function whenDrawn(): Promise<void> {
  const started = performance.now();
  return new Promise((resolve) => {
    // A hidden page draws no frames, and must still hear of alarms.
    if (document.hidden) return resolve();
    setTimeout(resolve, 500);
    requestAnimationFrame(() => setTimeout(() => setTimeout(resolve, performance.now() - started - EASY_UPDATE)));
  });
}

/** The one WebSocket to the station. It reconnects by itself and renews every subscription. */
class LiveConnection {
  readonly state = new Store<ConnectionState>("connecting");
  /** A new object for each connection, so that what was fetched earlier can be fetched again. */
  readonly session = new Store<SessionInfo | undefined>(undefined);
  private readonly subscriptions = new Map<number, Subscription>();
  private socket: WebSocket | undefined;
  private nextId = 1;
  private watchdog = 0;

  connect(): void {
    api.get<SessionInfo>("session").then(
      (session) => this.open(session),
      (error: unknown) => this.retry(error instanceof ApiError && error.status === 401 ? "refused" : "lost"),
    );
  }

  subscribe<Name extends TopicName>(
    topic: Name,
    params: ParamsOf<Name>,
    listener: Listener<UpdateOf<Name>>,
  ): () => void {
    const id = this.nextId++;
    const request = { op: "subscribe", id, topic, params };
    this.subscriptions.set(id, { request, listener, fresh: true });
    this.send(request);
    return () => {
      this.subscriptions.delete(id);
      this.send({ op: "unsubscribe", id });
    };
  }

  private open(session: SessionInfo): void {
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/live`);
    this.socket = socket;
    this.expectTraffic();
    socket.onclose = () => this.retry("lost");
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data as string));
    socket.onopen = () => {
      for (const subscription of this.subscriptions.values()) {
        subscription.fresh = true;
        this.send(subscription.request);
      }
      this.session.set(session);
      this.state.set("online");
    };
  }

  private receive(messages: { id: number; update?: never; error?: string }[]): void {
    this.expectTraffic();
    // The server sends the next update only then, so a busy or sleeping page never shows one late.
    const { socket } = this;
    void whenDrawn().then(() => socket === this.socket && this.send({ op: "ack" }));
    for (const { id, update, error } of messages) {
      const subscription = this.subscriptions.get(id);
      if (!subscription) continue;
      if (error !== undefined) subscription.listener.error?.(error);
      else subscription.listener.update(update as never, subscription.fresh);
      subscription.fresh = false;
    }
  }

  private expectTraffic(): void {
    clearTimeout(this.watchdog);
    this.watchdog = window.setTimeout(() => this.retry("lost"), SILENCE_LIMIT);
  }

  private retry(state: ConnectionState): void {
    clearTimeout(this.watchdog);
    if (this.socket) Object.assign(this.socket, { onclose: null, onmessage: null, onopen: null }).close();
    this.socket = undefined;
    this.state.set(state);
    setTimeout(() => this.connect(), RETRY_AFTER);
  }

  private send(request: object): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(request));
  }
}

export const live = new LiveConnection();
