import { type ReactElement, useRef, useState } from "react";
import type { Source } from "../../../src/formulas/sources";
import type { DataObject } from "../../../src/screens/screen";
import type { Reading } from "../../../src/station/values/probes";
import { dataTime } from "../../connection/shared";
import type { Interval } from "../../plots/chart";
import { Plot } from "../../plots/plot";
import { useStore } from "../../ui/store";
import { theme } from "../../ui/theme";
import { directionsOf } from "../look";
import { useDrawing, valuesOf } from "../reading-board";
import { numbersOf, PAINTERS } from "./graphs";

const NOTES: Readonly<Record<string, string>> = {
  never: "no data",
  stale: "stale",
  absent: "short packet",
  unknown: "unknown",
  error: "formula error",
};
const MOST_TRACES = 5;

function mark(box: HTMLElement | null, reading: Reading | undefined): void {
  const limit = [reading?.limit ?? []].flat().find((state) => state !== "ok") ?? "";
  const state = reading?.state ?? "never";
  if (box && (box.dataset.state !== state || box.dataset.limit !== limit))
    Object.assign(box.dataset, { state, limit, note: NOTES[state] ?? "" });
}

export function GraphView({ object, style }: { object: DataObject; style: keyof typeof PAINTERS }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width = 1, height = 1] = object.rect
    .slice(2)
    .map((length) => Math.max(1, Math.min(8192, Math.round(length * devicePixelRatio))));
  // Asking for a style makes the browser lay out the whole page, so it is asked only when it can have changed.
  const [shownTheme, color] = [useStore(theme), useRef({ of: "", value: "" })];
  useDrawing(object.source, (reading) => {
    const context = canvas.current?.getContext("2d");
    if (!canvas.current || !context) return;
    const { isUpright, goesLeft, goesUp } = directionsOf(object.orientation ?? "1L");
    const [x, y] = [goesLeft ? -1 : 1, goesUp ? -1 : 1];
    const values = numbersOf(valuesOf(reading));
    mark(canvas.current.parentElement, reading);
    context.reset();
    context.setTransform(
      isUpright ? 0 : x,
      isUpright ? y : 0,
      isUpright ? x : 0,
      isUpright ? 0 : y,
      goesLeft ? width : 0,
      goesUp ? height : 0,
    );
    const look = `${shownTheme} ${object.color}`;
    if (color.current.of !== look || !reading)
      color.current = { of: look, value: getComputedStyle(canvas.current).color };
    const surface = {
      context,
      length: isUpright ? height : width,
      height: isUpright ? width : height,
      color: color.current.value,
    };
    if (values.length > 0) PAINTERS[style](surface, object, values);
  });
  return (
    <div className="graph">
      <canvas ref={canvas} width={width} height={height} />
    </div>
  );
}

/** One element of a source that has several. */
function elementOf(source: Source, position: number, count: number): Source {
  const picked = (item: string): string => {
    const [, name, first, step = "1"] = /^(.*)\[(\d+):\d+(?::(\d+))?\]$/.exec(item) ?? [];
    if (name) return `${name}[${Number(first) + position * Number(step)}]`;
    return "item" in source && count > 1 ? `${item}[${position}]` : item;
  };
  if ("item" in source) return { item: picked(source.item), conversion: source.conversion };
  return {
    expression: source.expression,
    arguments: source.arguments.map((one) => ("item" in one ? { ...one, item: picked(one.item) } : one)),
  };
}

export function StripChart({ object, label }: { object: DataObject; label: string }): ReactElement {
  const {
    source,
    xRange = [0, 60],
    yRange,
    updateMode = "time",
    period = 1,
    scrollWidth = 0,
    traceColors = [],
  } = object;
  const box = useRef<HTMLDivElement>(null);
  const [count, setCount] = useState(0);
  useDrawing(source, (reading) => {
    mark(box.current, reading);
    setCount((known) => Math.min(MOST_TRACES, valuesOf(reading).length || known));
  });
  const seconds = Math.abs(xRange[1] - xRange[0]) || 1;
  const span = updateMode === "time" ? 1000 * seconds : Math.max(2, seconds / period);
  const follow = (newest: number): Interval => {
    const now = updateMode === "time" ? Math.max(newest, dataTime()) : Math.max(newest, span);
    const step = (span * scrollWidth) / 100;
    const end = step > 0 ? Math.ceil(now / step) * step : now;
    return [end - span, end];
  };
  const { isUpright, goesLeft, goesUp } = directionsOf(object.orientation ?? "1L");
  const [level, upright] = [goesLeft ? -1 : 1, goesUp ? 1 : -1] as const;
  const colors = Array.from(
    { length: Math.max(1, count) },
    (_, trace) => (trace === 0 ? object.color : traceColors[trace - 1]) ?? `trace-${trace}`,
  );
  return (
    <div ref={box} className="graph">
      <Plot
        key={updateMode}
        label={label}
        sources={Array.from({ length: count }, (_, position) => elementOf(source, position, count))}
        span={span}
        follow={follow}
        refresh={updateMode === "time" ? 500 : undefined}
        look={{
          axis: updateMode,
          colors: colors.map((color) => (/^#|^transparent/.test(color) ? color : `--${color}`)),
          yRange,
          labels: !!object.axes,
          gridX: !!object.gridX,
          gridY: !!object.gridY,
          lineWidth: object.lineWidth,
          flow: {
            vertical: isUpright,
            xDirection: isUpright ? upright : level,
            yDirection: isUpright ? level : upright,
          },
        }}
      />
    </div>
  );
}
