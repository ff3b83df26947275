import { InputError, quoted } from "../../files/diagnostics.js";
import { decodeBytes } from "../../files/encoding.js";
import type { Attributes } from "../../files/xml-attributes.js";
import { paletteColor } from "../../formulas/palette.js";
import type { Source } from "../../formulas/sources.js";
import type { DataObject, Look, Rect, Screen, ScreenObject } from "../screen.js";
import type { DataStyle, Orientation } from "../vocabulary.js";

// Both of GSEOS's screen formats have the same elements. The older one is respelled as the newer before it comes here.

/** GSEOS's screens are drawn for a white sheet, whatever the theme. */
export const SHEET: Pick<Screen, "color" | "background"> = { color: "#000000", background: "#ffffff" };

const RADIX_STYLES: Readonly<Record<number, DataStyle>> = { 2: "binary", 8: "octal", 10: "decimal", 16: "hexadecimal" };
/** Authors size each box for this font, unless they name another: 8 pixels a character, and 17 a line. */
const USUAL_FONT = { face: "Courier New", size: 960 };
/** A value here keeps this far from the sides of its box. In GSEOS it fills the box, so the box must grow. */
const VALUE_MARGIN = 3;
const PIXELS_PER_POINT = 96 / 72;

/** Each `%xx` is one character of Windows-1252, or part of one in UTF-8. */
function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => decodeBytes(Buffer.from(run.replaceAll("%", ""), "hex")));
}

export function numbersOf(attributes: Attributes, name: string, count?: number): number[] | undefined {
  return attributes.parse(name, count ? `${count} numbers` : "numbers", (text) => {
    const numbers = text.split(",").map(Number);
    return numbers.every(Number.isFinite) && numbers.length === (count ?? numbers.length) ? numbers : undefined;
  });
}

export function textOf(attributes: Attributes, name: string): string | undefined {
  const text = attributes.untrimmed(name);
  return text === undefined ? undefined : percentDecoded(text).replaceAll("\r", "");
}

export function rectOf(attributes: Attributes): Rect {
  const [left = 0, top = 0, right = 0, bottom = 0] =
    numbersOf(attributes, "Rect", 4) ?? attributes.fail(`${attributes.element.name} needs Rect`);
  return [Math.min(left, right), Math.min(top, bottom), Math.abs(right - left), Math.abs(bottom - top)];
}

function colorsOf(attributes: Attributes, name: string): (string | undefined)[] {
  return (numbersOf(attributes, name) ?? []).map((number) => paletteColor(number - 1) ?? "transparent");
}

/** GSEOS's files call the usual strip chart R1, which its manual, and so Umbilical, calls 1L. */
function orientationOf(attributes: Attributes): Orientation | undefined {
  const [, hand, quadrant] = /^([LR])([1-4])$/i.exec(attributes.text("Dir") ?? "") ?? [];
  return hand ? (`${quadrant}${hand.toUpperCase() === "R" ? "L" : "R"}` as Orientation) : undefined;
}

/** The older format numbers its orientations, and only the usual one is known. */
export function hasUnknownOrientation(attributes: Attributes): boolean {
  return !/^(4|[LR][1-4])$/i.test(attributes.text("Dir") ?? "4");
}

function lookOf(attributes: Attributes, isGraph: boolean, hasText: boolean): Look {
  const style = attributes.integer("FontStyle", 0, 255) ?? 0;
  const size = attributes.number("Fontsize") || (hasText ? USUAL_FONT.size : undefined);
  const [yHigh = 1, yLow = 0, xHigh = 1, xLow = 0] = numbersOf(attributes, "Range", 4) ?? [];
  return {
    color: colorsOf(attributes, "Color")[0],
    background: colorsOf(attributes, "Backcolor")[0],
    font: textOf(attributes, "Face")?.replace(/^-/, "") || (hasText ? USUAL_FONT.face : undefined),
    fontSize: size ? Math.max(1, Math.round((Math.abs(size) / 96) * PIXELS_PER_POINT * 10) / 10) : undefined,
    bold: !!(style & 1) || undefined,
    italic: !!(style & 2) || undefined,
    underline: !!(style & 4) || undefined,
    lineWidth: attributes.number("Width"),
    orientation: orientationOf(attributes),
    ...(isGraph && { xRange: [xLow, xHigh], yRange: [yLow, yHigh] }),
  };
}

type DataPart = Omit<DataObject, "type" | "rect" | "source"> & {
  readonly meaning?: Pick<Source, "textReference" | "imageMap">;
};

const DATA_READERS: Readonly<Record<string, (attributes: Attributes) => DataPart>> = {
  BDMNUMBER(attributes) {
    const radix = attributes.integer("Radix", 2, 16) ?? 16;
    const style = RADIX_STYLES[radix] ?? attributes.fail(`Radix is 2, 8, 10 or 16, not ${radix}`);
    return {
      style: attributes.flag("Signed") && radix === 10 ? "signed" : style,
      hexPrefix: attributes.flag("HexPrefix") || undefined,
    };
  },
  BDMFLOAT: (attributes) => ({ style: "float", format: textOf(attributes, "Format") }),
  BDMTEXT: () => ({ style: "text" }),
  BDMCAST: (attributes) => ({ style: "casting", meaning: { textReference: textOf(attributes, "TextMap") } }),
  BDMSTATUSIMAGE: (attributes) => ({ style: "image", meaning: { imageMap: textOf(attributes, "ImageMap") } }),
  BARGRAPH: (attributes) => ({ style: "bargraph", barWidth: attributes.integer("BarWidth", 0, 100) || undefined }),
  YT(attributes) {
    const grid = attributes.text("Grid") ?? "";
    const hasBoth = /^(3|y(es)|true|both)$/i.test(grid);
    attributes.text("DisplayMode");
    return {
      style: "yt",
      period: attributes.number("SampleTime") || undefined,
      updateMode: /arrival/i.test(attributes.text("SampleMode") ?? "") ? "arrival" : "time",
      traceColors: colorsOf(attributes, "Color")
        .slice(1, 5)
        .map((color) => color ?? "text"),
      gridX: hasBoth || /x|^1$/i.test(grid),
      gridY: hasBoth || /y|^2$/i.test(grid),
    };
  },
};

const SHAPES = { RECTANGLE: "rectangle", ROUNDRECT: "roundedRectangle", ELLIPSE: "ellipse" } as const;

/** Throws for an element that has no counterpart here. */
export function objectOf(attributes: Attributes, sourceOf: () => Source): ScreenObject {
  const name = attributes.element.name.toUpperCase();
  const readData = Object.hasOwn(DATA_READERS, name) ? DATA_READERS[name] : undefined;
  const common = (): { rect: Rect } & Look => ({
    rect: rectOf(attributes),
    ...lookOf(attributes, ["BARGRAPH", "YT", "SCALE"].includes(name), /^(BDM|FIXTEXT|BUTTON)/.test(name)),
  });
  if (readData) return dataObject(attributes, { ...common(), ...readData(attributes) }, sourceOf());
  if (Object.hasOwn(SHAPES, name)) return { type: SHAPES[name as keyof typeof SHAPES], ...common() };
  if (name === "FIXTEXT") return { type: "text", ...common(), text: textOf(attributes, "Text") ?? "" };
  if (name === "BUTTON")
    return {
      type: "button",
      ...common(),
      label: textOf(attributes, "Label") ?? "",
      command: textOf(attributes, "Command") ?? "",
    };
  if (name === "LINE") {
    const [left = 0, top = 0, right = 0, bottom = 0] = numbersOf(attributes, "Rect", 4) ?? [];
    return { type: "line", ...common(), rising: (right - left) * (bottom - top) < 0 || undefined };
  }
  if (name !== "SCALE") throw new InputError(`the element ${quoted(attributes.element.name)} is not known`);
  const scale = common();
  const isUpright = scale.rect[3] > scale.rect[2];
  const hasOwnRange = isUpright ? scale.yRange?.join() !== "0,1" : scale.xRange?.join() === "0,1";
  return { type: "scale", ...scale, axis: hasOwnRange ? "y" : "x" };
}

function dataObject(
  attributes: Attributes,
  { meaning, ...part }: DataPart & { rect: Rect },
  source: Source,
): DataObject {
  attributes.text("StaleControl");
  const checksAge = attributes.flag("StaleEnabled");
  const timeout = attributes.number("StaleTimeout");
  const alarm = textOf(attributes, "Alarm");
  const columns = attributes.integer("Columns", 0, 65_536) || undefined;
  const rows = attributes.integer("Rows", 0, 65_536) || undefined;
  const [left, top, width, height] = part.rect;
  const hasMargins =
    part.style === "text" || (part.font && part.style !== "image" && (columns ?? 1) * (rows ?? 1) === 1);
  return {
    type: "data",
    ...part,
    rect: hasMargins ? [left - VALUE_MARGIN, top, width + 2 * VALUE_MARGIN, height] : part.rect,
    source: {
      ...source,
      ...meaning,
      ...(alarm && { alarm }),
      ...(checksAge && timeout && timeout > 0 && { staleAfter: timeout }),
    },
    digits: attributes.integer("Digits", 0, 400) || undefined,
    columns,
    rows,
  };
}
