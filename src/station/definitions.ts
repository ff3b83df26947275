import { Catalog } from "../blocks/catalog.js";
import type { Diagnostics } from "../files/diagnostics.js";

/** All that a project's passive files define. Reading them runs no code and opens no connection. */
export class Definitions {
  readonly catalog = new Catalog();

  /** `partial` is for files read without their project: what they refer to may be defined elsewhere. */
  constructor(
    readonly diagnostics: Diagnostics,
    readonly partial: boolean,
  ) {}
}
