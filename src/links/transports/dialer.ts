import { causeOf } from "../../files/system-errors.js";
import type { Connection, Transport, TransportEvents } from "./transport.js";

/** The side of a link that opens its one connection, and opens it again every `retrySeconds`. */
export class Dialer implements Transport {
  private events: TransportEvents | undefined;
  private attempt: AbortController | undefined;
  private retry: NodeJS.Timeout | undefined;
  private wanted = false;
  private open: Connection | undefined;
  private lastFailure = "";

  constructor(
    readonly address: string,
    private readonly dial: (signal: AbortSignal) => Promise<Connection>,
    private readonly options: { readonly atStart: boolean; readonly retrySeconds: number },
  ) {}

  get state(): "connecting" | "disconnected" {
    return this.attempt ? "connecting" : "disconnected";
  }

  async start(events: TransportEvents): Promise<void> {
    this.events = events;
    if (this.options.atStart) this.connect();
  }

  connect(): void {
    this.wanted = true;
    this.lastFailure = "";
    this.tryOnce();
  }

  disconnect(): void {
    this.wanted = false;
    this.open = undefined;
    clearTimeout(this.retry);
    this.attempt?.abort();
    this.attempt = undefined;
  }

  async stop(): Promise<void> {
    this.disconnect();
  }

  private tryOnce(): void {
    if (this.attempt || this.open) return;
    clearTimeout(this.retry);
    const attempt = new AbortController();
    this.attempt = attempt;
    this.dial(attempt.signal).then(
      (connection) => (attempt.signal.aborted ? connection.stream.destroy() : this.opened(connection)),
      (error: unknown) => attempt.signal.aborted || this.failed(error),
    );
  }

  private opened(connection: Connection): void {
    this.attempt = undefined;
    this.open = connection;
    this.lastFailure = "";
    connection.stream.once("close", () => {
      if (this.open !== connection) return;
      this.open = undefined;
      this.retryLater();
    });
    this.events?.opened(connection);
  }

  private failed(error: unknown): void {
    this.attempt = undefined;
    // An instrument that is off for the night is one message, not one for every attempt.
    const text = `cannot connect to ${this.address}: ${causeOf(error)}`;
    if (text !== this.lastFailure) this.events?.failed(text);
    this.lastFailure = text;
    this.retryLater();
  }

  private retryLater(): void {
    const { retrySeconds } = this.options;
    if (this.wanted && retrySeconds > 0) this.retry = setTimeout(() => this.tryOnce(), retrySeconds * 1000);
  }
}
