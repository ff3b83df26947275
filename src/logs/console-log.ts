import { EventEmitter } from "node:events";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import type { Block } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Configuration } from "../config/configuration.js";
import { writeAtomically } from "../files/atomic-write.js";
import { decodeBytes } from "../files/encoding.js";
import { statsOf } from "../files/paths.js";
import { AppendFile } from "./append-file.js";
import { Backlog } from "./backlog.js";
import { fileTail } from "./file-tail.js";
import { textSamples } from "./text-blocks.js";

export interface ConsoleText {
  /** `earlier` is what the file held at the start. */
  readonly kind: "input" | "output" | "error" | "earlier";
  /** With its own line ends, so a line can be made of several. */
  readonly text: string;
  /** As 0xRRGGBB. */
  readonly color?: number;
}

export interface ConsoleSettings {
  readonly file: string;
  readonly largestFile: number;
}

export function readConsoleSettings(configuration: Configuration, projectName: string): ConsoleSettings {
  const section = configuration.section("Console");
  const { instance } = configuration;
  return {
    file: configuration.resolve(section.text("FileName") ?? `${projectName}${instance === 1 ? "" : instance}.con`),
    largestFile: section.size("MaxFileSize") ?? 512 * 1024,
  };
}

const KEPT_PIECES = 2000;
/** Of a longer piece browsers get the end; the file and the blocks get it all. */
const LONGEST_SHOWN = 16_384;
const ORIGIN = { name: "Console" };

/** All that the console shows: kept for browsers, written to a file of bounded size, and sent as ConsoleOut. */
export class ConsoleLog extends EventEmitter<{ text: [ConsoleText] }> {
  readonly backlog = new Backlog<ConsoleText>(KEPT_PIECES);
  /** As ConsoleOut gives it: 0 visible, 1 closed, 2 minimised. */
  windowState: () => number = () => 1;
  private readonly file: AppendFile | undefined;
  private fileSize = 0;

  constructor(
    private readonly manager: BlockManager,
    private readonly block: Block,
    private readonly settings: ConsoleSettings | undefined,
    failed: (text: string) => void,
  ) {
    super();
    if (!settings) return;
    const earlier = decodeBytes(fileTail(settings.file, 4 * LONGEST_SHOWN));
    if (earlier) this.backlog.add({ kind: "earlier", text: earlier.endsWith("\n") ? earlier : `${earlier}\n` });
    this.fileSize = statsOf(settings.file)?.size ?? 0;
    if (!isReadOnly(settings.file)) this.file = new AppendFile(settings.file, failed);
  }

  write(piece: ConsoleText): void {
    const { text } = piece;
    if (text === "") return;
    this.backlog.add(text.length > LONGEST_SHOWN ? { ...piece, text: `[...]${text.slice(-LONGEST_SHOWN)}` } : piece);
    this.store(text);
    this.manager.publish(textSamples(this.block, text, { WindowState: this.windowState() }, ORIGIN));
    this.emit("text", piece);
  }

  close(): void {
    this.file?.flush();
  }

  private store(text: string): void {
    if (!this.file || !this.settings) return;
    this.file.add(text);
    this.fileSize += Buffer.byteLength(text);
    if (this.fileSize <= this.settings.largestFile) return;
    this.file.flush();
    // Dropping a quarter at a time keeps a flood from rewriting the file for every line.
    const kept = fileTail(this.file.file, Math.floor(this.settings.largestFile * 0.75));
    this.fileSize = kept.length;
    try {
      writeAtomically(this.file.file, kept);
    } catch {
      // Adding to the file has failed too, and has said so.
    }
  }
}

function isReadOnly(file: string): boolean {
  if (!existsSync(file)) return false;
  try {
    accessSync(file, constants.W_OK);
    return (statSync(file).mode & 0o222) === 0;
  } catch {
    return true;
  }
}
