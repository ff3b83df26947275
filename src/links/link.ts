import type { Origin } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { OFFLINE } from "../blocks/data-sources.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { causeOf } from "../files/system-errors.js";
import type { Reporter } from "../logs/message-log.js";
import { Capture } from "./capture.js";
import { Inlet } from "./inlet.js";
import { LinkCounters, type ReportFault } from "./link-counters.js";
import type { LinkSettings } from "./link-settings.js";
import type { LinkStatus, OperatedLink } from "./link-status.js";
import { RateMeter } from "./rate-meter.js";
import { Receiver } from "./receiver.js";
import { Sender } from "./sender.js";
import type { Connection, LinkState, Transport } from "./transports/transport.js";

/** A named way in and out of the station: a transport, a framing, and the blocks that it carries. */
export class Link implements OperatedLink {
  readonly name: string;
  readonly counters = new LinkCounters();
  /** Marks the samples that came in on this link. */
  readonly origin: Origin;
  private readonly transport: Transport;
  private readonly receiver: Receiver;
  private readonly sender: Sender;
  private readonly captures: { readonly received?: Capture; readonly sent?: Capture };
  private readonly connections = new Set<Connection>();
  private readonly rates = new RateMeter(() => [this.counters.bytesIn, this.counters.bytesOut, this.counters.blocksIn]);
  private readonly report: ReportFault = (kind, text) =>
    this.reporter.postSparingly(`${this.name} ${kind}`, "warning", "Net", () => `${this.name}: ${text()}`);
  private subscription: Subscription | undefined;
  private startFault: string | undefined;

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
    const [received, sent] = [settings.capture, settings.captureSent].map((file) =>
      file === undefined ? undefined : new Capture(file, this.report),
    );
    this.captures = { received, sent };
    const { origin, connections, counters, report } = this;
    this.sender = new Sender({ settings, origin, connections, counters, report, capture: sent });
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
      fault: this.startFault ?? this.transport.fault ?? null,
      peers: [...this.connections].map(({ peer }) => peer),
      framing: framingName,
      sends: sources.map(({ name }) => name),
      receives: [...(routes?.blocks ?? []), ...(destination ? [destination] : [])].map(({ name }) => name),
      dataSource: dataSource ?? null,
      counters: { ...this.counters },
      bytesInPerSecond,
      bytesOutPerSecond,
      blocksInPerSecond,
      waitingBytes: this.sender.waitingBytes,
      secondsBehind: 0,
    };
  }

  async start(): Promise<void> {
    try {
      this.settings.framing.open({ frame() {}, drop() {} });
    } catch (error) {
      this.startFault = causeOf(error);
      this.reporter.post("error", "Net", `${this.name} is not started: ${this.startFault}`);
      return;
    }
    // Commands take another way out, one that tells whether they left.
    const exported = this.settings.sources.filter(({ name }) => !isCommandBlock(name));
    if (exported.length > 0) {
      this.subscription = this.manager.subscribe({
        name: `Link ${this.name}`,
        wants: (block) => exported.includes(block),
        consume: (samples) => this.sender.export(samples),
      });
    }
    await this.transport.start({
      opened: (connection) => this.adopt(connection),
      failed: (text) => this.report(text, () => text),
    });
  }

  connect(): void {
    if (this.startFault === undefined) this.transport.connect();
  }

  disconnect(): void {
    this.transport.disconnect();
    for (const { stream } of this.connections) stream.destroy();
  }

  async stop(): Promise<void> {
    this.subscription?.cancel();
    await this.transport.stop();
    await Promise.all([...this.connections].map(closeGently));
    await Promise.all([this.captures.received?.close(), this.captures.sent?.close()]);
  }

  /** Sends a command now or never. Throws, with the reason, when no peer can take it. */
  transmit(bytes: Uint8Array): void {
    this.sender.transmit(bytes);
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
    this.captures.received?.add(chunk);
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
