import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { RECORDER } from "../blocks/data-sources.js";
import { StoredDocument } from "../files/stored-document.js";
import { causeOf } from "../files/system-errors.js";
import type { Recorder } from "../recorder/recorder.js";
import { RECORDER_MARK, type RecorderMark, TALLY, Tally, tallyRecordedSince } from "./recorded-tail.js";

const POSITION = z.object({
  /** The last message that was dealt with, if any. */
  last: z.object({ sequence: z.number(), storedAt: z.number(), run: z.number(), first: z.number() }).optional(),
  /** For the publisher's latest runs, oldest first: how many of its blocks have been dealt with. */
  runs: z.array(z.tuple([z.number(), z.number()])),
});
export type Position = z.output<typeof POSITION>;

const SAVED = POSITION.extend({
  from: z.union([z.string(), z.number()]),
  recorder: RECORDER_MARK.optional(),
  recorded: TALLY,
});
type Saved = z.output<typeof SAVED>;

export interface BookmarkParts {
  readonly manager: BlockManager;
  readonly catalog: Catalog;
  readonly recorder: Recorder;
  warn(text: string): void;
}

/** The recorder makes its file safe from a power cut once a second. */
const SAFE_AFTER = 2000;

/**
 * Where a follower goes on after a restart. What is saved lags behind the recording, so a crash leaves no
 * gap; the blocks in between are found in the recording at the next start and passed over, so none is doubled.
 */
export class Bookmark {
  /** Absent until it is known where to begin. */
  position: Position | undefined;
  /** The blocks after the position that are recorded already. */
  recorded = new Tally();
  private readonly document: StoredDocument<Saved> | undefined;
  private readonly closing = new AbortController();
  private keeping: Promise<void> | undefined;

  constructor(
    /** None for a station that starts afresh each time. */
    file: string | undefined,
    private readonly from: Saved["from"],
    private readonly parts: BookmarkParts,
  ) {
    this.document = file === undefined ? undefined : new StoredDocument(file, "umbilical-bookmark", 1, SAVED);
  }

  /** Throws when the file is damaged: to guess would lose or double blocks. */
  async open(): Promise<void> {
    if (this.keeping) return;
    const saved = this.document?.read();
    if (saved?.from === this.from) {
      const recorded = new Tally(saved.recorded);
      for (const error of saved.recorder ? await tallyRecordedSince(saved.recorder, recorded) : [])
        this.parts.warn(`some blocks may be recorded twice: ${causeOf(error)}`);
      this.recorded = recorded;
      this.begin({ last: saved.last, runs: saved.runs });
    }
  }

  /** Saved at once, as the old mark says nothing about this run's recording. */
  begin(position: Position): void {
    this.position = position;
    this.save(this.snapshot(position));
    this.keeping ??= this.keepSaving(position);
  }

  /** Call it once no more blocks are delivered, and before the recorder stops. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.keeping;
    if (!this.position || !this.document) return;
    const isRecorded = await this.parts.manager.whenConsumed(RECORDER, AbortSignal.timeout(5000));
    if (isRecorded) this.save({ ...this.snapshot(this.position), recorder: undefined });
  }

  private async keepSaving(first: Position): Promise<void> {
    const { signal } = this.closing;
    for (let saved = first; this.document && !signal.aborted; ) {
      const position = this.position ?? saved;
      const snapshot = position === saved ? undefined : this.snapshot(position);
      if (snapshot) await this.parts.manager.whenConsumed(RECORDER, signal);
      await sleep(SAFE_AFTER, undefined, { signal }).catch(() => {});
      if (snapshot && !signal.aborted) this.save(snapshot);
      saved = position;
    }
  }

  private snapshot(position: Position): Saved {
    const { recorder, catalog } = this.parts;
    const { file, fileBytes = 0 } = recorder.status ?? {};
    const stamps = catalog.blocks.flatMap(({ name, count }): RecorderMark["stamps"] => (count ? [[name, count]] : []));
    return {
      from: this.from,
      ...position,
      recorder: file ? { file, bytes: fileBytes, stamps } : undefined,
      recorded: this.recorded.rows,
    };
  }

  private save(saved: Saved): void {
    try {
      this.document?.write(saved);
    } catch (error) {
      this.parts.warn(causeOf(error));
    }
  }
}
