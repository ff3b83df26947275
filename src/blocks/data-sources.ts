export const OFFLINE = "Offline";
export const NET = "Net";
export const BIOS = "Bios";
export const RECORDER = "Recorder";

/** Which of the mutually exclusive data sources is in force. Blocks from the others are discarded. */
export class DataSources {
  private current: string = OFFLINE;
  private readonly names = new Set<string>([OFFLINE]);
  private readonly listeners = new Set<(active: string) => void>();

  get active(): string {
    return this.current;
  }

  /** The sources that an operator can choose from. */
  get known(): string[] {
    return [...this.names];
  }

  register(name: string): void {
    this.names.add(name);
  }

  enable(name: string): void {
    this.register(name);
    if (name === this.current) return;
    this.current = name;
    for (const listener of this.listeners) listener(name);
  }

  disable(name: string): void {
    if (name === this.current) this.enable(OFFLINE);
  }

  /** Gives the way to stop listening. */
  onChange(listener: (active: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}
