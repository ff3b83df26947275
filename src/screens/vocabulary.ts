// The browser uses this file too, so it imports nothing.

export const NUMBER_STYLES = ["binary", "octal", "decimal", "signed", "hexadecimal", "float"] as const;
export const GRAPH_STYLES = ["bargraph", "bitmap", "yt", "yx"] as const;
export const DATA_STYLES = [...NUMBER_STYLES, "text", "casting", "image", ...GRAPH_STYLES] as const;
export type DataStyle = (typeof DATA_STYLES)[number];

/** The quadrant that the drawing fills, as seen from its origin. With L the first axis is level; with R, upright. */
export const ORIENTATIONS = ["1L", "2L", "3L", "4L", "1R", "2R", "3R", "4R"] as const;
export type Orientation = (typeof ORIENTATIONS)[number];

/** These follow the light or dark theme. */
export const THEME_COLORS: readonly string[] = [
  ...["transparent", "text", "muted", "panel", "raised", "line", "accent", "good", "caution", "danger"],
  ...["trace-0", "trace-1", "trace-2", "trace-3", "trace-4"],
];

/** The windows of which there is one, on every page. */
export const TOOLS = [
  ...["commands", "recorder", "console", "explorer", "messages", "alarms", "telemetry", "problems", "export", "help"],
] as const;
export type Tool = (typeof TOOLS)[number];

export const WINDOW_KINDS = ["screen", "log", "editor", ...TOOLS] as const;
export type WindowKind = (typeof WINDOW_KINDS)[number];

export const SIDES = ["left", "right", "bottom"] as const;
export type Side = (typeof SIDES)[number];
