const BAR_WIDTH = 30;
const REDRAW_AFTER = 100;

/** A progress bar on standard error, drawn only on a terminal. */
export class Progress {
  private drawnAt = performance.now();
  private visible = false;

  constructor(
    /** Absent when the input's size is unknown. */
    private readonly totalBytes: number | undefined,
    private readonly enabled: boolean = process.stderr.isTTY,
  ) {}

  show(doneBytes: number): void {
    if (!this.enabled || performance.now() - this.drawnAt < REDRAW_AFTER) return;
    this.drawnAt = performance.now();
    this.visible = true;
    const amount = `${(doneBytes / 1e6).toFixed(1)} MB`;
    const share = Math.min(1, doneBytes / (this.totalBytes ?? Number.NaN));
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    process.stderr.write(`\r${Number.isNaN(share) ? amount : `[${bar}] ${Math.floor(share * 100)}%  ${amount}`}\x1b[K`);
  }

  clear(): void {
    if (this.visible) process.stderr.write("\r\x1b[K");
    this.visible = false;
  }
}
