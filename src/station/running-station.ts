import { join } from "node:path";
import { BlockManager } from "../blocks/block-manager.js";
import { type Catalog, UnknownNameError } from "../blocks/catalog.js";
import { BIOS, NET } from "../blocks/data-sources.js";
import { sameName } from "../config/ini-includes.js";
import { quoted } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import { TraceStore } from "../history/trace-store.js";
import { Link } from "../links/link.js";
import { MessageLog } from "../logs/message-log.js";
import { publishBufferStatus } from "./buffer-status.js";
import type { Project } from "./project.js";

/** Wires a project's parts together and starts and stops them in order. It has no logic of its own. */
export class RunningStation {
  readonly catalog: Catalog;
  readonly manager: BlockManager;
  readonly messages: MessageLog;
  readonly traces: TraceStore;
  readonly links: readonly Link[];
  private stopBufferStatus: (() => void) | undefined;

  constructor(readonly project: Project) {
    this.catalog = project.definitions.catalog;
    this.manager = new BlockManager(project.settings.bufferBytes);
    this.messages = new MessageLog(this.manager, this.catalog.system("MESSAGE"), this.logFile("messages.log"));
    this.traces = new TraceStore(this.manager);
    this.links = project.links.map((settings) => new Link(settings, this.manager, this.catalog, this.messages));
  }

  async start(): Promise<void> {
    const { title, version, system } = this.project.settings;
    this.messages.post("info", "System", `${title}${version && ` ${version}`} started`);
    if (system.networkEnabled) this.manager.sources.enable(NET);
    else if (system.biosEnabled ?? this.manager.sources.known.includes(BIOS)) this.manager.sources.enable(BIOS);
    this.manager.sources.onChange((source) => this.messages.post("info", "System", `The data source is now ${source}`));
    this.stopBufferStatus = publishBufferStatus(this.manager, this.catalog, this.messages);
    await Promise.all(this.links.map((link) => link.start()));
  }

  async stop(): Promise<void> {
    this.stopBufferStatus?.();
    await Promise.all(this.links.map((link) => link.stop()));
    await this.manager.whenIdle();
    this.messages.close();
  }

  link(name: string): Link {
    const link = this.links.find((candidate) => sameName(candidate.name, name));
    if (link) return link;
    throw new UnknownNameError(
      `there is no link ${quoted(name)}${didYouMean(
        name,
        this.links.map((known) => known.name),
      )}`,
    );
  }

  /** Each instance keeps files of its own, as several may run from one project. */
  private logFile(name: string): string {
    const { root, instance } = this.project.configuration;
    return join(root, "logs", instance === 1 ? name : `${instance}-${name}`);
  }
}
