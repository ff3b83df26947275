import type { CSSProperties } from "react";
import type { Look } from "../../src/screens/screen";
import type { Orientation } from "../../src/screens/vocabulary";

export const USUAL_FONT_SIZE = 13;

export function cssColor(color: string | undefined): string | undefined {
  return color === undefined || color === "transparent" || color.startsWith("#") ? color : `var(--${color})`;
}

export function styleOf({ color, background, font, fontSize, bold, italic, underline, align }: Look): CSSProperties {
  const fallback = /courier|mono|fixed|consol|terminal/i.test(font ?? "") ? "var(--mono)" : "var(--sans)";
  return {
    color: cssColor(color),
    backgroundColor: cssColor(background),
    fontFamily: font && `${JSON.stringify(font)}, ${fallback}`,
    fontSize,
    fontWeight: bold ? 650 : undefined,
    fontStyle: italic ? "italic" : undefined,
    textDecoration: underline ? "underline" : undefined,
    textAlign: align,
  };
}

/** Which way the axes point, and whether the first one is the upright one. */
export function directionsOf(orientation: Orientation): { isUpright: boolean; goesLeft: boolean; goesUp: boolean } {
  return { isUpright: orientation[1] === "R", goesLeft: /[23]/.test(orientation), goesUp: /[12]/.test(orientation) };
}
