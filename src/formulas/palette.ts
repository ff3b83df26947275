// The browser uses this file too, so it imports nothing.

/** GSEOS's sixteen colours, in the order of their numbers. */
export const PALETTE = {
  BLACK: "#000000",
  BLUE: "#000080",
  GREEN: "#008000",
  CYAN: "#008080",
  RED: "#800000",
  MAGENTA: "#800080",
  BROWN: "#808000",
  LIGHTGRAY: "#c0c0c0",
  DARKGRAY: "#808080",
  LIGHTBLUE: "#0000ff",
  LIGHTGREEN: "#00ff00",
  LIGHTCYAN: "#00ffff",
  LIGHTRED: "#ff0000",
  LIGHTMAGENTA: "#ff00ff",
  YELLOW: "#ffff00",
  WHITE: "#ffffff",
} as const;

export const COLOR_NAMES: readonly string[] = Object.keys(PALETTE);

export function paletteColor(number: number): string | undefined {
  return Object.values(PALETTE)[number];
}
