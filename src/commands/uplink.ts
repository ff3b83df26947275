import type { Block, Origin } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { BINARY_COMMAND_BLOCKS, TEXT_COMMAND_BLOCKS } from "../blocks/system-blocks.js";
import { causeOf } from "../files/system-errors.js";
import { type BinaryCommand, commandBlock, fitsBlock, textAsCommand } from "./command-blocks.js";
import type { Outlet } from "./outlet.js";

/** Which links took a command, and why the others did not. */
export interface Delivery {
  readonly links: readonly string[];
  readonly failure: string | undefined;
}

/** Marks the command blocks that only tell of a command that has been dealt with. */
export const ANNOUNCEMENT: Origin = { name: "Commands" };

/** Puts commands on the links that carry them, and announces them as blocks. */
export class Uplink {
  private readonly textOutlets: readonly Outlet[];
  private readonly binaryOutlets: readonly Outlet[];

  constructor(
    private readonly manager: BlockManager,
    private readonly catalog: Catalog,
    outlets: readonly Outlet[],
  ) {
    this.textOutlets = onePerLink(outlets, TEXT_COMMAND_BLOCKS);
    this.binaryOutlets = onePerLink(outlets, BINARY_COMMAND_BLOCKS);
  }

  get forwardsText(): boolean {
    return this.textOutlets.length > 0;
  }

  transmitText(text: string): Delivery {
    return deliver(this.textOutlets, textAsCommand(text));
  }

  /**
   * `except` names the links that already carried the command as text. A command from another station
   * goes on only to an instrument, so that no ring of stations can bring it round again.
   */
  transmitBinary(command: BinaryCommand, except: readonly string[], from: Origin | undefined): Delivery {
    const serving = this.binaryOutlets.filter(({ channels }) => channels?.includes(command.channel) ?? true);
    if (serving.length === 0 && this.binaryOutlets.length > 0)
      return { links: [], failure: `no link carries channel ${command.channel}` };
    return deliver(
      serving.filter(({ name, origin, isBare }) => !except.includes(name) && origin !== from && (isBare || !from)),
      command,
    );
  }

  announceText(text: string, time: number): void {
    this.announce(TEXT_COMMAND_BLOCKS, textAsCommand(text), time);
  }

  /** False when no block is large enough. */
  announceBinary(command: BinaryCommand, time: number): boolean {
    return this.announce(BINARY_COMMAND_BLOCKS, command, time);
  }

  private announce(names: readonly string[], command: BinaryCommand, time: number): boolean {
    const blocks = names
      .map((name) => this.catalog.get(name))
      .filter((block): block is Block => !!block && fitsBlock(block.definition, command));
    for (const block of blocks)
      this.manager.publishOne(block, commandBlock(block.definition, command), ANNOUNCEMENT, time);
    return blocks.length > 0;
  }
}

/** A link that names a command block under both its names must still send each command once. */
function onePerLink(outlets: readonly Outlet[], blockNames: readonly string[]): Outlet[] {
  const ofKind = outlets.filter(({ block }) => blockNames.includes(block.name));
  return ofKind.filter((outlet) => ofKind.find(({ name }) => name === outlet.name) === outlet);
}

function deliver(outlets: readonly Outlet[], command: BinaryCommand): Delivery {
  const links: string[] = [];
  const failures: string[] = [];
  for (const outlet of outlets) {
    try {
      outlet.transmit(command);
      links.push(outlet.name);
    } catch (error) {
      failures.push(`link ${outlet.name} could not send it: ${causeOf(error)}`);
    }
  }
  return { links, failure: failures.join("; ") || undefined };
}
