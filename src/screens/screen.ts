import { z } from "zod";
import { SOURCE } from "../formulas/sources.js";
import { DATA_STYLES, ORIENTATIONS, THEME_COLORS } from "./vocabulary.js";

const LARGEST_COORDINATE = 100_000;
const COORDINATE = z.number().min(-LARGEST_COORDINATE).max(LARGEST_COORDINATE);
const LENGTH = z.number().min(0).max(LARGEST_COORDINATE);
/** Left, top, width and height, in pixels. */
export const RECT = z.tuple([COORDINATE, COORDINATE, LENGTH, LENGTH]);
const COLOR = z
  .string()
  .refine(
    (text) => /^#([\da-f]{6}|[\da-f]{8})$/i.test(text) || THEME_COLORS.includes(text),
    `a colour is #rrggbb, #rrggbbaa or one of ${THEME_COLORS.join(", ")}`,
  );
const INTERVAL = z.tuple([z.number(), z.number()]);
const TEXT = z.string().max(20_000);

/** Any object may have any of these, so that a change of its type or style loses nothing. */
const LOOK = z
  .strictObject({
    color: COLOR,
    background: COLOR,
    font: z.string().max(100),
    /** In pixels. */
    fontSize: z.number().min(1).max(500),
    bold: z.boolean(),
    italic: z.boolean(),
    underline: z.boolean(),
    align: z.enum(["left", "center", "right"]),
    lineWidth: z.number().min(0).max(100),
    xRange: INTERVAL,
    yRange: INTERVAL,
    orientation: z.enum(ORIENTATIONS),
  })
  .partial();

const DATA_OPTIONS = z
  .strictObject({
    digits: z.int().min(1).max(400),
    /** As for printf. */
    format: z.string().max(100),
    hexPrefix: z.boolean(),
    /** How many elements of an array stand side by side; as many as fit, if absent. */
    columns: z.int().min(1).max(65_536),
    rows: z.int().min(1).max(65_536),
    alarmColors: z
      .strictObject({ ok: COLOR, redLow: COLOR, yellowLow: COLOR, yellowHigh: COLOR, redHigh: COLOR })
      .partial(),
    /** In percent. */
    barWidth: z.number().min(1).max(100),
    barMode: z.enum(["min", "max", "mean"]),
    palette: z.enum(["linear", "grey", "log"]),
    autoScale: z.boolean(),
    fixedSize: z.boolean(),
    /** Of the second to the fifth trace. */
    traceColors: z.array(COLOR).max(4),
    updateMode: z.enum(["time", "arrival"]),
    /** The seconds that one arrival stands for. */
    period: z.number().positive(),
    /** In percent. */
    scrollWidth: z.number().min(0).max(100),
    gridX: z.boolean(),
    gridY: z.boolean(),
    axes: z.boolean(),
  })
  .partial();

function shape<Type extends string, Own extends z.ZodRawShape>(type: Type, own: Own) {
  return z.strictObject({ type: z.literal(type), rect: RECT, ...own, ...LOOK.shape });
}

export const SCREEN_OBJECT = z.discriminatedUnion("type", [
  shape("line", { rising: z.boolean().optional() }),
  shape("rectangle", {}),
  shape("roundedRectangle", {}),
  shape("ellipse", {}),
  shape("image", { file: z.string().max(1024) }),
  shape("text", { text: TEXT }),
  shape("scale", { axis: z.enum(["x", "y"]) }),
  shape("button", { label: TEXT, command: TEXT }),
  shape("data", { source: SOURCE, style: z.enum(DATA_STYLES), ...DATA_OPTIONS.shape }),
]);

const MOST_OBJECTS = 20_000;

export const SCREEN = z.strictObject({
  title: z.string().max(200).optional(),
  /** The size that its window opens with. */
  size: z.tuple([LENGTH, LENGTH]).optional(),
  color: COLOR.optional(),
  background: COLOR.optional(),
  caption: z.boolean().optional(),
  scrollBars: z.boolean().optional(),
  grid: z.int().min(1).max(200).optional(),
  snap: z.boolean().optional(),
  zoom: z.number().min(0.1).max(8).optional(),
  /** From the back to the front. */
  objects: z.array(SCREEN_OBJECT).max(MOST_OBJECTS),
});

export type Rect = z.output<typeof RECT>;
export type Look = z.output<typeof LOOK>;
export type Screen = z.output<typeof SCREEN>;
export type ScreenObject = z.output<typeof SCREEN_OBJECT>;
export type DataObject = Extract<ScreenObject, { type: "data" }>;
