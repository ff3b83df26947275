import { type Diagnostics, formatPlace, quoted, UnknownNameError } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import { Block } from "./block.js";
import type { BlockDefinition } from "./definition.js";
import { BUILT_IN, SYSTEM_BLOCKS, type SystemBlockName } from "./system-blocks.js";

/** Every block of a project: the system's, and those that its files define. */
export class Catalog {
  /** In the order of their handles. */
  readonly blocks: Block[] = [];
  /** Rises with each file that is put into force. */
  revision = 0;
  private readonly byName = new Map<string, Block>();
  private readonly byFoldedName = new Map<string, Block[]>();

  constructor() {
    for (const definition of SYSTEM_BLOCKS) this.add(definition);
  }

  /** Adds a file's definitions. They replace built-in ones and its own earlier ones; else the first of a name stays. */
  define(definitions: readonly BlockDefinition[], diagnostics: Diagnostics): void {
    this.revision++;
    const replaceable = new Set(
      this.blocks.filter(({ definition }) => [BUILT_IN, definitions[0]?.place.file].includes(definition.place.file)),
    );
    for (const definition of definitions) {
      const known = this.byName.get(definition.name);
      if (!known) {
        this.add(definition);
      } else if (replaceable.delete(known)) {
        // The bytes of the last arrival would read as other values.
        if (!known.definition.hasSameLayout(definition)) known.latest = undefined;
        known.definition = definition;
      } else {
        const first = `block ${definition.name} is already defined at ${formatPlace(known.definition.place)}`;
        if (known.definition.hasSameLayout(definition)) diagnostics.warning(definition.place, first);
        else diagnostics.error(definition.place, `${first} with another layout, which stays in force`);
      }
    }
  }

  /** The block of exactly this name. */
  get(name: string): Block | undefined {
    return this.byName.get(name);
  }

  /** Also accepts another letter case where that leaves no doubt, as files from Windows need. */
  find(name: string): Block | undefined {
    const alike = this.byFoldedName.get(name.toLowerCase());
    return this.byName.get(name) ?? (alike?.length === 1 ? alike[0] : undefined);
  }

  /** Like `find`, but an unknown name is an error that suggests the nearest known one. */
  require(name: string): Block {
    const block = this.find(name);
    if (block) return block;
    throw new UnknownNameError(`there is no block ${quoted(name)}${didYouMean(name, this.byName.keys())}`);
  }

  system(name: SystemBlockName): Block {
    return this.require(name);
  }

  private add(definition: BlockDefinition): void {
    const block = new Block(this.blocks.length, definition);
    const folded = block.name.toLowerCase();
    this.blocks.push(block);
    this.byName.set(block.name, block);
    this.byFoldedName.set(folded, [...(this.byFoldedName.get(folded) ?? []), block]);
  }
}
