import { z } from "zod";

export const LIVE_EXPORT = z.strictObject({
  enabled: z.boolean(),
  file: z.string().min(1).max(1000),
  /** A header is written whenever the settings change. */
  header: z.boolean(),
  lineNumbers: z.boolean(),
  blankLine: z.boolean(),
  /** 0 never wraps a line. */
  itemsPerRow: z.int().min(0).max(1_000_000),
  items: z
    .array(
      z.strictObject({
        item: z.string().min(1).max(1024),
        /** Empty for the raw value. */
        conversion: z.string().max(200),
        newGroup: z.boolean(),
        /** The item's line is written at every so many arrivals of its block; with 0, at none. */
        trigger: z.int().min(0).max(1_000_000_000),
        format: z.enum(["decimal", "hex"]),
      }),
    )
    .max(2000),
});
export type LiveExportSettings = z.output<typeof LIVE_EXPORT>;

export const NO_EXPORT: LiveExportSettings = {
  enabled: false,
  file: "export.txt",
  header: true,
  lineNumbers: true,
  blankLine: false,
  itemsPerRow: 0,
  items: [],
};
