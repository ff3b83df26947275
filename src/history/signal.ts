import type { Block, Sample } from "../blocks/block.js";

/** A number that follows arriving blocks: an item, its converted value, or an expression. */
export interface Signal {
  /** Equal for signals that give equal numbers. */
  readonly key: string;
  readonly inputs: readonly Block[];
  /** The number for a sample of an input: NaN where it has none, `undefined` where it is no trigger. */
  follow(sample: Sample): number | undefined;
}
