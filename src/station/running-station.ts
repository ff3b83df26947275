import { EventEmitter } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { BIOS, NET } from "../blocks/data-sources.js";
import { sameName } from "../config/ini-includes.js";
import { Cues } from "../dialogs/cues.js";
import { Dialogs } from "../dialogs/dialogs.js";
import { LiveExport } from "../export/live-export.js";
import { quoted, UnknownNameError } from "../files/diagnostics.js";
import { confineToProject } from "../files/paths.js";
import { didYouMean } from "../files/suggest.js";
import { causeOf } from "../files/system-errors.js";
import { TraceStore } from "../history/trace-store.js";
import { Link } from "../links/link.js";
import type { OperatedLink } from "../links/link-status.js";
import { ConsoleLog } from "../logs/console-log.js";
import { LogFiles } from "../logs/log-files.js";
import { MessageLog } from "../logs/message-log.js";
import type { NatsLink } from "../nats/nats-link.js";
import { fileTypeOf } from "../project/file-types.js";
import type { Project } from "../project/project.js";
import { type Alarming, wireAlarming } from "./alarming.js";
import { wireBroker } from "./broker-wiring.js";
import { publishBufferStatus } from "./buffer-status.js";
import { type Commanding, wireCommanding } from "./commanding.js";
import { FileOpener } from "./file-opener.js";
import { fillLaterMessageBlock } from "./later-messages.js";
import { PlugIns } from "./plug-ins.js";
import { recorderServices } from "./python/recorder-services.js";
import { scriptServices } from "./python/script-services.js";
import { Scripts } from "./python/scripts.js";
import { windowServices } from "./python/window-services.js";
import { TapeDeck } from "./tape-deck.js";
import { TriggerMoments } from "./values/trigger-moments.js";
import { Workspace } from "./workspace.js";

export interface RunOptions {
  /** Where the station keeps its own logs, if not in the project. */
  readonly logFolder?: string;
  /** A script will be run once the project has loaded, and must miss no block either. */
  readonly awaitsScript?: boolean;
}

/** How long scripts and batches wait at the start for the links that they will command through. */
const LINK_PATIENCE = 1500;

/** Wires a project's parts together and starts and stops them in order. It has no logic of its own. */
export class RunningStation extends EventEmitter<{ redefined: [] }> {
  readonly catalog: Catalog;
  readonly manager: BlockManager;
  readonly messages: MessageLog;
  readonly console: ConsoleLog;
  readonly logs: LogFiles;
  readonly dialogs: Dialogs;
  readonly cues = new Cues();
  readonly traces: TraceStore;
  readonly links: readonly Link[];
  readonly nats: NatsLink | undefined;
  readonly commanding: Commanding;
  readonly scripts: Scripts;
  readonly alarming: Alarming;
  readonly moments: TriggerMoments;
  readonly deck: TapeDeck;
  readonly liveExport: LiveExport;
  readonly workspace: Workspace;
  readonly plugIns: PlugIns;
  readonly files: FileOpener;
  /** Resolves when the project's scripts have run. */
  loaded: Promise<void> = Promise.resolve();
  isStopping = false;
  private stopBufferStatus: (() => void) | undefined;

  constructor(
    readonly project: Project,
    private readonly options: RunOptions = {},
  ) {
    super();
    this.setMaxListeners(0);
    const { catalog } = project.definitions;
    const manager = new BlockManager(project.settings.bufferBytes);
    const messages = new MessageLog(manager, catalog.system("MESSAGE"), this.logFile("messages.log"));
    fillLaterMessageBlock(messages, manager, catalog);
    const warn = (text: string): void => messages.post("warning", "System", text);
    this.catalog = catalog;
    this.manager = manager;
    this.messages = messages;
    this.console = new ConsoleLog(
      manager,
      catalog.system("ConsoleOut"),
      options.awaitsScript ? undefined : project.console,
      warn,
    );
    this.logs = new LogFiles(project.configuration.root, manager, catalog.system("LogOut"));
    this.dialogs = new Dialogs(messages);
    this.traces = new TraceStore(manager);
    this.links = project.links.map((settings) => new Link(settings, manager, catalog, messages));
    this.commanding = wireCommanding(this, this.logFile("commands.jsonl"));
    this.scripts = new Scripts(this);
    this.alarming = wireAlarming(this);
    this.moments = new TriggerMoments(manager);
    this.deck = new TapeDeck(this);
    this.nats = wireBroker(this, !!options.awaitsScript);
    this.liveExport = new LiveExport({
      manager,
      vocabulary: project.definitions,
      reporter: messages,
      settingsFile: this.ownFile("data-export", ".json"),
      resolve: (file) => confineToProject(project.configuration.root, file),
    });
    this.workspace = new Workspace(this);
    this.plugIns = new PlugIns(this);
    this.files = new FileOpener(this);
    this.scripts.host.provide({ ...scriptServices(this), ...recorderServices(this), ...windowServices(this) });
  }

  /** The links, and the connection to the broker if there is one. */
  get allLinks(): readonly OperatedLink[] {
    return this.nats ? [...this.links, this.nats] : this.links;
  }

  /** Resolves once the links have started. Scripts may take longer: see `loaded`. */
  async start(): Promise<void> {
    const { title, version, system, load } = this.project.settings;
    const { sources } = this.manager;
    this.messages.post("info", "System", `${title}${version && ` ${version}`} started`);
    await this.plugIns.loadAll(load.map(({ path }) => path).filter((path) => fileTypeOf(path)?.action === "plugIn"));
    const needsPython = this.project.hasScripts || !!this.options.awaitsScript;
    this.scripts.host.isLoading = needsPython;
    if (needsPython) this.scripts.host.start().catch(() => {});
    if (!this.options.awaitsScript) this.workspace.resume();
    this.files.openProjectWindows();
    this.liveExport.resume();
    if (this.project.recorder.autoStart) await this.startRecording();
    if (system.networkEnabled) sources.enable(NET);
    else if (system.biosEnabled ?? sources.known.includes(BIOS)) sources.enable(BIOS);
    else if (this.project.nats?.follow) sources.enable(NET);
    sources.onChange((source) => this.messages.post("info", "System", `The data source is now ${source}`));
    this.stopBufferStatus = publishBufferStatus(this.manager, this.catalog, this.messages);
    await this.nats?.start();
    await Promise.all(this.links.map((link) => link.start()));
    const commandsAtOnce = needsPython || load.some(({ path }) => fileTypeOf(path)?.action === "batch");
    this.loaded = (commandsAtOnce ? this.whenLinksConnected() : Promise.resolve()).then(async () => {
      await this.files.activateProject(false);
      if (!this.options.awaitsScript) this.scripts.host.release();
    });
  }

  async stop(): Promise<void> {
    const { batches } = this.commanding;
    this.isStopping = true;
    if (batches.running.length > 0) batches.stop();
    this.dialogs.close();
    this.deck.player.pause();
    await this.scripts.host.allow("windDown");
    this.stopBufferStatus?.();
    this.alarming.limits.stop();
    await this.plugIns.stop();
    this.nats?.windDown();
    await Promise.all(this.links.map((link) => link.stop()));
    await Promise.race([this.manager.whenIdle(), sleep(30_000, undefined, { ref: false })]);
    await Promise.race([this.alarming.monitors.settled(), sleep(3000, undefined, { ref: false })]);
    await this.scripts.host.stop();
    await this.nats?.stop();
    await this.deck.recorder.stop("The station");
    this.liveExport.close();
    this.workspace.close();
    this.alarming.history.save();
    this.console.close();
    this.messages.close();
  }

  /** Loads the scripts into a new process. They send no command and start no sequencer as they load. */
  async restartPython(by: string): Promise<void> {
    const { host } = this.scripts;
    const neverRan = host.status.state === "missing";
    this.messages.post("warning", "Python", `${by} restarts Python`);
    await host.stop();
    host.isLoading = true;
    try {
      await host.start();
      await this.files.activateProject(!neverRan);
    } finally {
      host.release();
    }
  }

  definitionsChanged(): void {
    this.project.definitions.changed();
    if (this.catalog.blocks.some(({ count, latest }) => count > 0 && !latest)) this.traces.forgetRecent();
    this.scripts.host.redefine();
    this.liveExport.resume();
    this.emit("redefined");
  }

  link(name: string): OperatedLink {
    const link = this.allLinks.find((candidate) => sameName(candidate.name, name));
    if (link) return link;
    const names = this.allLinks.map((known) => known.name);
    throw new UnknownNameError(`there is no link ${quoted(name)}${didYouMean(name, names)}`);
  }

  /** Each instance keeps files of its own, as several may run from one project. */
  logFile(name: string): string {
    const { root, instance } = this.project.configuration;
    return join(this.options.logFolder ?? join(root, "logs"), instance === 1 ? name : `${instance}-${name}`);
  }

  /** A file of settings in the project's folder. */
  ownFile(name: string, extension: string): string {
    const { root, instance } = this.project.configuration;
    return join(root, `${name}${instance === 1 ? "" : `-${instance}`}${extension}`);
  }

  private async startRecording(): Promise<void> {
    await this.deck.recorder.start("AutoStart").catch((error: unknown) =>
      this.alarming.list.raise("recorder", {
        name: "Recorder",
        severity: "critical",
        text: causeOf(error),
        time: Date.now(),
      }),
    );
  }

  private async whenLinksConnected(): Promise<void> {
    const deadline = performance.now() + LINK_PATIENCE;
    while (this.allLinks.some(({ state }) => state === "connecting") && performance.now() < deadline) await sleep(10);
  }
}
