import { type ReactElement, useRef } from "react";
import { paletteColor } from "../../../src/formulas/palette";
import type { DataObject } from "../../../src/screens/screen";
import type { Each, Reading } from "../../../src/station/values/probes";
import { apiUrl } from "../../connection/api";
import { cssColor, directionsOf, USUAL_FONT_SIZE } from "../look";
import { numberText, usualDigits } from "../number-text";
import { useDrawing, valuesOf } from "../reading-board";

const PLACEHOLDERS: Readonly<Record<string, string>> = { never: "- - -", absent: "n/a", unknown: "?", error: "ERR" };

function at<Thing>(things: Each<Thing> | undefined, index: number): Thing | undefined {
  return Array.isArray(things) ? things[index] : things;
}

function rawBits({ value, type, bits }: Reading): number | undefined {
  return value === undefined && type !== "float" ? bits : undefined;
}

interface Cell extends HTMLElement {
  /** What was last set, so that an unchanged value costs the browser nothing. */
  shown?: { text: string; look: string };
}

function show(cell: Cell, text: string, state: string, limit = "", color = "", background = "", image = ""): void {
  const look = `${state} ${limit} ${color} ${background} ${image}`;
  if (cell.shown?.text !== text) {
    if (cell.firstChild) cell.firstChild.nodeValue = text;
    else cell.textContent = text;
  }
  if (cell.shown?.look !== look) {
    Object.assign(cell.dataset, { state, limit });
    Object.assign(cell.style, {
      color,
      backgroundColor: background,
      backgroundImage: image && `url("${apiUrl("image", { file: image })}")`,
    });
  }
  cell.shown = { text, look };
}

function showValue(
  cell: Cell,
  object: DataObject,
  reading: Reading,
  value: number | string | null,
  index: number,
): void {
  if (value === null) {
    show(cell, "ERR", "error");
    return;
  }
  const { style, alarmColors } = object;
  const { state } = reading;
  const named = style === "casting" ? at(reading.named, index) : undefined;
  const limit = at(reading.limit, index);
  const isFresh = state === "fresh";
  const own = isFresh && limit && limit !== "invalid" ? cssColor(alarmColors?.[limit]) : undefined;
  const image = style === "image" ? at(reading.image, index) : undefined;
  // A value that has no name or image still shows, as a number.
  const plain = { style: Number.isInteger(Number(value)) ? "decimal" : "float" } as const;
  const text =
    named?.text ??
    (image ? "" : numberText(value, style === "casting" || style === "image" ? plain : object, rawBits(reading)));
  const [color, background] = [named?.color, named?.background].map((number) =>
    isFresh && number !== undefined ? paletteColor(number) : undefined,
  );
  show(
    cell,
    text,
    /^(NaN|-?Infinity)$/.test(String(value)) ? "error" : state,
    limit,
    color,
    own ?? background,
    image ?? "",
  );
}

function charactersOf(values: readonly (number | string | null)[], columns: number | undefined): string {
  const end = values.indexOf(0);
  const text = values
    .slice(0, end < 0 ? undefined : end)
    .map((code) =>
      typeof code === "string" ? code : code !== null && code >= 32 && code !== 127 ? String.fromCharCode(code) : "·",
    )
    .join("");
  return columns && columns > 1 ? text.replace(new RegExp(`.{${columns}}`, "g"), "$&\n") : text;
}

/** Numbers, text, state names and status images. Of a long array only the cells in sight exist. */
export function ValueView({ object }: { object: DataObject }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const redraw = useDrawing(object.source, (reading) => {
    const sheet = box.current?.firstElementChild as HTMLElement | undefined;
    if (!box.current || !sheet) return;
    const values = valuesOf(reading);
    const isGrid = values.length > 1 && object.style !== "text";
    if (isGrid !== (box.current.dataset.grid === "true")) {
      box.current.dataset.grid = String(isGrid);
      sheet.replaceChildren();
      sheet.removeAttribute("style");
    }
    if (reading && isGrid) return drawGrid(box.current, sheet, object, reading, values);
    const cell = (sheet.firstElementChild ?? sheet.appendChild(document.createElement("span"))) as Cell;
    if (!reading || values[0] === undefined)
      show(cell, PLACEHOLDERS[reading?.state ?? ""] ?? "", reading?.state ?? "never");
    else if (object.style === "text" && values[0] !== null)
      show(cell, charactersOf(values, object.columns), reading.state);
    else showValue(cell, object, reading, values[0], 0);
  });
  return (
    <div ref={box} className={`value ${object.style}`} onScroll={redraw}>
      <div />
    </div>
  );
}

function drawGrid(
  box: HTMLElement,
  sheet: HTMLElement,
  object: DataObject,
  reading: Reading,
  values: readonly (number | string | null)[],
): void {
  const { rect, fontSize = USUAL_FONT_SIZE, style, orientation = "4L", columns, rows } = object;
  const { isUpright, goesLeft, goesUp } = directionsOf(orientation);
  const bits = rawBits(reading);
  const digits = object.digits ?? (style === "float" || style === "casting" || !bits ? 10 : usualDigits(style, bits));
  const width = columns
    ? rect[2] / columns
    : Math.ceil(0.6 * fontSize * (digits + (object.hexPrefix ? 3 : 1) + Number(style === "signed" || !!reading.limit)));
  const height = rows ? rect[3] / rows : Math.ceil(1.35 * fontSize);
  const [along, across] = isUpright ? [height, width] : [width, height];
  const [length, depth] = isUpright ? [rect[3], rect[2]] : [rect[2], rect[3]];
  const perLine = (isUpright ? rows : columns) ?? Math.max(1, Math.floor(length / along));
  const extent = Math.max(depth, Math.ceil(values.length / perLine) * across);
  const [flipsAlong, flipsAcross] = isUpright ? [goesUp, goesLeft] : [goesLeft, goesUp];
  const scrolled = extent > depth ? (isUpright ? box.scrollLeft : box.scrollTop) : 0;
  const firstLine = Math.max(0, Math.floor((flipsAcross ? extent - depth - scrolled : scrolled) / across) - 2);
  const first = firstLine * perLine;
  const count = Math.max(0, Math.min(values.length - first, (Math.ceil(depth / across) + 5) * perLine));
  const layout = `${[first, count, width, height, perLine, extent, orientation]}`;
  if (sheet.dataset.layout !== layout || sheet.children.length !== count) {
    sheet.dataset.layout = layout;
    Object.assign(sheet.style, isUpright ? { width: `${extent}px`, height: "" } : { height: `${extent}px`, width: "" });
    while (sheet.children.length > count) sheet.lastChild?.remove();
    while (sheet.children.length < count) sheet.append(document.createElement("span"));
    for (const [position, cell] of [...sheet.children].entries()) {
      const [a, b] = [(position % perLine) * along, (firstLine + Math.floor(position / perLine)) * across];
      const [u, v] = [flipsAlong ? length - a - along : a, flipsAcross ? extent - b - across : b];
      Object.assign((cell as Cell).style, {
        left: `${isUpright ? v : u}px`,
        top: `${isUpright ? u : v}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
    }
  }
  for (const [position, cell] of [...sheet.children].entries())
    showValue(cell as Cell, object, reading, values[first + position] ?? null, first + position);
}
