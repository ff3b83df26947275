import type { Block } from "../blocks/block.js";
import { BlockDefinition } from "../blocks/definition.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { Diagnostics, startOf } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { type Formula, Formulas } from "../formulas/formulas.js";
import { parseFormulaFile } from "../formulas/qlf-file.js";
import { parseTextReferenceFile } from "../formulas/tr-file.js";
import { NATS } from "../nats/nats-settings.js";
import type { SharedDefinition } from "../nats/shared-definition.js";
import type { RunningStation } from "./running-station.js";

const sourceOf = (block: string): string => `(${NATS} ${block})`;
const meaningOf = ({ qlf, tr }: SharedDefinition): string => `${qlf}\n${tr}`;

/** Takes other stations' definitions into this one's. The bytes mean what their publisher says, so its layout wins. */
export class FollowedDefinitions {
  /** The blocks that this project does not define, each with the formulas and state names that it was last given. */
  private readonly learnt = new Map<string, string>();

  constructor(private readonly station: RunningStation) {}

  async adopt(shared: SharedDefinition, publisher: string): Promise<Block> {
    const { catalog, manager, messages } = this.station;
    const { name, size, items, traits } = shared;
    const layout = new BlockDefinition(name, size, items, startOf(sourceOf(name)), traits);
    const known = catalog.get(name);
    const isForeign = !known || this.learnt.has(name);
    if (known?.definition.hasSameLayout(layout) && (!isForeign || this.learnt.get(name) === meaningOf(shared)))
      return known;
    // This station's commands are made by these layouts, which nobody else may change.
    if (known && isCommandBlock(name)) return this.adopt({ ...shared, name: `${publisher}_${name}` }, publisher);
    if (!known) {
      catalog.define([layout], new Diagnostics());
    } else if (!known.definition.hasSameLayout(layout)) {
      // Blocks that still wait were made by the old layout.
      await manager.whenIdle();
      const { place, traits: own } = known.definition;
      known.definition = new BlockDefinition(name, size, items, place, { ...own, end: traits.end });
      catalog.revision++;
      known.latest = undefined;
      if (!isForeign) messages.post("warning", NATS, `${name} has another layout at ${publisher}, which is used now`);
    }
    if (isForeign) this.learnMeaning(shared);
    this.station.definitionsChanged();
    return catalog.require(name);
  }

  private learnMeaning(shared: SharedDefinition): void {
    const { name, qlf = "", tr = "" } = shared;
    const { catalog, formulas, textReferences, root } = this.station.project.definitions;
    const [source, unheard] = [sourceOf(name), new Diagnostics()];
    const isOwn = (item: string | undefined): boolean => !!item?.startsWith(`${name}.`);
    this.learnt.set(name, meaningOf(shared));
    const { references } = parseTextReferenceFile(new SourceText(source, tr), root, unheard);
    textReferences.define(
      source,
      references.filter((reference) => isOwn(reference.name)),
    );
    const offered = parseFormulaFile(new SourceText(source, qlf), catalog, unheard, true);
    const safe = harmless(offered, formulas).filter(({ item }) => item === undefined || isOwn(item));
    formulas.define(source, safe);
    if (safe.length < offered.length)
      this.station.messages.post("warning", NATS, `some conversions of ${name} need the publisher's own files`);
  }
}

/** Another station's formulas must neither run Python here nor change the meaning of this project's. */
function harmless(offered: readonly Formula[], own: Formulas): Formula[] {
  const apart = new Formulas();
  apart.define("", offered);
  const clashes = offered.some((formula) => {
    const namesake = formula.item === undefined && own.expressions.get(formula.name);
    const isOfProject = namesake && !namesake.place.file.startsWith(`(${NATS} `);
    return isOfProject && own.fingerprint(namesake) !== apart.fingerprint(formula);
  });
  return clashes ? [] : offered.filter((formula) => apart.calculation(formula).isImmediate);
}
