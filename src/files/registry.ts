import { type Place, quoted, UnknownNameError } from "./diagnostics.js";
import { didYouMean } from "./suggest.js";

/** Things that files define by name. Of two with one name the later counts. */
export class Registry<Thing extends { readonly name: string; readonly place: Place }> {
  private readonly byName = new Map<string, Thing>();

  constructor(private readonly noun: string) {}

  get all(): Thing[] {
    return [...this.byName.values()];
  }

  /** Replaces what the file defined before. */
  define(file: string, things: readonly Thing[]): void {
    for (const { name, place } of this.all) if (place.file === file) this.byName.delete(name);
    for (const thing of things) this.byName.set(thing.name, thing);
  }

  get(name: string): Thing | undefined {
    return this.byName.get(name);
  }

  require(name: string): Thing {
    const thing = this.get(name);
    if (thing) return thing;
    throw new UnknownNameError(`there is no ${this.noun} ${quoted(name)}${didYouMean(name, this.byName.keys())}`);
  }
}
