import { EventEmitter } from "node:events";
import { type Block, Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { AppendFile } from "./append-file.js";
import { Backlog } from "./backlog.js";
import { decodeMessages, encodeMessage, type Level, type Message } from "./message-blocks.js";

/** How the parts of a station tell the operator something. */
export interface Reporter {
  post(level: Level, source: string, text: string): void;
  /** For what can happen thousands of times a second: repeats of one `kind` are summed up. */
  postSparingly(kind: string, level: Level, source: string, text: () => string): void;
}

const KEPT_MESSAGES = 5000;
const QUIET_PERIOD = 10_000;
const ORIGIN = { name: "Messages" };

/** Posts messages as MESSAGE blocks, and collects those blocks, whoever made them. */
export class MessageLog extends EventEmitter<{ message: [Message] }> implements Reporter {
  readonly backlog = new Backlog<Message>(KEPT_MESSAGES);
  private readonly file: AppendFile;
  private readonly quiet = new Map<string, { summarise?: () => void; repeats: number; timer: NodeJS.Timeout }>();

  constructor(
    private readonly manager: BlockManager,
    private readonly block: Block,
    file: string,
  ) {
    super();
    this.file = new AppendFile(file, (text) => this.post("warning", "System", text));
    manager.subscribe({
      name: "Messages",
      wants: (candidate) => candidate === block,
      consume: (samples) => {
        for (const message of decodeMessages(samples)) this.collect(message);
      },
    });
    manager.on("fault", (text) => this.postSparingly(text, "error", "System", () => text));
  }

  post(level: Level, source: string, text: string): void {
    const time = now();
    const blocks = encodeMessage(this.block.definition, level, source, text);
    this.manager.publish(blocks.map((bytes) => Sample.of(this.block, bytes, time, ORIGIN)));
  }

  postSparingly(kind: string, level: Level, source: string, text: () => string): void {
    const held = this.quiet.get(kind);
    if (held) {
      held.repeats++;
      held.summarise = () =>
        this.post(level, source, held.repeats > 1 ? `${text()} (and ${held.repeats - 1} more like it)` : text());
      return;
    }
    this.quiet.set(kind, { repeats: 0, timer: setTimeout(() => this.endQuietPeriod(kind), QUIET_PERIOD).unref() });
    this.post(level, source, text());
  }

  close(): void {
    for (const kind of this.quiet.keys()) this.endQuietPeriod(kind);
    this.file.flush();
  }

  private endQuietPeriod(kind: string): void {
    const held = this.quiet.get(kind);
    this.quiet.delete(kind);
    clearTimeout(held?.timer);
    held?.summarise?.();
  }

  private collect(message: Message): void {
    this.backlog.add(message);
    if (!message.replayed) this.file.add(`${formatMessage(message)}\n`);
    this.emit("message", message);
  }
}

/** One line. Control characters are spelled out, so that a text cannot forge lines or steer a terminal. */
export function formatMessage({ time, level, source, text }: Message): string {
  const line = `${new Date(time).toISOString()} ${level.toUpperCase().padEnd(7)} ${source.padEnd(10)} ${text}`;
  return line.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
}
