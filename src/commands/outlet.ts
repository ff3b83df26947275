import type { Block, Origin } from "../blocks/block.js";
import type { BinaryCommand } from "./command-blocks.js";

/** A way for commands to leave the station: one command block on one link. */
export interface Outlet {
  readonly name: string;
  /** Marks what came in by the same link. */
  readonly origin: Origin;
  readonly block: Block;
  /** The channels that it takes; all, if undefined. */
  readonly channels: readonly number[] | undefined;
  /** Whether it sends a command's own bytes, as to an instrument, or the whole block, as to a station. */
  readonly isBare: boolean;
  /** Sends now or never. Throws, with the reason, when it cannot. */
  transmit(command: BinaryCommand): void;
}
