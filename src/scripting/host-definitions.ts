import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { summaryOf } from "../commands/command-definition.js";
import type { CommandDictionary } from "../commands/dictionary.js";

/** The parameters of the host's `define`. */
export function hostDefinitions(catalog: Catalog, dictionary: CommandDictionary, manager: BlockManager): object {
  return {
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
