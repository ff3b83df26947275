import type { Origin, Sample } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { OFFLINE } from "../blocks/data-sources.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { causeOf } from "../files/system-errors.js";
import type { Reporter } from "../logs/message-log.js";
import { Inlet } from "./inlet.js";
import { LinkCounters, type ReportFault } from "./link-counters.js";
import type { LinkSettings } from "./link-settings.js";
import { wireBytes } from "./outgoing.js";
import { RateMeter } from "./rate-meter.js";
import { Receiver } from "./receiver.js";
import type { Connection, LinkState, Transport } from "./transports/transport.js";

export interface LinkStatus {
  readonly name: string;
  readonly kind: string;
  readonly address: string;
  readonly state: LinkState;
  readonly peers: readonly string[];
  readonly framing: string;
  readonly sends: readonly string[];
  readonly receives: readonly string[];
  /** The data source that must be active for the link to deliver; null if it always does. */
  readonly dataSource: string | null;
  readonly counters: LinkCounters;
  readonly bytesInPerSecond: number;
  readonly bytesOutPerSecond: number;
  readonly blocksInPerSecond: number;
}

/** What may wait for one peer that has stopped reading. */
export const LARGEST_PEER_BACKLOG = 8 * 2 ** 20;

/** A named way in and out of the station: a transport, a framing, and the blocks that it carries. */
export class Link {
  readonly name: string;
  readonly counters = new LinkCounters();
  /** Marks the samples that came in on this link. */
  readonly origin: Origin;
  private readonly transport: Transport;
  private readonly receiver: Receiver;
  private readonly connections = new Set<Connection>();
  private readonly rates = new RateMeter(() => [this.counters.bytesIn, this.counters.bytesOut, this.counters.blocksIn]);
  private readonly report: ReportFault = (kind, text) =>
    this.reporter.postSparingly(`${this.name} ${kind}`, "warning", "Net", () => `${this.name}: ${text()}`);
  private subscription: Subscription | undefined;

  constructor(
    readonly settings: LinkSettings,
    private readonly manager: BlockManager,
    catalog: Catalog,
    private readonly reporter: Reporter,
  ) {
    this.name = settings.name;
    this.origin = { name: settings.name, remote: true };
    this.transport = settings.transport.create();
    this.receiver = new Receiver(settings, catalog, this.origin, this.counters, this.report);
    if (settings.dataSource) manager.sources.register(settings.dataSource);
  }

  get state(): LinkState {
    return [...this.connections].some(({ stream }) => !stream.destroyed) ? "connected" : this.transport.state;
  }

  get status(): LinkStatus {
    const { kind, framingName, sources, destination, routes, dataSource } = this.settings;
    const [bytesInPerSecond = 0, bytesOutPerSecond = 0, blocksInPerSecond = 0] = this.rates.read();
    return {
      name: this.name,
      kind,
      address: this.transport.address,
      state: this.state,
      peers: [...this.connections].map(({ peer }) => peer),
      framing: framingName,
      sends: sources.map(({ name }) => name),
      receives: [...(routes?.blocks ?? []), ...(destination ? [destination] : [])].map(({ name }) => name),
      dataSource: dataSource ?? null,
      counters: { ...this.counters },
      bytesInPerSecond,
      bytesOutPerSecond,
      blocksInPerSecond,
    };
  }

  async start(): Promise<void> {
    try {
      this.settings.framing.open({ frame() {}, drop() {} });
    } catch (error) {
      this.reporter.post("error", "Net", `${this.name} is not started: ${causeOf(error)}`);
      return;
    }
    // Commands take another way out, one that tells whether they left.
    const exported = this.settings.sources.filter(({ name }) => !isCommandBlock(name));
    if (exported.length > 0) {
      this.subscription = this.manager.subscribe({
        name: `Link ${this.name}`,
        wants: (block) => exported.includes(block),
        consume: (samples) => this.export(samples),
      });
    }
    await this.transport.start({
      opened: (connection) => this.adopt(connection),
      failed: (text) => this.report(text, () => text),
    });
  }

  connect(): void {
    this.transport.connect();
  }

  disconnect(): void {
    this.transport.disconnect();
    for (const { stream } of this.connections) stream.destroy();
  }

  async stop(): Promise<void> {
    this.subscription?.cancel();
    await this.transport.stop();
    await Promise.all([...this.connections].map(closeGently));
  }

  /** Sends a command now or never. Throws, with the reason, when no peer can take it. */
  transmit(bytes: Uint8Array): void {
    const open = [...this.connections].filter(({ stream }) => stream.writable);
    const ready = open.filter(({ stream }) => !stream.writableNeedDrain);
    if (ready.length === 0) throw new Error(open.length === 0 ? "it is not connected" : "its peer has stopped reading");
    for (const connection of ready) this.write(connection, [bytes]);
  }

  private adopt(connection: Connection): void {
    const { stream, peer } = connection;
    let cause = "";
    this.connections.add(connection);
    this.counters.connections++;
    this.reporter.post("info", "Net", `${this.name}: connected to ${peer}`);
    const { manager, receiver } = this;
    new Inlet(connection, {
      framing: this.settings.framing,
      receiver,
      manager,
      arrived: (chunk) => this.arrived(chunk),
    });
    stream.on("error", (error) => {
      cause = `: ${causeOf(error)}`;
    });
    stream.once("close", () => {
      this.connections.delete(connection);
      this.reporter.post(cause ? "warning" : "info", "Net", `${this.name}: disconnected from ${peer}${cause}`);
    });
  }

  private arrived(chunk: Uint8Array): void {
    const { dataSource } = this.settings;
    const { active } = this.manager.sources;
    const accepting = dataSource === undefined || dataSource === active;
    if (!accepting && this.receiver.accepting) {
      const advice = active === OFFLINE ? `; choose ${dataSource}, or set [System] ${dataSource}=Enable` : "";
      this.report("discarding", () => `its data is discarded while the data source is ${active}${advice}`);
    }
    this.receiver.accepting = accepting;
    this.counters.bytesIn += chunk.length;
  }

  private export(samples: readonly Sample[]): void {
    if (this.connections.size === 0) return;
    const frames: Uint8Array[] = [];
    for (const sample of samples) {
      if (sample.origin === this.origin) continue;
      try {
        frames.push(wireBytes(this.settings, sample));
      } catch (error) {
        this.counters.lostOut++;
        this.report(
          `unsent ${sample.block.name}`,
          () => `a ${sample.block.name} block was not sent: ${causeOf(error)}`,
        );
      }
    }
    for (const connection of this.connections) {
      if (connection.stream.writableLength < LARGEST_PEER_BACKLOG && connection.stream.writable) {
        this.write(connection, frames);
      } else {
        this.counters.lostOut += frames.length;
        this.report("backlog", () => `${connection.peer} does not keep up and misses blocks`);
      }
    }
  }

  private write({ stream, datagrams }: Connection, frames: readonly Uint8Array[]): void {
    for (const bytes of datagrams ? frames : [Buffer.concat(frames)]) {
      stream.write(bytes);
      this.counters.bytesOut += bytes.length;
    }
    this.counters.blocksOut += frames.length;
  }
}

/** Gives what has been written a moment to leave. */
function closeGently({ stream }: Connection): Promise<void> {
  return new Promise((resolve) => {
    const deadline = setTimeout(() => stream.destroy(), 1000);
    stream.once("close", () => {
      clearTimeout(deadline);
      resolve();
    });
    stream.end(() => stream.destroy());
  });
}
