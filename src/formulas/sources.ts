import { z } from "zod";

const NAME = z.string().min(1).max(1024);

/** Each is the name of something that the project defines. An empty one means none, where the item has one by default. */
const MEANING = {
  alarm: z.string().max(1024).optional(),
  textReference: z.string().max(1024).optional(),
  imageMap: NAME.optional(),
  /** In seconds. Without it, a value is stale after three of its block's usual intervals. */
  staleAfter: z.number().positive().optional(),
};

export const ARGUMENT = z.union([
  z.strictObject({ item: NAME, trigger: z.boolean().optional() }),
  z.strictObject({ constant: z.number() }),
]);

/** A value to show: an item, or an expression of items and constants. */
export const SOURCE = z.union([
  z.strictObject({ item: NAME, conversion: z.string().max(1024).optional(), ...MEANING }),
  z.strictObject({ expression: NAME, arguments: z.array(ARGUMENT).max(64), ...MEANING }),
]);

export type Source = z.output<typeof SOURCE>;
export type ExpressionSource = Extract<Source, { expression: string }>;
