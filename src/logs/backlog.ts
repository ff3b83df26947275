export type Numbered<Entry> = Entry & { readonly id: number };

/** What a reader has yet to see. It drops all that it holds below `first`. */
export interface BacklogUpdate<Entry> {
  readonly first: number;
  readonly entries: Numbered<Entry>[];
}

/** The newest entries of an endless list, numbered so that each reader can ask for what it lacks. */
export class Backlog<Entry extends object> {
  private entries: Numbered<Entry>[] = [];
  private nextId = 1;

  constructor(private readonly capacity: number) {}

  get first(): number {
    return Math.max(this.entries[0]?.id ?? this.nextId, this.nextId - this.capacity);
  }

  add(entry: Entry): Numbered<Entry> {
    const numbered = { ...entry, id: this.nextId++ };
    if (this.entries.push(numbered) >= 2 * this.capacity) this.entries = this.entries.slice(-this.capacity);
    return numbered;
  }

  after(id: number): Numbered<Entry>[] {
    const missing = this.nextId - Math.max(id + 1, this.first);
    return missing > 0 ? this.entries.slice(-missing) : [];
  }

  clear(): void {
    this.entries = [];
  }

  /** A function that gives what has changed since its last call, if anything has. */
  reader(): () => BacklogUpdate<Entry> | undefined {
    let seen = 0;
    let first: number | undefined;
    return () => {
      const entries = this.after(seen);
      if (entries.length === 0 && first === this.first) return undefined;
      seen = entries.at(-1)?.id ?? seen;
      first = this.first;
      return { first, entries };
    };
  }
}
