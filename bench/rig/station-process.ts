import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { BlockSummary } from "../../src/server/features/blocks.js";
import { temporaryFolder } from "./projects.js";

const MAIN = fileURLToPath(new URL("../../src/cli/main.js", import.meta.url));

/** The built command in a process of its own, as users run it. */
export class StationProcess {
  private constructor(
    readonly child: ChildProcess,
    readonly url: URL,
  ) {}

  static of(files: Readonly<Record<string, string>>): Promise<StationProcess> {
    return StationProcess.start(["run", temporaryFolder(files)]);
  }

  static async start(words: readonly string[], nodeOptions: readonly string[] = []): Promise<StationProcess> {
    const profiling = process.env.UMBILICAL_PROFILE
      ? ["--cpu-prof", `--cpu-prof-dir=${process.env.UMBILICAL_PROFILE}`]
      : [];
    const child = spawn(process.execPath, [...profiling, ...nodeOptions, MAIN, ...words, "--no-open", "--port", "0"]);
    process.on("exit", () => child.kill());
    child.stderr.resume();
    const [banner] = (await once(child.stdout, "data")) as [Buffer];
    return new StationProcess(child, new URL(/http\S+/.exec(String(banner))?.[0] ?? ""));
  }

  async call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const response = await fetch(`${this.url.origin}/api/${path}${this.url.search}`, {
      method,
      ...(body && { body: JSON.stringify(body), headers: { "content-type": "application/json" } }),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return (await response.json()) as Answer;
  }

  /** Asks again and again until the answer is as wanted. */
  async until<Answer>(path: string, isWanted: (answer: Answer) => boolean): Promise<void> {
    while (!isWanted(await this.call<Answer>("GET", path))) await sleep(10);
  }

  whenArrived(block: string, count: number): Promise<void> {
    return this.until<BlockSummary>(`blocks/${block}`, (summary) => summary.count >= count);
  }

  whenPythonIsReady(hooks: number): Promise<void> {
    return this.until<{ hooks: unknown[] }>("python", (python) => python.hooks.length >= hooks);
  }

  async linkPort(): Promise<number> {
    const [link] = await this.call<{ address: string }[]>("GET", "links");
    return Number(link?.address.split(":").at(-1));
  }

  async requireNoLoss(): Promise<void> {
    const { lostBlocks } = await this.call<{ lostBlocks: number }>("GET", "status");
    if (lostBlocks > 0) throw new Error(`${lostBlocks} blocks were lost`);
  }

  /** The station and its children, with the resident megabytes of each. */
  processes(): { id: number; megabytes: number }[] {
    return execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter(([id, parent]) => id === this.child.pid || parent === this.child.pid)
      .map(([id = 0, , kilobytes = 0]) => ({ id, megabytes: kilobytes / 1024 }));
  }

  get megabytes(): number {
    return this.processes().reduce((sum, { megabytes }) => sum + megabytes, 0);
  }

  async stop(): Promise<void> {
    this.child.kill();
    await once(this.child, "close");
  }
}
