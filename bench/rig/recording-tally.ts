import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { RecordingSummary } from "../../src/server/features/recorder.js";
import type { StationProcess } from "./station-process.js";

/** Counts one block in a station's recordings, and deletes what it has counted, so that a long run needs little disk. */
export class RecordingTally {
  private cleared = 0;
  private left = new Set<string>();

  constructor(
    private readonly station: StationProcess,
    private readonly projectFolder: string,
    private readonly block: string,
  ) {}

  /** A file that the recorder has just left may still be written to, so it goes at the next call. */
  async clearFinishedFiles(): Promise<void> {
    const listing = await this.list();
    const { recording } = await this.station.call<{ recording: { file: string } }>("GET", "recorder");
    const finished = listing.filter(({ file }) => this.left.has(file));
    this.left = new Set(
      listing.map(({ file }) => file).filter((file) => file !== recording.file && !this.left.has(file)),
    );
    this.cleared += this.countIn(finished);
    for (const { file } of finished) await rm(join(this.projectFolder, file));
  }

  async total(): Promise<number> {
    return this.cleared + this.countIn(await this.list());
  }

  private list(): Promise<RecordingSummary[]> {
    return this.station.call("GET", "recordings");
  }

  private countIn(recordings: readonly RecordingSummary[]): number {
    return recordings
      .flatMap(({ blocks }) => blocks)
      .reduce((sum, { name, count }) => sum + (name === this.block ? count : 0), 0);
  }
}
