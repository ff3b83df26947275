import { z } from "zod";
import { LARGEST_BLOCK, WIDEST_ITEM } from "../blocks/definition.js";
import { parseRule } from "../blocks/rule.js";
import { Diagnostics, startOf } from "../files/diagnostics.js";

// What the reserved blocks hold. A recording may come from anywhere, so all of it is checked when read.

const COUNT = z
  .int()
  .min(0)
  .max(8 * LARGEST_BLOCK);

const RULE = z.string().refine((text) => !!new Diagnostics().attempt(startOf(""), () => parseRule(text)));

const ITEM = z
  .object({
    name: z.string(),
    position: COUNT,
    bits: z.int().min(1).max(WIDEST_ITEM),
    order: z.enum(["big", "little"]),
    type: z.enum(["unsigned", "signed", "float"]),
    count: COUNT,
    isArray: z.boolean(),
    gap: COUNT,
    // Without these, a block whose layout varies would read as other values.
    after: z.string().optional(),
    isText: z.boolean().optional(),
    countRule: RULE.optional(),
    terminator: z.int().optional(),
    presentIf: RULE.optional(),
    startRule: RULE.optional(),
  })
  .refine(({ type, bits }) => type !== "float" || bits === 32 || bits === 64);

export const BLOCK_NOTE = z.object({
  id: z.int(),
  name: z.string(),
  /** A decoder made it. */
  derived: z.boolean(),
  size: z.int().min(0).max(LARGEST_BLOCK),
  items: z.array(ITEM),
  /** Its items' conversions with the expressions that they call, and their state names, in the syntax of those files. */
  qlf: z.string().optional(),
  tr: z.string().optional(),
});
export type BlockNote = z.output<typeof BLOCK_NOTE>;

export const NAMES_NOTE = z.object({ names: z.record(z.string(), z.string()) });
export const MARK_NOTE = z.object({ kind: z.enum(["comment", "warning", "critical"]), text: z.string() });
export const TIMEBASE_NOTE = z.object({ name: z.string(), value: z.string().regex(/^-?\d{1,400}$/) });

export type Mark = z.output<typeof MARK_NOTE> & { readonly time: number };

/** A note is a flag, 1 if it goes on in the next block, and then JSON. A reader from the manual has a small buffer. */
export const LONGEST_NOTE_PART = 60_000;
