import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { Block } from "../blocks/block.js";
import { BlockDefinition } from "../blocks/definition.js";
import { startOf } from "../files/diagnostics.js";
import { Recording } from "../recorder/recording.js";

/** How far the recorder had come at some moment. Whatever arrived after that has a higher stamp. */
export const RECORDER_MARK = z.object({
  file: z.string(),
  bytes: z.number(),
  stamps: z.array(z.tuple([z.string(), z.number()])),
});
export type RecorderMark = z.output<typeof RECORDER_MARK>;

export const TALLY = z.array(z.tuple([z.string(), z.number(), z.number()]));

/** How many blocks there are of each name and reception time. */
export class Tally {
  private readonly byName = new Map<string, Map<number, number>>();

  constructor(rows: z.output<typeof TALLY> = []) {
    for (const [name, time, count] of rows) this.add(name, time, count);
  }

  get rows(): z.output<typeof TALLY> {
    return [...this.byName].flatMap(([name, times]) =>
      [...times].map(([time, count]): [string, number, number] => [name, time, count]),
    );
  }

  add(name: string, time: number, count = 1): void {
    const times = this.byName.get(name) ?? new Map<number, number>();
    this.byName.set(name, times.set(time, (times.get(time) ?? 0) + count));
  }

  /** Takes one off, and tells whether there was one. */
  take(name: string, time: number): boolean {
    const times = this.byName.get(name);
    const count = times?.get(time);
    if (!times || !count) return false;
    if (count > 1) times.set(time, count - 1);
    else times.delete(time);
    return true;
  }

  forgetBefore(time: number): void {
    for (const times of this.byName.values()) for (const known of times.keys()) if (known < time) times.delete(known);
  }
}

const SEQUEL = /(\d{8}_\d{6})?(_\d{3})?(\.rec)?(\.gz)?$/i;

/** Adds what was recorded after the mark, in its file and in those that followed. Gives why a file could not be read. */
export async function tallyRecordedSince(mark: RecorderMark, tally: Tally): Promise<unknown[]> {
  const [folder, first] = [dirname(mark.file), basename(mark.file)];
  const stamps = new Map(mark.stamps);
  const series = first.replace(SEQUEL, "");
  const names = (await readdir(folder).catch(() => [])).filter(
    (name) => name >= first && name.replace(SEQUEL, "") === series,
  );
  const errors: unknown[] = [];
  for (const name of names) {
    const [path, from] = [join(folder, name), name === first ? mark.bytes : 0];
    try {
      if ((await stat(path)).size <= from) continue;
      const recording = await Recording.open(path);
      const blocks = recording.blocksBy((block) => new Block(0, new BlockDefinition(block, 0, [], startOf(path))));
      for (const span of recording.index.spans.filter(({ end }) => end > from)) {
        for (const { block, stamp, time } of recording.read(span, blocks).samples)
          if (stamp > (stamps.get(block.name) ?? 0) % 2 ** 32) tally.add(block.name, time);
      }
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}
