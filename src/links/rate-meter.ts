/** Turns running totals into rates per second, measured between readings at least a second apart. */
export class RateMeter {
  private since = performance.now();
  private before: readonly number[] = [];
  private rates: readonly number[] = [];

  constructor(private readonly totals: () => readonly number[]) {}

  read(): readonly number[] {
    const elapsed = performance.now() - this.since;
    if (elapsed >= 1000) {
      const totals = this.totals();
      this.rates = totals.map((total, index) => ((total - (this.before[index] ?? 0)) * 1000) / elapsed);
      this.before = totals;
      this.since += elapsed;
    }
    return this.rates;
  }
}
