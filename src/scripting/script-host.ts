import type { ChildProcess } from "node:child_process";
import { EventEmitter } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { ConflictError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { ConsoleLog } from "../logs/console-log.js";
import type { Reporter } from "../logs/message-log.js";
import { BlockExchange } from "./block-exchange.js";
import { HostConnection } from "./host-connection.js";
import { HostWatch } from "./host-watch.js";
import { type Inventory, NOTHING_RUNNING } from "./inventory.js";
import { launchPython } from "./launch-python.js";
import type { PythonSettings } from "./python-settings.js";
import { type Service, type Services, service } from "./service.js";

/** `idle` has not been needed yet; `missing` could not be started. */
export type HostState = "idle" | "starting" | "running" | "hung" | "crashed" | "missing";

export interface HostStatus extends Inventory {
  readonly state: HostState;
  /** Why it is crashed or missing. */
  readonly cause: string | null;
  readonly stuckHook: string | null;
  readonly processId: number | null;
}

export interface HostParts {
  readonly settings: PythonSettings;
  readonly root: string;
  readonly manager: BlockManager;
  readonly catalog: Catalog;
  readonly reporter: Reporter;
  readonly console: ConsoleLog;
  /** The blocks, commands and the like, as the host takes them. */
  definitions(): object;
}

interface Session {
  readonly exchange: BlockExchange;
  readonly ready: Promise<HostConnection>;
  connection?: HostConnection;
  watch?: HostWatch;
}

const LONGEST_GOODBYE = 2000;

/** Supervises the Python process. It starts when first needed, and after a crash only when asked to. */
export class ScriptHost extends EventEmitter<{ ended: [] }> {
  /** While set, a new host holds its blocks back until `release`, so that no hook misses one. */
  isLoading = false;
  private readonly services = new Map<string, Service>();
  private session: Session | undefined;
  private failure: { readonly state: "crashed" | "missing"; readonly cause: string } | undefined;

  constructor(private readonly parts: HostParts) {
    super();
    this.provide({
      interest: service({ handles: z.literal("all").or(z.array(z.number())) }, ({ handles }) => {
        if (this.session) this.session.exchange.interest = handles === "all" ? undefined : new Set(handles);
      }),
      delivered: () => this.session?.exchange.acknowledge(),
      takeDerived: () => this.session?.exchange.takeDerived(),
    });
    parts.manager.sources.onChange((name) => this.tell("dataSourceChanged", { name }));
  }

  get isRunning(): boolean {
    return this.session !== undefined;
  }

  get status(): HostStatus {
    const { watch, connection } = this.session ?? {};
    const alive = watch ? (watch.isHung ? "hung" : "running") : "starting";
    return {
      state: this.session ? alive : (this.failure?.state ?? "idle"),
      cause: this.failure?.cause ?? null,
      stuckHook: watch?.stuckHook ?? null,
      processId: connection?.child.pid ?? null,
      ...(watch?.inventory ?? NOTHING_RUNNING),
    };
  }

  provide(services: Services): void {
    for (const [name, serve] of Object.entries(services)) this.services.set(name, serve);
  }

  /** From now on no block is missed. Rejects when there is no Python, or it has crashed. */
  start(): Promise<HostConnection> {
    if (this.failure?.state === "crashed")
      return Promise.reject(new ConflictError(`${this.failure.cause}; restart it`));
    if (!this.session) {
      const exchange = new BlockExchange(this.parts.manager, this.parts.catalog);
      this.session = { exchange, ready: this.launch(exchange) };
      this.session.ready.catch(() => {});
    }
    return this.session.ready;
  }

  async call<Result = void>(method: string, params: object = {}): Promise<Result> {
    return (await this.start()).call<Result>(method, params);
  }

  /** Passes something on to a host that is running; one that starts later learns it otherwise. */
  tell(method: string, params: object = {}): void {
    this.session?.ready.then((connection) => connection.call(method, params)).catch(() => {});
  }

  redefine(): void {
    if (this.session) this.tell("define", this.parts.definitions());
  }

  release(): void {
    this.isLoading = false;
    this.tell("started");
  }

  async refresh(): Promise<HostStatus> {
    const { watch } = this.session ?? {};
    if (watch && !watch.isHung)
      await Promise.race([watch.refresh().catch(() => {}), sleep(500, undefined, { ref: false })]);
    return this.status;
  }

  /** Gives a running host a moment for one of its last duties. */
  async allow(duty: "windDown" | "flushFiles"): Promise<void> {
    const { connection, watch } = this.session ?? {};
    if (!connection || watch?.isHung) return;
    await Promise.race([connection.call(duty).catch(() => {}), sleep(LONGEST_GOODBYE, undefined, { ref: false })]);
  }

  async stop(): Promise<void> {
    await this.allow("flushFiles");
    const { session } = this;
    this.drop();
    this.failure = undefined;
    await (await session?.ready.catch(() => undefined))?.end();
  }

  private async launch(exchange: BlockExchange): Promise<HostConnection> {
    const { settings, root, reporter } = this.parts;
    const isCurrent = (): boolean => this.session?.exchange === exchange;
    const connection = await launchPython(settings, { folder: root }, (child) => this.greet(child, exchange)).catch(
      (error: unknown) => {
        if (isCurrent()) this.fail("missing", causeOf(error));
        throw error;
      },
    );
    if (!this.session || !isCurrent()) return connection;
    this.failure = undefined;
    Object.assign(this.session, { connection, watch: new HostWatch(connection, reporter) });
    this.showRawOutput(connection.child);
    exchange.attach(connection);
    if (!this.isLoading) this.release();
    void connection.ended.then((how) => {
      if (isCurrent()) this.fail("crashed", `Python has ended with ${how}`);
    });
    return connection;
  }

  private async greet(child: ChildProcess, exchange: BlockExchange): Promise<HostConnection> {
    const { root, settings, reporter, definitions } = this.parts;
    const connection = new HostConnection(child, {
      serve: (method, params, withdrawn) => {
        const serve = this.services.get(method);
        if (!serve || this.session?.exchange !== exchange) throw new ConflictError(`${method} is not available`);
        return serve(params, withdrawn);
      },
      blocks: (body) => exchange.publish(body),
      failed: (text) => this.session && reporter.postSparingly("host", "error", "Python", () => text),
    });
    await connection.call("define", {
      root,
      alwaysPython2: settings.alwaysPython2,
      latest: exchange.atStart,
      ...definitions(),
    });
    return connection;
  }

  /** What C libraries and other programs print. */
  private showRawOutput(child: ChildProcess): void {
    for (const [stream, kind] of [
      [child.stderr, "error"],
      [child.stdio[3] as Readable, "output"],
    ] as const)
      stream?.setEncoding("utf8").on("data", (text: string) => this.parts.console.write({ kind, text }));
  }

  private fail(state: "crashed" | "missing", cause: string): void {
    const isNews = cause !== this.failure?.cause;
    this.failure = { state, cause };
    this.drop();
    const consequence = state === "crashed" ? ". Reception goes on, but no script runs until you restart Python" : "";
    if (isNews) this.parts.reporter.post("error", "Python", cause + consequence);
  }

  private drop(): void {
    const { session } = this;
    if (!session) return;
    this.session = undefined;
    session.watch?.stop();
    session.exchange.close();
    this.emit("ended");
  }
}
