import { statfs } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { AlarmList } from "../alarms/alarm-list.js";
import type { Block, Sample } from "../blocks/block.js";
import { buildBlock } from "../blocks/block-content.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { now } from "../blocks/clock.js";
import type { Consumer } from "../blocks/consumer-queue.js";
import { RECORDER } from "../blocks/data-sources.js";
import { ConflictError, displayPath, InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { Formulas } from "../formulas/formulas.js";
import { FormulaError } from "../formulas/operands.js";
import type { Reporter } from "../logs/message-log.js";
import { publishBlockStatus } from "./block-status.js";
import type { DescribeBlock } from "./record-encoder.js";
import type { RecorderSettings } from "./recorder-settings.js";
import { RecordingRun } from "./recording-run.js";

export interface RecorderParts {
  readonly settings: RecorderSettings;
  readonly projectName: string;
  readonly manager: BlockManager;
  readonly catalog: Catalog;
  readonly formulas: Formulas;
  readonly alarms: AlarmList;
  readonly reporter: Reporter;
  readonly describe: DescribeBlock;
}

export interface RecordingStatus {
  readonly since: number;
  readonly file: string | null;
  readonly fileBytes: number;
  readonly blocks: number;
  readonly bytes: number;
  readonly lost: number;
  /** Why nothing can be written just now. */
  readonly fault: string | null;
}

const NAME = "Recorder";
const NOT_USUALLY_RECORDED = ["DSACtrl", "RecBlockStatus"];
/** A trickle is gathered for this long, so that it compresses. With the write it stays well within 250 ms. */
const GATHER_FOR = 80;
const TRICKLE_BYTES = 16 * 1024;
const LOW_DISK = 200 * 2 ** 20;

/** Records the blocks on the record list. While the disk fails they wait in the recorder's share of the buffer. */
export class Recorder {
  freeBytes: number | null = null;
  private active: { run: RecordingRun; subscription: Subscription; timer: NodeJS.Timeout; since: number } | undefined;
  private changing: Promise<unknown> = Promise.resolve();
  private isClosing = false;

  constructor(private readonly parts: RecorderParts) {
    parts.alarms.on("event", ({ event, name, text, severity }) => {
      if (event === "raised" || event === "worsened")
        this.active?.run.note("Mark", { kind: severity, text: `${name}: ${text}` });
    });
  }

  get isRecording(): boolean {
    return this.active !== undefined;
  }

  get status(): RecordingStatus | null {
    if (!this.active) return null;
    const { run, since } = this.active;
    const { blocks, bytes, currentFile, fault = null } = run;
    const lost = this.parts.manager.consumers.find(({ name }) => name === NAME)?.lost ?? 0;
    return { since, file: currentFile?.path ?? null, fileBytes: currentFile?.size ?? 0, blocks, bytes, lost, fault };
  }

  isListed({ name }: Block): boolean {
    return this.parts.settings.current.record?.includes(name) ?? !NOT_USUALLY_RECORDED.includes(name);
  }

  /** With a file, in single-file mode. */
  start(by: string, file?: string): Promise<void> {
    return this.inTurn(async () => {
      const { manager, settings, reporter } = this.parts;
      if (this.active) throw new ConflictError("the recorder is already recording");
      if (manager.sources.active === RECORDER)
        throw new ConflictError("a recording is being played back; return to live data first");
      const run = new RecordingRun({ ...this.parts, trouble: (cause) => this.trouble(cause) }, file);
      await run.begin().catch((error: unknown) => {
        throw new InputError(`cannot record to ${displayPath(file ?? settings.folder)}: ${causeOf(error)}`);
      });
      const timer = setInterval(() => this.everySecond(run), 1000);
      this.active = { run, timer, subscription: manager.subscribe(this.consumerFor(run)), since: now() };
      this.everySecond(run);
      reporter.post("info", NAME, `${by} started recording to ${displayPath(run.currentFile?.path ?? "")}`);
    });
  }

  /** All that has arrived so far is written first. */
  stop(by: string): Promise<void> {
    return this.inTurn(async () => {
      if (!this.active) return;
      const { run, subscription, timer } = this.active;
      const { manager, reporter, alarms } = this.parts;
      clearInterval(timer);
      run.isEnding = true;
      this.isClosing = true;
      subscription.refresh();
      while (manager.consumers.some(({ name, acknowledged }) => name === NAME && !acknowledged)) await sleep(5);
      const lost = this.status?.lost ?? 0;
      subscription.cancel();
      await run.end();
      this.active = undefined;
      this.isClosing = false;
      for (const subject of ["recorder", "disk"]) alarms.clear(subject);
      const outcome = `${run.blocks.toLocaleString("en-US")} blocks recorded${lost > 0 ? `, ${lost} lost` : ""}`;
      reporter.post(lost > 0 ? "error" : "info", NAME, `${by} stopped recording: ${outcome}`);
    });
  }

  listChanged(): void {
    this.active?.subscription.refresh();
  }

  /** Sends a RecComment block, which is always recorded. */
  comment(text: string, by: string): void {
    if (!this.active) throw new ConflictError("a comment goes into a recording, and there is none");
    const block = this.parts.catalog.system("RecComment");
    const room = block.definition.item("Comment")?.count ?? 0;
    if (Buffer.byteLength(text) > room) throw new InputError(`a comment has at most ${room} bytes`);
    this.parts.manager.publishOne(block, buildBlock(block.definition, { Title2: by, Comment: text }), { name: by });
  }

  async measureFreeSpace(): Promise<void> {
    let folder = this.active?.run.currentFile?.path ?? this.parts.settings.folder;
    for (; ; folder = dirname(folder)) {
      const disk = await statfs(folder).catch(() => undefined);
      if (!disk && dirname(folder) !== folder) continue;
      this.freeBytes = disk ? disk.bavail * disk.bsize : null;
      return;
    }
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const changed = this.changing.then(change);
    this.changing = changed.catch(() => {});
    return changed;
  }

  private consumerFor(run: RecordingRun): Consumer {
    const { manager, catalog } = this.parts;
    let lastStatus = 0;
    return {
      name: NAME,
      // A failing disk must not hold up the rest of the station.
      get holdsSources() {
        return run.fault === undefined;
      },
      // Samples that wait long outlive the young generation, and are then dear to collect.
      longestBacklog: 2 ** 18,
      wants: (block) => !this.isClosing && (this.isListed(block) || block.name === "RecComment"),
      consume: async (samples: readonly Sample[]) => {
        const started = performance.now();
        await run.write(samples);
        const last = samples.findLast(({ block }) => block.name !== "RecBlockStatus");
        if (last && started - lastStatus > 200) {
          lastStatus = started;
          publishBlockStatus(manager, catalog, last);
        }
        const isTrickle = samples.length < 200 && samples.reduce((sum, { length }) => sum + length, 0) < TRICKLE_BYTES;
        if (isTrickle && !run.isEnding) await sleep(Math.max(0, started + GATHER_FOR - performance.now()));
      },
    };
  }

  private everySecond(run: RecordingRun): void {
    const { settings, formulas, reporter, alarms } = this.parts;
    void run.sync();
    void this.measureFreeSpace().then(() => {
      if ((this.freeBytes ?? Infinity) >= LOW_DISK || !this.active) alarms.clear("disk");
      else alarms.raise("disk", { name: NAME, severity: "warning", text: "the disk is nearly full", time: now() });
    });
    for (const { name, time } of settings.timeBases) {
      void Promise.resolve(formulas.calculation({ parameters: [], expression: time }).all([[]])).then(([value]) => {
        const whole = typeof value === "number" && Number.isFinite(value) ? BigInt(Math.trunc(value)) : value;
        const cause = whole instanceof FormulaError ? whole.message : "it is not a number";
        if (typeof whole !== "bigint")
          reporter.postSparingly(`time base ${name}`, "warning", NAME, () => `time base ${name}: ${cause}`);
        else if (!run.isEnding) run.note("Timebase", { name, value: String(whole) });
      });
    }
  }

  private trouble(cause: string | undefined): void {
    const { alarms, reporter } = this.parts;
    if (cause !== undefined) {
      alarms.raise("recorder", { name: NAME, severity: "critical", text: `cannot write: ${cause}`, time: now() });
      return;
    }
    alarms.clear("recorder");
    reporter.post("info", NAME, `Recording goes on in ${displayPath(this.active?.run.currentFile?.path ?? "")}`);
  }
}
