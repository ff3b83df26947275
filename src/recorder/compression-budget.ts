/** The share of the time that compressing may take, and how much unused time can be saved up for a burst. */
const SHARE = 0.1;
const MOST_SAVED = 250;

/** Compressing is slower than receiving can be. Past this budget records are stored as they are, so none has to wait. */
export class CompressionBudget {
  private saved = MOST_SAVED;
  private countedUntil = performance.now();

  /** Tells `pack` whether to compress, and charges it if so. */
  async spend<Result>(pack: (compresses: boolean) => Promise<Result>): Promise<Result> {
    const started = performance.now();
    this.saved = Math.min(MOST_SAVED, this.saved + SHARE * (started - this.countedUntil));
    this.countedUntil = started;
    if (this.saved <= 0) return pack(false);
    const result = await pack(true);
    this.saved -= performance.now() - started;
    return result;
  }
}
