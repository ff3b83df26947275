import { EventEmitter } from "node:events";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { type Block, Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { OFFLINE, RECORDER } from "../blocks/data-sources.js";
import { ConflictError, InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import type { Reporter } from "../logs/message-log.js";
import { publishBlockStatus } from "./block-status.js";
import { Cursor, type Direction, timeOfBaseValue } from "./cursor.js";
import type { RecorderSettings } from "./recorder-settings.js";
import type { Recording, TimeBaseValue } from "./recording.js";

/** A factor on real time; GSEOS's `slow` and `fast`, which count blocks; or as fast as the consumers go. */
export type Speed = number | "slow" | "fast" | "max";

export interface PlayerParts {
  readonly settings: RecorderSettings;
  readonly manager: BlockManager;
  readonly catalog: Catalog;
  readonly reporter: Reporter;
  isRecording(): boolean;
}

const STATUS = "RecBlockStatus";
/** These tell of the station that recorded, and would be mixed up with this one's. */
const NOT_USUALLY_PLAYED = ["DSACtrl", STATUS, "ConsoleOut", "LogOut"];
const LARGEST_BATCH = 2000;
const LONGEST_BACKLOG = 2 ** 20;
/** In real time, a silence is cut down to this. */
const LONGEST_PAUSE = 10_000;

/** Plays recordings as the station's only data source. */
export class Player extends EventEmitter<{ jumped: [] }> {
  recordings: readonly Recording[] = [];
  speed: Speed = 1;
  /** It moves, but sends no block. */
  scans = false;
  /** The time that it is at, and the last block that it passed. */
  time: number | null = null;
  last: Sample | undefined;
  private cursor: Cursor | undefined;
  private running: { readonly direction: Direction; readonly stop: AbortController } | undefined;
  private sought = -Infinity;
  private lastDirection: Direction = 1;
  private liveSource: string = OFFLINE;

  constructor(private readonly parts: PlayerParts) {
    super();
    parts.manager.sources.onChange((active) => {
      if (active === RECORDER) return;
      this.liveSource = active;
      this.pause();
    });
  }

  get direction(): Direction | 0 {
    return this.running?.direction ?? 0;
  }

  get currentFile(): string | undefined {
    return this.cursor?.recording?.path;
  }

  get timeBases(): TimeBaseValue[] {
    return this.cursor?.timeBasesAt(this.time ?? 0) ?? [];
  }

  /** A decoder's output is usually left out, as the decoder makes it again. */
  isListed(name: string, isDerived = false): boolean {
    return this.parts.settings.current.playback?.includes(name) ?? !(isDerived || NOT_USUALLY_PLAYED.includes(name));
  }

  load(recordings: readonly Recording[]): void {
    this.pause();
    this.recordings = recordings;
    this.sought = -Infinity;
    this.last = undefined;
    this.listChanged();
    this.emit("jumped");
  }

  listChanged(): void {
    const pick = (name: string, isDerived: boolean): Block | undefined => {
      const block = this.parts.catalog.find(name);
      return block && block.name !== STATUS && this.isListed(block.name, isDerived) ? block : undefined;
    };
    const { direction, cursor } = this;
    this.pause();
    this.cursor = new Cursor(this.recordings, pick);
    // What has been played must not be played again: it may be a command.
    if (cursor && this.last) this.cursor.takeOver(cursor);
    else this.goTo(this.cursor, this.sought);
    if (direction) this.play(direction);
  }

  step(direction: Direction): void {
    this.pause();
    this.deliver(this.begin(direction).take(direction, 1));
  }

  play(direction: Direction): void {
    this.pause();
    const cursor = this.begin(direction);
    const running = { direction, stop: new AbortController() };
    this.running = running;
    void this.run(cursor, direction, running.stop.signal)
      .catch((error: unknown) =>
        this.parts.reporter.post("error", "Recorder", `Playback has stopped: ${causeOf(error)}`),
      )
      .finally(() => this.running === running && this.pause());
  }

  pause(): void {
    this.running?.stop.abort();
    this.running = undefined;
  }

  seek(time: number): void {
    const { direction } = this;
    const cursor = this.requireCursor();
    this.pause();
    this.goTo(cursor, time);
    this.last = undefined;
    this.emit("jumped");
    if (direction) this.play(direction);
  }

  seekTimeBase(name: string, value: bigint): void {
    const time = timeOfBaseValue(this.recordings, name, value);
    if (time === undefined) throw new InputError(`time base ${name} never has the value ${value} in these recordings`);
    this.seek(time);
  }

  /** Gives the station back the data source that it had before. */
  returnToLive(): void {
    const { sources } = this.parts.manager;
    if (sources.active === RECORDER) sources.enable(this.liveSource);
  }

  private goTo(cursor: Cursor, time: number): void {
    this.sought = time;
    cursor.seek(time);
    this.time = (cursor.peek(1) ?? cursor.peek(-1))?.time ?? null;
  }

  private requireCursor(): Cursor {
    if (!this.cursor || this.time === null)
      throw new ConflictError("there is nothing to play: no recorded block is on the playback list");
    return this.cursor;
  }

  private begin(direction: Direction): Cursor {
    const cursor = this.requireCursor();
    if (this.parts.isRecording())
      throw new ConflictError("stop recording first: live data is discarded during playback");
    this.parts.manager.sources.enable(RECORDER);
    if (direction !== this.lastDirection) this.emit("jumped");
    this.lastDirection = direction;
    return cursor;
  }

  private async run(cursor: Cursor, direction: Direction, signal: AbortSignal): Promise<void> {
    const { manager, settings } = this.parts;
    const rest = (milliseconds: number): Promise<void> => sleep(milliseconds, undefined, { signal }).catch(() => {});
    let clock: { speed: number; wall: number; recorded: number } | undefined;
    await nextTurn();
    for (
      let next = cursor.peek(direction);
      next && !signal.aborted;
      next = signal.aborted ? undefined : cursor.peek(direction)
    ) {
      const { speed } = this;
      if (typeof speed !== "number") {
        clock = undefined;
        this.deliver(
          cursor.take(direction, speed === "max" ? LARGEST_BATCH : speed === "fast" ? settings.blocksPerTick : 1),
        );
        await (speed === "max" ? nextTurn() : rest(speed === "fast" ? 50 : 1000));
      } else {
        const due = clock ? clock.recorded + direction * speed * (performance.now() - clock.wall) : next.time;
        const ahead = (direction * (next.time - due)) / speed;
        const isOff = !clock || clock.speed !== speed || ahead > LONGEST_PAUSE || ahead < -LONGEST_PAUSE;
        if (isOff) clock = { speed, wall: performance.now(), recorded: next.time };
        const until = isOff ? next.time : due;
        this.deliver(cursor.take(direction, LARGEST_BATCH, ({ time }) => direction * (time - until) <= 0));
        await (ahead > 0 ? rest(Math.min(ahead, 50)) : nextTurn());
      }
      await manager.whenCaughtUp(LONGEST_BACKLOG, signal);
    }
  }

  private deliver(samples: readonly Sample[]): void {
    const last = samples.at(-1);
    if (!last) return;
    this.last = last;
    this.time = last.time;
    // A script that asks for the status counts on one for every block. A screen needs only the latest.
    for (const part of this.isListed(STATUS) ? samples.map((sample) => [sample]) : [samples]) this.publish(part);
  }

  private publish(samples: readonly Sample[]): void {
    const { manager, catalog } = this.parts;
    // The manager stamps what it is given, and the cursor's samples keep their recorded stamps.
    const copies = samples.map(
      ({ block, view, offset, length, time, origin }) => new Sample(block, view, offset, length, time, origin),
    );
    if (!this.scans) manager.publish(copies);
    for (const last of samples.slice(-1)) publishBlockStatus(manager, catalog, last);
  }
}
