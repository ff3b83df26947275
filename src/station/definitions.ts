import { Catalog } from "../blocks/catalog.js";
import { CommandDictionary } from "../commands/dictionary.js";
import type { Menu } from "../commands/menu-file.js";
import type { Diagnostics } from "../files/diagnostics.js";

/** All that a project's passive files define. Reading them runs no code and opens no connection. */
export class Definitions {
  readonly catalog = new Catalog();
  readonly dictionary = new CommandDictionary();
  /** By file. */
  readonly menus = new Map<string, readonly Menu[]>();
  /** The Python files that were named. */
  readonly scripts = new Set<string>();

  constructor(
    readonly diagnostics: Diagnostics,
    /** For files read without their project: what they refer to may be defined elsewhere. */
    readonly partial: boolean,
    /** The folder that relative paths start from. */
    readonly root: string = process.cwd(),
  ) {}
}
