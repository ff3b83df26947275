import { extname } from "node:path";
import type { Block } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { decodeBytes } from "../files/encoding.js";
import { projectPath, resolveUserPath } from "../files/paths.js";
import { appendToFile } from "./append-file.js";
import { Backlog } from "./backlog.js";
import { fileTail } from "./file-tail.js";
import { textSamples } from "./text-blocks.js";

export interface LogText {
  readonly text: string;
  /** As 0xRRGGBB. */
  readonly color?: number;
  /** The sum of 1 for bold, 2 for italic and 4 for underlined. */
  readonly attributes?: number;
}

const KEPT_PIECES = 5000;
const KEPT_BYTES = 512 * 1024;
const MOST_KEPT_LOGS = 64;
const ORIGIN = { name: "Logs" };

/** The logs that scripts and alarms write. The files are plain text; colours last while the station runs. */
export class LogFiles {
  private readonly backlogs = new Map<string, Backlog<LogText>>();

  constructor(
    private readonly root: string,
    private readonly manager: BlockManager,
    private readonly block: Block,
  ) {}

  pathOf(name: string): string {
    return resolveUserPath(this.root, extname(name) ? name : `${name}.log`);
  }

  /** The text is in the file when this returns; otherwise it throws. */
  add(name: string, entry: LogText): void {
    const path = this.pathOf(name);
    const backlog = this.backlogs.get(path) ?? (this.backlogs.size < MOST_KEPT_LOGS ? this.backlogOf(name) : undefined);
    appendToFile(path, entry.text);
    backlog?.add(entry);
    const items = { File: projectPath(this.root, path), Color: entry.color ?? 0, Attributes: entry.attributes ?? 0 };
    this.manager.publish(textSamples(this.block, entry.text, items, ORIGIN));
  }

  /** The end of a log, for showing it. */
  backlogOf(name: string): Backlog<LogText> {
    const path = this.pathOf(name);
    let backlog = this.backlogs.get(path);
    if (!backlog) {
      backlog = new Backlog(KEPT_PIECES);
      this.backlogs.set(path, backlog);
      this.reload(name);
    }
    return backlog;
  }

  /** Shows the file as it now is, after another program has changed it. */
  reload(name: string): void {
    const path = this.pathOf(name);
    const backlog = this.backlogs.get(path);
    const text = decodeBytes(fileTail(path, KEPT_BYTES)).replaceAll("\r\n", "\n");
    backlog?.clear();
    if (text) backlog?.add({ text });
  }
}
