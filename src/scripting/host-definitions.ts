import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { summaryOf } from "../commands/command-definition.js";
import type { CommandDictionary } from "../commands/dictionary.js";
import type { Registry } from "../files/registry.js";
import type { Formulas } from "../formulas/formulas.js";
import type { Lookup, State } from "../formulas/text-references.js";
import { encoded } from "./python-formulas.js";

interface Defined {
  readonly catalog: Catalog;
  readonly dictionary: CommandDictionary;
  readonly formulas: Formulas;
  readonly textReferences: Registry<Lookup<State>>;
}

/** The parameters of the host's `define`. */
export function hostDefinitions(
  { catalog, dictionary, formulas, textReferences }: Defined,
  manager: BlockManager,
): object {
  return {
    formulas: formulas.all.map(({ name, parameters, item, expression }) => ({
      name,
      parameters,
      item,
      python: expression.python,
    })),
    textReferences: Object.fromEntries(
      textReferences.all.map(({ name, ranges }) => [
        name,
        ranges.map(({ low, high, entry }) => [encoded(low), encoded(high), entry.text, entry.color, entry.background]),
      ]),
    ),
    blocks: catalog.blocks.map(({ handle, name, definition }) => ({
      handle,
      name,
      size: definition.size,
      isCommand: isCommandBlock(name),
      items: definition.items.map((item) => [
        item.name,
        item.position,
        item.bits,
        item.order,
        item.type,
        item.isArray ? item.count : 0,
        item.gap,
      ]),
    })),
    commands: dictionary.commands.map(summaryOf),
    routes: [...manager.decoders.installed].flatMap(({ decoder: { inputs, outputs } }) =>
      inputs.flatMap((input) => outputs.map((output) => [input.handle, output.handle])),
    ),
  };
}
