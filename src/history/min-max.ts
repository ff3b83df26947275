import type { PointSink } from "./point-ring.js";

/** Points to draw. A `null` is a gap in the line. */
export interface Series {
  readonly x: number[];
  readonly y: (number | null)[];
}

/** Thins a series to the lowest and the highest point of each bucket, so that no spike is lost. NaN is a gap. */
export class MinMaxReducer {
  private bucket = Number.NaN;
  private lowX = 0;
  private low = Number.POSITIVE_INFINITY;
  private highX = 0;
  private high = Number.NEGATIVE_INFINITY;
  private gapX: number | undefined;

  constructor(
    private readonly width: number,
    private readonly sink: PointSink,
  ) {}

  add(x: number, y: number): void {
    const bucket = Math.floor(x / this.width);
    if (bucket !== this.bucket) {
      this.flush();
      this.bucket = bucket;
    }
    if (!Number.isFinite(y)) {
      this.gapX ??= x;
      return;
    }
    if (y < this.low) {
      this.low = y;
      this.lowX = x;
    }
    if (y > this.high) {
      this.high = y;
      this.highX = x;
    }
  }

  /** Gives the points of the bucket that is still open, and keeps it open. */
  peek(sink: PointSink): void {
    const points: [number, number][] = [];
    if (this.low <= this.high) points.push([this.lowX, this.low]);
    if (this.low < this.high) points.push([this.highX, this.high]);
    if (this.gapX !== undefined) points.push([this.gapX, Number.NaN]);
    for (const [x, y] of points.sort((a, b) => a[0] - b[0])) sink(x, y);
  }

  flush(): void {
    this.peek(this.sink);
    this.low = Number.POSITIVE_INFINITY;
    this.high = Number.NEGATIVE_INFINITY;
    this.gapX = undefined;
  }
}

/** A reducer whose points collect in `series`, which is complete after `flush`. */
export function seriesReducer(width: number): { reducer: MinMaxReducer; series: Series } {
  const series: Series = { x: [], y: [] };
  const reducer = new MinMaxReducer(width, (x, y) => {
    series.x.push(x);
    series.y.push(Number.isNaN(y) ? null : y);
  });
  return { reducer, series };
}
