import { MinMaxReducer, type Series, seriesReducer } from "./min-max.js";
import { PointRing } from "./point-ring.js";

export const RAW_POINTS = 16_384;
const TIER_POINTS = 8192;
/** Bucket widths in milliseconds. The coarsest tier reaches back more than six weeks. */
const TIER_WIDTHS = [10, 100, 1000, 10_000, 100_000, 1_000_000];

interface Tier {
  readonly ring: PointRing;
  readonly reducer: MinMaxReducer;
}

/** The history of one value in bounded memory: every recent sample, and ever coarser extremes behind. */
export class Trace {
  /** Rises when the history starts afresh. */
  epoch = 0;
  private raw = new PointRing(RAW_POINTS);
  private arrivals = new PointRing(RAW_POINTS);
  private tiers = newTiers();
  private lastTime: number | undefined;

  /** The number of samples so far. */
  get length(): number {
    return this.arrivals.added;
  }

  get newestTime(): number | undefined {
    return this.lastTime;
  }

  /** A silence longer than `gapAfter` breaks the line. */
  add(time: number, value: number, gapAfter: number): void {
    const last = this.lastTime ?? time;
    // A clock set back, or a jump in a playback, cannot go on the same line.
    if (time < last - gapAfter) this.clear();
    else if (time > last + gapAfter) this.store(last + gapAfter / 3, Number.NaN);
    this.lastTime = Math.max(time, this.lastTime ?? time);
    this.store(this.lastTime, value);
    this.arrivals.add(this.arrivals.added, value);
  }

  clear(): void {
    this.raw = new PointRing(RAW_POINTS);
    this.arrivals = new PointRing(RAW_POINTS);
    this.tiers = newTiers();
    this.lastTime = undefined;
    this.epoch++;
  }

  /** The points from one time to another, reduced to the extremes of each `width` milliseconds. */
  byTime(from: number, to: number, width: number): Series {
    const { reducer, series } = seriesReducer(width);
    const add = (x: number, y: number): void => {
      if (x >= from && x <= to) reducer.add(x, y);
    };
    if (this.raw.reaches(from)) {
      this.raw.replay(from, add);
    } else {
      const finest = this.tiers.findIndex(({ ring }, index) => ring.reaches(from) || index === this.tiers.length - 1);
      this.tiers[finest]?.ring.replay(from, add);
      for (const tier of this.tiers.slice(0, finest + 1).reverse()) tier.reducer.peek(add);
    }
    reducer.flush();
    return series;
  }

  /** Like `byTime`, with the number of each sample for x. */
  byArrival(from: number, to: number, width: number): Series {
    const { reducer, series } = seriesReducer(width);
    this.arrivals.replay(from, (x, y) => x <= to && reducer.add(x, y));
    reducer.flush();
    return series;
  }

  private store(time: number, value: number): void {
    this.raw.add(time, value);
    this.tiers[0]?.reducer.add(time, value);
  }
}

/** Each tier feeds the next, so a sample costs the work of one. */
function newTiers(): Tier[] {
  const tiers: Tier[] = TIER_WIDTHS.map((width, index) => {
    const ring = new PointRing(TIER_POINTS);
    const reducer = new MinMaxReducer(width, (x, y) => {
      ring.add(x, y);
      tiers[index + 1]?.reducer.add(x, y);
    });
    return { ring, reducer };
  });
  return tiers;
}
