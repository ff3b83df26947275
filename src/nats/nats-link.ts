import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { OFFLINE, RECORDER } from "../blocks/data-sources.js";
import type { Commander } from "../commands/commander.js";
import { LinkCounters, type ReportFault } from "../links/link-counters.js";
import type { LinkStatus, OperatedLink } from "../links/link-status.js";
import { RateMeter } from "../links/rate-meter.js";
import type { LinkState } from "../links/transports/transport.js";
import type { Reporter } from "../logs/message-log.js";
import type { DescribeBlock } from "../recorder/record-encoder.js";
import type { Recorder } from "../recorder/recorder.js";
import { BatchIntake, type IntakeParts } from "./batch-intake.js";
import { Bookmark } from "./bookmark.js";
import { Broker, type Session } from "./broker.js";
import { CommandDesk } from "./command-desk.js";
import { Follower } from "./follower.js";
import { NATS, type NatsSettings } from "./nats-settings.js";
import { Presence } from "./presence.js";
import { Spool } from "./spool.js";
import { Spooler } from "./spooler.js";
import { upload } from "./uploader.js";

export interface NatsParts extends Pick<IntakeParts, "adopt" | "revision"> {
  readonly manager: BlockManager;
  readonly catalog: Catalog;
  readonly reporter: Reporter;
  readonly recorder: Recorder;
  readonly commander: Commander;
  readonly describe: DescribeBlock;
  /** For the spool and the bookmarks. */
  readonly folder: string;
  /** A station that only runs one script must not move the bookmarks of the one that runs for weeks. */
  readonly isPassing: boolean;
}

/** How long a station that is stopping gives the broker to take what waits. */
const LAST_CHANCE = 5000;
/** Only a recorder that has stalled, and so no longer holds the sources back, has this many bytes waiting. */
const STUCK_RECORDER = 8 * 2 ** 20;

/** All that a station does through the broker, shown as one link. */
export class NatsLink implements OperatedLink {
  readonly name = NATS;
  readonly counters = new LinkCounters();
  private readonly broker: Broker;
  private readonly presence: Presence;
  private readonly spool: Spool | undefined;
  private readonly desk: CommandDesk | undefined;
  private readonly intake: BatchIntake | undefined;
  private readonly followers: Follower[] = [];
  private readonly bookmarks: Bookmark[] = [];
  private readonly rates = new RateMeter(() => [this.counters.bytesIn, this.counters.bytesOut, this.counters.blocksIn]);
  private readonly report: ReportFault = (kind, text) =>
    this.parts.reporter.postSparingly(`${NATS} ${kind}`, "warning", NATS, text);
  private subscription: Subscription | undefined;
  private isStopping = false;

  constructor(
    readonly settings: NatsSettings,
    private readonly parts: NatsParts,
  ) {
    const { name, publish, follow, accepts } = settings;
    const { counters, report } = this;
    const warn = (text: string): void => report(text, () => text);
    const lost = (blocks: number, cause: string): void => {
      counters.lostOut += blocks;
      parts.reporter.postSparingly(
        cause,
        "error",
        NATS,
        () => `${counters.lostOut} blocks are not published: ${cause}`,
      );
    };
    this.broker = new Broker(settings.broker, `Umbilical ${name}`.trim(), parts.reporter, (one) => this.work(one));
    this.presence = new Presence(name);
    this.spool = publish && new Spool(join(parts.folder, name.toLowerCase()), publish.spoolBytes, { lost, warn });
    this.desk = accepts && new CommandDesk(name, accepts.python, parts.commander);
    if (!follow) return;
    const intake = new BatchIntake({ ...parts, settings: follow, counters, report });
    this.intake = intake;
    for (const station of follow.stations) {
      const file = follow.resumes && !parts.isPassing ? join(parts.folder, `${station.toLowerCase()}.json`) : undefined;
      const bookmark = new Bookmark(file, follow.from, { ...parts, warn });
      const isHeld = (): boolean => this.isHeld();
      this.bookmarks.push(bookmark);
      this.followers.push(new Follower(station, { settings: follow, bookmark, intake, counters, report, isHeld }));
    }
  }

  get state(): LinkState {
    return this.broker.state;
  }

  get session(): Session | undefined {
    return this.broker.session;
  }

  get status(): LinkStatus {
    const [bytesInPerSecond = 0, bytesOutPerSecond = 0, blocksInPerSecond = 0] = this.rates.read();
    return {
      name: NATS,
      kind: "Broker",
      address: this.settings.broker.servers.join(", "),
      state: this.state,
      fault: this.broker.fault ?? null,
      peers: this.session ? [this.session.connection.getServer()] : [],
      framing: "JetStream",
      sends: this.settings.publish?.blocks.map(({ name }) => name) ?? [],
      receives: this.intake?.blockNames ?? [],
      dataSource: null,
      counters: { ...this.counters },
      bytesInPerSecond,
      bytesOutPerSecond,
      blocksInPerSecond,
      waitingBytes: this.spool?.waitingBytes ?? 0,
      secondsBehind: this.intake?.secondsBehind ?? 0,
    };
  }

  /** Call it before the links start, so that their first block is published too. */
  async start(): Promise<void> {
    const { spool, settings, parts } = this;
    if (spool && settings.publish) {
      await spool.open();
      const spooler = new Spooler({
        ...parts,
        spool,
        blocks: settings.publish.blocks,
        isFollowed: (sample) => !!this.intake?.hasBrought(sample),
        isConnected: () => !!this.session,
      });
      this.subscription = parts.manager.subscribe(spooler);
    }
    this.connect();
  }

  connect(): void {
    this.presence.isRefused = false;
    this.broker.connect();
  }

  disconnect(): void {
    void this.broker.disconnect();
  }

  /** No more blocks or commands come in. Publishing and commanding go on until `stop`. */
  windDown(): void {
    this.isStopping = true;
    if (this.desk) this.desk.isClosed = true;
  }

  /** Call it before the recorder stops. */
  async stop(): Promise<void> {
    this.windDown();
    await this.parts.manager.whenConsumed(Spooler.NAME, AbortSignal.timeout(LAST_CHANCE));
    this.subscription?.cancel();
    const deadline = performance.now() + LAST_CHANCE;
    const mayDrain = (): boolean => this.state !== "disconnected" && !this.presence.isRefused;
    while (this.spool?.waitingBytes && mayDrain() && performance.now() < deadline) await sleep(10);
    await this.broker.disconnect();
    await Promise.all([this.spool?.close(), ...this.bookmarks.map((bookmark) => bookmark.close())]);
    if (this.spool?.waitingBytes)
      this.parts.reporter.post("info", NATS, `${this.spool.waitingBytes} bytes stay in the spool until the next start`);
  }

  /** What would be discarded or lost here is safe on the broker. */
  private isHeld(): boolean {
    const { manager, recorder } = this.parts;
    const isStuck = manager.consumers.some((one) => one.name === RECORDER && one.bufferedBytes > STUCK_RECORDER);
    return (
      this.isStopping || [OFFLINE, RECORDER].includes(manager.sources.active) || isStuck || !!recorder.status?.fault
    );
  }

  private work(session: Session): Promise<unknown> {
    const { broker, spool, desk, counters } = this;
    const { name, publish: settings } = this.settings;
    const { ended } = session;
    counters.connections++;
    const own = async (isWorking: () => void): Promise<void> => {
      await this.presence.claim(session);
      isWorking();
      await Promise.all([
        desk && broker.keepTrying("taking commands", ended, (works) => desk.serve(session, works)),
        spool &&
          settings &&
          broker.keepTrying("publishing", ended, (works) =>
            upload(session, { name, settings, spool, counters }, works),
          ),
      ]);
    };
    return Promise.all([
      (spool || desk) && broker.keepTrying("name", ended, own),
      ...this.followers.map((follower) =>
        broker.keepTrying(`following ${follower.station}`, ended, (works) => follower.follow(session, works)),
      ),
    ]);
  }
}
