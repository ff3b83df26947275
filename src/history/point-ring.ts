export type PointSink = (x: number, y: number) => void;

/** The newest points of a series, in order of x. It takes memory only as it fills. */
export class PointRing {
  /** How many points have ever been added. */
  added = 0;
  private pairs = new Float64Array(128);

  constructor(private readonly capacity: number) {}

  /** The number, counted from the first ever, of the oldest point still held. */
  get oldest(): number {
    return Math.max(0, this.added - this.capacity);
  }

  add(x: number, y: number): void {
    const at = 2 * (this.added++ % this.capacity);
    if (at === this.pairs.length) {
      const grown = new Float64Array(Math.min(2 * at, 2 * this.capacity));
      grown.set(this.pairs);
      this.pairs = grown;
    }
    this.pairs[at] = x;
    this.pairs[at + 1] = y;
  }

  x(number: number): number {
    return this.pairs[2 * (number % this.capacity)] ?? Number.NaN;
  }

  y(number: number): number {
    return this.pairs[2 * (number % this.capacity) + 1] ?? Number.NaN;
  }

  /** Whether no point from `x` on has been pushed out. */
  reaches(x: number): boolean {
    return this.oldest === 0 || this.x(this.oldest) < x;
  }

  /** The number of the first point at or after `x`. */
  search(x: number): number {
    let low = this.oldest;
    let high = this.added;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.x(middle) < x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  replay(fromX: number, sink: PointSink): void {
    for (let number = this.search(fromX); number < this.added; number++) sink(this.x(number), this.y(number));
  }
}
