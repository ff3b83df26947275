const SHORTEST_GAP = 2000;
const KEPT_INTERVALS = 5;

/** Tells from recorded times alone how long a silence must be to count as a gap. */
export class GapGuess {
  private last: number | undefined;
  private intervals: number[] = [];
  private threshold = Infinity;

  /** The threshold for the interval that ends at this time. */
  after(time: number): number {
    const { threshold } = this;
    const interval = Math.abs(time - (this.last ?? time));
    this.last = time;
    if (interval > 0 && (threshold !== SHORTEST_GAP || interval > SHORTEST_GAP / 3)) {
      this.intervals = [...this.intervals.slice(1 - KEPT_INTERVALS), interval];
      const usual = this.intervals.toSorted((a, b) => a - b)[(this.intervals.length - 1) >> 1] ?? 0;
      this.threshold = Math.max(SHORTEST_GAP, 3 * usual);
    } else if (interval > 0 && this.intervals.length > 2) {
      this.intervals = [0, 0];
    }
    return threshold;
  }
}
