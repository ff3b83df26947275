import type { Block, Sample } from "../blocks/block.js";

/** A number that follows arriving blocks: an item, its converted value, or an expression. */
export interface Signal {
  /** Equal for signals that give equal numbers. */
  readonly key: string;
  readonly inputs: readonly Block[];
  /** Takes samples of its inputs, in order, and adds a number for each trigger: NaN where there is none. */
  follow(samples: readonly Sample[], add: (sample: Sample, value: number) => void): void | Promise<void>;
}
