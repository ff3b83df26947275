import { Backlog } from "../logs/backlog.js";

/** Something that the attached browsers do once. */
export type Cue =
  { readonly kind: "sound"; readonly file: string } | { readonly kind: "print"; readonly window: string };

/** What scripts want browsers to play and show. A browser that attaches later misses the cues before. */
export class Cues {
  statusText = "";
  /** Browsers may fetch these files, wherever they lie. */
  readonly sounds = new Set<string>();
  private readonly backlog = new Backlog<Cue>(20);

  give(cue: Cue): void {
    if (cue.kind === "sound") this.sounds.add(cue.file);
    this.backlog.add(cue);
  }

  /** A function that gives the cues since its last call, or since now. */
  reader(): () => Cue[] | undefined {
    const read = this.backlog.reader();
    read();
    return () => {
      const entries = read()?.entries;
      return entries?.length ? entries : undefined;
    };
  }
}
