import { Sample } from "../blocks/block.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { commandBlock, fitsBlock } from "../commands/command-blocks.js";
import type { Outlet } from "../commands/outlet.js";
import type { Link } from "./link.js";
import { wireBytes } from "./outgoing.js";

/** One for each command block that the link names as a `Source`. */
export function outletsOf(link: Link): Outlet[] {
  const { name, origin, settings } = link;
  const isBare = !!settings.variableLength || settings.outgoing.name !== "Fixed";
  return settings.sources
    .filter((block) => isCommandBlock(block.name))
    .map((block) => ({
      name,
      origin,
      block,
      channels: settings.channels,
      isBare,
      transmit(command) {
        if (isBare) return link.transmit(settings.outgoing.framing.wrap(command.bytes));
        if (!fitsBlock(block.definition, command)) throw new Error(`it does not fit into a ${block.name} block`);
        link.transmit(wireBytes(settings, Sample.of(block, commandBlock(block.definition, command), 0, origin)));
      },
    }));
}
