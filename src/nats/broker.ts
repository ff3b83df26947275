import { setTimeout as sleep } from "node:timers/promises";
import type { JetStreamManager } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";
import { formatPlace, InputError } from "../files/diagnostics.js";
import { decodeText } from "../files/encoding.js";
import { readUserFile } from "../files/source-text.js";
import { causeOf, errorCode } from "../files/system-errors.js";
import type { LinkState } from "../links/transports/transport.js";
import type { Reporter } from "../logs/message-log.js";
import type { BrokerSettings } from "./broker-settings.js";
import { NATS } from "./nats-settings.js";

/** One connection to the broker, from its start to its end. */
export interface Session {
  readonly connection: NatsConnection;
  readonly jetStream: JetStreamManager;
  readonly ended: AbortSignal;
}

const RETRY_AFTER = 500;

/** Keeps a connection up. The library's own reconnection is off: it would keep a command and send it late. */
export class Broker {
  session: Session | undefined;
  /** By the part of the work that has failed. */
  private readonly faults = new Map<string, string>();
  private wanted: AbortController | undefined;
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly settings: BrokerSettings,
    private readonly clientName: string,
    private readonly reporter: Reporter,
    /** Does a session's work. It must settle once the session has ended. */
    private readonly work: (session: Session) => Promise<unknown>,
  ) {}

  get state(): LinkState {
    if (this.session) return "connected";
    return this.wanted && this.faults.size === 0 ? "connecting" : "disconnected";
  }

  get fault(): string | undefined {
    return [...this.faults.values()].join("; ") || undefined;
  }

  connect(): void {
    if (this.wanted) return;
    this.wanted = new AbortController();
    const { signal } = this.wanted;
    this.running = this.running.then(() =>
      this.keepTrying("connection", signal, (isWorking) => this.runSession(signal, isWorking)),
    );
  }

  async disconnect(): Promise<void> {
    this.wanted?.abort();
    this.wanted = undefined;
    await this.running;
  }

  /** Repeats `attempt` until `signal` fires. A failure is told once, and stands until an attempt says that it works. */
  async keepTrying(
    part: string,
    signal: AbortSignal,
    attempt: (isWorking: () => void) => Promise<void>,
  ): Promise<void> {
    while (!signal.aborted) {
      try {
        await attempt(() => this.faults.delete(part));
      } catch (error) {
        // What fails because the connection is ending is no news of its own.
        await sleep(20);
        const place = error instanceof InputError && error.place ? `${formatPlace(error.place)}: ` : "";
        const text = `${part}: ${place}${causeOf(error)}`;
        if (!signal.aborted && text !== this.faults.get(part))
          this.reporter.postSparingly(text, "warning", NATS, () => text);
        this.faults.set(part, text);
        await sleep(RETRY_AFTER, undefined, { signal }).catch(() => {});
      }
    }
    this.faults.delete(part);
  }

  private async runSession(unwanted: AbortSignal, isWorking: () => void): Promise<void> {
    const [{ jetstreamManager }, connection] = await Promise.all([import("@nats-io/jetstream"), this.dial()]);
    const ending = new AbortController();
    const close = (): void => void connection.close().catch(() => {});
    const jetStream = await jetstreamManager(connection, { checkAPI: false });
    if (unwanted.aborted) return close();
    unwanted.addEventListener("abort", close);
    isWorking();
    this.session = { connection, jetStream, ended: ending.signal };
    this.reporter.post("info", NATS, `connected to ${connection.getServer()}`);
    const working = this.work(this.session);
    const error = await connection.closed();
    unwanted.removeEventListener("abort", close);
    this.session = undefined;
    ending.abort();
    await working;
    throw new Error(`it has ended${error ? `: ${causeOf(error)}` : ""}`);
  }

  private async dial(): Promise<NatsConnection> {
    const { connect, credsAuthenticator, nkeyAuthenticator } = await import("@nats-io/transport-node");
    const { servers, user, password, token, credentials, tls } = this.settings;
    const secret =
      credentials === undefined ? undefined : decodeText(readUserFile(credentials)).replaceAll("\r", "").trim();
    const authenticatorOf = (text: string) =>
      text.includes("JWT-----") ? credsAuthenticator(Buffer.from(`${text}\n`)) : nkeyAuthenticator(Buffer.from(text));
    return connect({
      servers: [...servers],
      name: this.clientName,
      user,
      pass: password,
      token,
      authenticator: secret === undefined ? undefined : authenticatorOf(secret),
      tls,
      reconnect: false,
      noEcho: true,
      ignoreClusterUpdates: true,
      timeout: 3000,
      pingInterval: 5000,
      maxPingOut: 3,
    }).catch((error: unknown) => {
      const cause = error instanceof Error && errorCode(error.cause) ? error.cause : error;
      throw new Error(`cannot connect to ${servers.join(", ")}: ${causeOf(cause)}`);
    });
  }
}

const NOT_FOUND = [10_037, 10_059];

/** Gives null for a stream or a message that the broker does not have. */
export async function unlessMissing<Found>(request: Promise<Found>): Promise<Found | null> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof Error && "code" in error && NOT_FOUND.includes(Number(error.code))) return null;
    throw error;
  }
}
