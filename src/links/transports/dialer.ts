import { causeOf } from "../../files/system-errors.js";
import type { Connection, Transport, TransportEvents } from "./transport.js";

export interface DialerOptions {
  readonly atStart: boolean;
  readonly retrySeconds: number;
  /** It opens something on this machine, which is quick enough to wait for and tells the address. */
  readonly isLocal?: boolean;
}

/** The side of a link that opens its one connection, and opens it again every `retrySeconds`. */
export class Dialer implements Transport {
  fault: string | undefined;
  private events: TransportEvents | undefined;
  private attempt: AbortController | undefined;
  private retry: NodeJS.Timeout | undefined;
  private wanted = false;
  private open: Connection | undefined;
  private lastFailure = "";
  private firstAttempt: Promise<unknown> | undefined;

  constructor(
    private readonly target: string,
    private readonly dial: (signal: AbortSignal, warn: (text: string) => void) => Promise<Connection>,
    private readonly options: DialerOptions,
  ) {}

  get address(): string {
    return (this.options.isLocal && this.open?.peer) || this.target;
  }

  get state(): "connecting" | "disconnected" {
    return this.attempt ? "connecting" : "disconnected";
  }

  async start(events: TransportEvents): Promise<void> {
    this.events = events;
    if (this.options.atStart) this.connect();
    if (this.options.isLocal) await this.firstAttempt;
  }

  connect(): void {
    this.wanted = true;
    this.lastFailure = "";
    this.tryOnce();
  }

  disconnect(): void {
    this.wanted = false;
    this.fault = undefined;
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
    const dialling = this.dial(attempt.signal, (text) => this.events?.failed(text)).then(
      (connection) => (attempt.signal.aborted ? connection.stream.destroy() : this.opened(connection)),
      (error: unknown) => attempt.signal.aborted || this.failed(error),
    );
    this.firstAttempt ??= dialling;
  }

  private opened(connection: Connection): void {
    this.attempt = undefined;
    this.open = connection;
    this.fault = undefined;
    this.lastFailure = "";
    connection.stream.once("close", () => {
      if (this.open !== connection) return;
      this.open = undefined;
      if (connection.isLast) return;
      this.fault = `the connection to ${this.address} has ended`;
      this.retryLater();
    });
    this.events?.opened(connection);
  }

  private failed(error: unknown): void {
    this.attempt = undefined;
    // An instrument that is off for the night is one message, not one for every attempt.
    const text = `cannot ${this.options.isLocal ? "open" : "connect to"} ${this.address}: ${causeOf(error)}`;
    if (text !== this.lastFailure) this.events?.failed(text);
    this.lastFailure = text;
    this.fault = text;
    this.retryLater();
  }

  private retryLater(): void {
    const { retrySeconds } = this.options;
    if (this.wanted && retrySeconds > 0) this.retry = setTimeout(() => this.tryOnce(), retrySeconds * 1000);
  }
}
