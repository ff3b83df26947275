import "uplot/dist/uPlot.min.css";
import uPlot from "uplot";
import type { Series } from "../../src/history/min-max";
import { formatTime } from "../ui/format";
import { themeColor } from "../ui/theme";

export type Interval = readonly [from: number, to: number];

export interface ChartLook {
  readonly axis: "time" | "arrival";
  /** CSS colours, or names of the theme's after `--`. */
  readonly colors: readonly string[];
  /** Without it the data decide. */
  readonly yRange?: Interval;
  readonly labels: boolean;
  readonly gridX: boolean;
  readonly gridY: boolean;
  readonly lineWidth?: number;
  /** Which way time runs and values rise. */
  readonly flow?: { readonly vertical: boolean; readonly xDirection: 1 | -1; readonly yDirection: 1 | -1 };
}

export interface ChartEvents {
  zoomed(interval: Interval): void;
  /** The point under the cursor, or nothing when it leaves. */
  pointed(x?: number, values?: (number | null | undefined)[]): void;
}

/** A line chart on a canvas. */
export class Chart {
  private readonly plot: uPlot;
  private shown: Interval = [0, 1];

  constructor(container: HTMLElement, look: ChartLook, events: ChartEvents) {
    const color = (name: string): string => (name.startsWith("--") ? themeColor(name.slice(2), container) : name);
    const { vertical = false, xDirection = 1, yDirection = 1 } = look.flow ?? {};
    const axis = (grid: boolean): uPlot.Axis => ({
      stroke: color("--muted"),
      font: '11px "Inter Variable", sans-serif',
      grid: { show: grid, stroke: color("--line"), width: 1 },
      ticks: { show: false },
      ...(!look.labels && { size: 0, values: () => [] }),
    });
    const options: uPlot.Options = {
      width: container.clientWidth,
      height: container.clientHeight,
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
      padding: look.labels ? [10, 26, 0, 0] : [0, 0, 0, 0],
      legend: { show: false },
      cursor: {
        x: !vertical,
        y: vertical,
        drag: { x: true, y: false, setScale: false, dist: 6 },
        bind: { dblclick: () => null },
      },
      scales: {
        x: { time: look.axis === "time", range: () => [...this.shown], ori: vertical ? 1 : 0, dir: xDirection },
        y: { ...(look.yRange && { range: [...look.yRange] }), ori: vertical ? 0 : 1, dir: yDirection },
      },
      axes: [
        {
          size: 26,
          space: 80,
          values: (_, ticks) => xLabels(look.axis, ticks),
          ...axis(look.gridX),
          side: vertical ? 3 : 2,
        },
        {
          size: widthOfLabels,
          space: 26,
          values: (_, ticks) => ticks.map(tickLabel),
          ...axis(look.gridY),
          side: vertical ? 2 : 3,
        },
      ],
      series: [
        {},
        ...look.colors.map((name) => ({
          stroke: color(name),
          width: look.lineWidth ?? 1.5,
          points: { show: false, filter: lonePoints, size: 4, fill: color(name) },
        })),
      ],
      hooks: {
        setSelect: [(plot) => this.reportSelection(plot, vertical, events)],
        setCursor: [
          ({ cursor: { idx }, data }) =>
            typeof idx === "number"
              ? events.pointed(
                  data[0][idx],
                  data.slice(1).map((ys) => ys[idx]),
                )
              : events.pointed(),
        ],
      },
    };
    this.plot = new uPlot(options, [[], ...look.colors.map(() => [])], container);
  }

  get interval(): Interval {
    return this.shown;
  }

  draw(traces: readonly Series[], interval: Interval): void {
    this.shown = interval;
    const tables = this.plot.series
      .slice(1)
      .map((_, index): uPlot.AlignedData => [traces[index]?.x ?? [], traces[index]?.y ?? []]);
    const [first] = tables;
    if (first) this.plot.setData(tables.length === 1 ? first : uPlot.join(tables.map(withDistinctX)));
  }

  resize(width: number, height: number): void {
    this.plot.setSize({ width, height });
  }

  destroy(): void {
    this.plot.destroy();
  }

  private reportSelection(plot: uPlot, vertical: boolean, events: ChartEvents): void {
    const { left, top, width, height } = plot.select;
    const [start, length] = vertical ? [top, height] : [left, width];
    if (length <= 0) return;
    const ends = [plot.posToVal(start, "x"), plot.posToVal(start + length, "x")];
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    events.zoomed([Math.min(...ends), Math.max(...ends)]);
  }
}

/** Joining keeps one point for each x, which would drop a spike that shares its time with another sample. */
function withDistinctX([xs, ys = []]: uPlot.AlignedData): uPlot.AlignedData {
  let last = Number.NEGATIVE_INFINITY;
  const distinct = Array.from(xs, (x) => {
    last = Math.max(x, last + 0.001);
    return last;
  });
  return [distinct, ys];
}

/** A sample between two gaps has no line to show it, so it gets a dot. */
function lonePoints(plot: uPlot, series: number): number[] {
  const ys = Array.from(plot.data[series] ?? [], (y, index) => ({ y, index })).filter(({ y }) => y !== undefined);
  return ys
    .filter(({ y }, at) => y !== null && (ys[at - 1]?.y ?? null) === null && (ys[at + 1]?.y ?? null) === null)
    .map(({ index }) => index);
}

function xLabels(axis: ChartLook["axis"], ticks: readonly number[]): string[] {
  const fine = (ticks[1] ?? Number.POSITIVE_INFINITY) - (ticks[0] ?? 0) < 1000;
  return ticks.map((tick) => (axis === "time" ? formatTime(tick, fine) : Number.isInteger(tick) ? String(tick) : ""));
}

function tickLabel(value: number): string {
  return String(Number(value.toPrecision(12)));
}

function widthOfLabels(_: uPlot, labels: string[] | null): number {
  return 14 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length));
}
