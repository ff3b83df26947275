const SOONEST_STALE = 2000;
const STALE_WITHOUT_HISTORY = 10_000;
const RATE_WINDOW = 1000;

/** Learns how often a block arrives, to tell its rate and when it is overdue. Times are monotonic, in ms. */
export class Cadence {
  /** Three usual intervals. */
  staleAfter = STALE_WITHOUT_HISTORY;
  private lastAt: number | undefined;
  private recentIntervals: number[] = [];
  private windowStart = 0;
  private windowCount = 0;
  private longestInWindow = 0;
  private measuredRate = 0;

  arrived(at: number): void {
    const previous = this.lastAt;
    this.lastAt = at;
    if (previous === undefined) {
      this.windowStart = at;
      return;
    }
    this.windowCount++;
    if (at === previous) return;
    this.longestInWindow = Math.max(this.longestInWindow, at - previous);
    if (at - this.windowStart < RATE_WINDOW) return;
    this.measuredRate = (this.windowCount * 1000) / (at - this.windowStart);
    this.recentIntervals = [...this.recentIntervals.slice(-4), this.longestInWindow];
    // The median keeps one outage from passing for the new rhythm.
    const usual = this.recentIntervals.toSorted((a, b) => a - b)[(this.recentIntervals.length - 1) >> 1] ?? 0;
    this.staleAfter = Math.max(SOONEST_STALE, 3 * usual);
    this.windowStart = at;
    this.windowCount = 0;
    this.longestInWindow = 0;
  }

  /** Milliseconds since the last arrival. */
  age(now: number = performance.now()): number | undefined {
    return this.lastAt === undefined ? undefined : now - this.lastAt;
  }

  isStale(now: number = performance.now()): boolean {
    return (this.age(now) ?? 0) > this.staleAfter;
  }

  /** Arrivals a second; 0 once the block is stale. */
  rate(now: number = performance.now()): number {
    return this.isStale(now) ? 0 : this.measuredRate;
  }
}
