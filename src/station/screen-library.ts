import { basename, extname } from "node:path";
import { writeAtomically } from "../files/atomic-write.js";
import { ConflictError, type Diagnostic, Diagnostics, formatPlace, InputError } from "../files/diagnostics.js";
import { statsOf } from "../files/paths.js";
import { requireRevision, revisionOf } from "../files/revisions.js";
import { readSource } from "../files/source-text.js";
import { causeOf } from "../files/system-errors.js";
import type { Screen } from "../screens/screen.js";
import { parseScreenFile, type ScreenFile, screenText } from "../screens/screen-file.js";

export type LoadedScreen =
  (ScreenFile & { readonly revision: string; readonly problems: readonly Diagnostic[] }) | { readonly error: string };

const MOST_KEPT = 500;

/** Screens as they now are on disk, whoever has changed them. */
export class ScreenLibrary {
  private readonly known = new Map<string, { readonly stamp: string; readonly loaded: LoadedScreen }>();

  get(file: string): LoadedScreen {
    const { mtimeMs, size, ino } = statsOf(file) ?? {};
    const stamp = `${mtimeMs} ${size} ${ino}`;
    const known = this.known.get(file);
    if (known?.stamp === stamp) return known.loaded;
    if (this.known.size >= MOST_KEPT) this.known.clear();
    const loaded = load(file);
    this.known.set(file, { stamp, loaded });
    return loaded;
  }

  captionOf(file: string): string {
    const loaded = this.get(file);
    return ("screen" in loaded && loaded.screen.title) || basename(file);
  }

  /** `revision` is that of the file that the editor started from. Gives the new one. */
  save(file: string, screen: Screen, revision: string): string {
    if (extname(file).toLowerCase() !== ".scr") throw new InputError("a screen's name must end in .scr");
    requireRevision(file, revision);
    const old = this.get(file);
    if ("screen" in old && old.isImported)
      throw new ConflictError(`${basename(file)} is GSEOS's own file; save under another name`);
    writeAtomically(file, screenText(screen));
    return revisionOf(file);
  }
}

function load(file: string): LoadedScreen {
  const diagnostics = new Diagnostics();
  try {
    if (!/\.g?scr$/i.test(file)) throw new InputError("a screen's name ends in .scr or .gscr");
    return { ...parseScreenFile(readSource(file), diagnostics), revision: revisionOf(file), problems: diagnostics.all };
  } catch (error) {
    return {
      error: `${error instanceof InputError && error.place ? `${formatPlace(error.place)}: ` : ""}${causeOf(error)}`,
    };
  }
}
