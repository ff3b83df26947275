import type { Limits } from "../alarms/alarm-file.js";
import type { MonitorDefinition } from "../alarms/monitor-definition.js";
import { Catalog } from "../blocks/catalog.js";
import { CommandDictionary } from "../commands/dictionary.js";
import type { Menu } from "../commands/menu-file.js";
import type { XtceDatabase } from "../databases/xtce/xtce-file.js";
import type { Diagnostics } from "../files/diagnostics.js";
import { Registry } from "../files/registry.js";
import { Formulas } from "../formulas/formulas.js";
import type { Lookup, State } from "../formulas/text-references.js";
import type { NamedImage } from "../formulas/tr-file.js";
import { type Bindings, ItemMeanings } from "./item-meanings.js";

/** All that a project's passive files define. Reading them runs no code and opens no connection. */
export class Definitions {
  readonly catalog = new Catalog();
  readonly dictionary = new CommandDictionary();
  readonly formulas = new Formulas();
  readonly textReferences = new Registry<Lookup<State>>("text reference");
  readonly images = new Registry<NamedImage>("image");
  readonly imageMaps = new Registry<Lookup<string>>("image map");
  readonly alarms = new Registry<Limits>("alarm");
  readonly monitors = new Registry<MonitorDefinition>("alarm monitor");
  /** By file. */
  readonly menus = new Map<string, readonly Menu[]>();
  /** By file. A later one may refer to them. */
  readonly xtceFiles = new Map<string, XtceDatabase>();
  /** The Python files that were named. */
  readonly scripts = new Set<string>();
  bindings: Bindings = { states: [], limits: [] };
  /** Rises with each change, so that whatever was built from the definitions can tell that it is out of date. */
  revision = 0;
  private currentMeanings: ItemMeanings | undefined;

  constructor(
    readonly diagnostics: Diagnostics,
    /** For files read without their project: what they refer to may be defined elsewhere. */
    readonly partial: boolean,
    /** The folder that relative paths start from. */
    readonly root: string = process.cwd(),
  ) {}

  get meanings(): ItemMeanings {
    this.currentMeanings ??= new ItemMeanings(this);
    return this.currentMeanings;
  }

  changed(): void {
    this.revision++;
    this.currentMeanings = undefined;
  }
}
