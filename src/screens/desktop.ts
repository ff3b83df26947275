import { z } from "zod";
import { RECT } from "./screen.js";
import { SIDES, WINDOW_KINDS } from "./vocabulary.js";

const PAGE = z.string().trim().min(1).max(100);
const FILE = z.string().min(1).max(1024);
const ID = z.string().max(1200);
const EXTENT = z.number().min(40).max(10_000);
const STATE = z.enum(["minimized", "maximized"]);

const WINDOW = z.strictObject({
  kind: z.enum(WINDOW_KINDS),
  file: FILE.optional(),
  /** Without one it is on every page. */
  page: PAGE.optional(),
  /** Where it floats, when it is not docked. */
  rect: RECT,
  dock: z.enum(SIDES).optional(),
  state: STATE.optional(),
  zoom: z.number().min(0.1).max(8).optional(),
});

export const DESKTOP = z.strictObject({
  pages: z.array(PAGE).min(1).max(500),
  active: PAGE,
  /** How wide or high each dock is. */
  docks: z.strictObject({ left: EXTENT, right: EXTENT, bottom: EXTENT }),
  /** From the back to the front. */
  windows: z.array(WINDOW).max(2000),
});

export const DESKTOP_CHANGE = z.discriminatedUnion("action", [
  z.strictObject({ action: z.enum(["addPage", "deletePage", "activatePage"]), page: PAGE }),
  z.strictObject({ action: z.literal("renamePage"), page: PAGE, name: PAGE }),
  z.strictObject({ action: z.literal("movePage"), page: PAGE, index: z.int().min(0) }),
  z.strictObject({
    action: z.literal("open"),
    kind: z.enum(WINDOW_KINDS),
    file: FILE.optional(),
    page: PAGE.optional(),
    size: z.tuple([EXTENT, EXTENT]).optional(),
  }),
  z.strictObject({ action: z.enum(["close", "raise", "minimize", "maximize", "restore"]), id: ID }),
  z.strictObject({ action: z.literal("place"), id: ID, rect: RECT }),
  z.strictObject({ action: z.literal("dock"), id: ID, side: z.enum(SIDES).nullable() }),
  z.strictObject({ action: z.literal("sizeDock"), side: z.enum(SIDES), size: EXTENT }),
  z.strictObject({
    action: z.enum(["tileAcross", "tileDown", "cascade", "minimizeAll", "restoreAll", "closeAll"]),
    page: PAGE,
    area: z.tuple([EXTENT, EXTENT]),
  }),
]);

export type Desktop = z.output<typeof DESKTOP>;
export type DesktopWindow = z.output<typeof WINDOW>;
export type DesktopChange = z.output<typeof DESKTOP_CHANGE>;

export const EMPTY_DESKTOP: Desktop = {
  pages: ["Untitled"],
  active: "Untitled",
  docks: { left: 420, right: 420, bottom: 220 },
  windows: [],
};

/** What a project shows before anyone has arranged anything. */
export const FIRST_DESKTOP: Desktop = {
  ...EMPTY_DESKTOP,
  pages: ["Main"],
  active: "Main",
  windows: [
    { kind: "telemetry", page: "Main", rect: [20, 20, 960, 520], state: "maximized" },
    { kind: "messages", rect: [60, 60, 760, 260], dock: "bottom" },
  ],
};
