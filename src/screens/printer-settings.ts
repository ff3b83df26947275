import type { Configuration } from "../config/configuration.js";

type Point = readonly [x: number, y: number];
const FIELDS = ["Date", "Time", "Page", "Caption", "Title1", "Title2", "Title3", "Title4"] as const;
export type PrintField = (typeof FIELDS)[number];

/** Lengths are in millimetres. */
export interface PrinterSettings {
  readonly font: string | undefined;
  /** In points. */
  readonly fontSize: number;
  readonly origin: Point;
  readonly area: Point | undefined;
  /** From the origin. With none, the fields make a plain heading. */
  readonly fields: Partial<Record<PrintField, Point>>;
}

/** GSEOS gives the size in a printer's dots; this many to the point is usual for 300 to the inch. */
const DOTS_PER_POINT = 300 / 72;

export function readPrinterSettings(configuration: Configuration): PrinterSettings {
  const section = configuration.section("Printer");
  const pointOf = (key: string): Point | undefined =>
    section.parse(key, "x,y in millimetres", (text): Point | undefined => {
      const [x = NaN, y = NaN, more] = text.split(",").map(Number);
      return Number.isFinite(x + y) && more === undefined ? [x, y] : undefined;
    });
  for (const key of ["PrinterInit", "PageInit", "PageExit", "MetaFile"]) {
    const file = section.text(key);
    if (file && file.toLowerCase() !== "none")
      configuration.diagnostics.warning(
        section.placeOf(key),
        `${key} has no effect: a browser cannot send a file to the printer`,
      );
  }
  const size = Math.abs(section.number("FontSize", -16_384, 16_384) ?? 0);
  return {
    font: section.text("Font"),
    fontSize: size > 24 ? size / DOTS_PER_POINT : size || 10,
    origin: pointOf("UserOrigin") ?? [10, 10],
    area: pointOf("UserArea"),
    fields: Object.fromEntries(
      FIELDS.flatMap((field) => {
        const point = pointOf(`${field}Pos`);
        return point?.some(Boolean) ? [[field, point]] : [];
      }),
    ),
  };
}
