import type { Bounds } from "../alarms/limits.js";
import type { BlockDraft } from "../blocks/blk-writer.js";
import type { Item } from "../blocks/definition.js";
import type { CommandDefinition } from "../commands/command-definition.js";
import { InputError, type Place } from "../files/diagnostics.js";
import type { Lookup, State } from "../formulas/text-references.js";

/** What an item's raw value stands for. */
export interface Meaning {
  /** A formula of `Raw`, and of the items in `context`. */
  readonly formula?: string;
  readonly context?: readonly string[];
  readonly states?: Lookup<State>["ranges"];
  readonly bounds?: Bounds;
}

export interface DatabaseItem extends Item {
  readonly place: Place;
  readonly meaning?: Meaning;
}

export interface DatabaseBlock extends BlockDraft<DatabaseItem> {
  readonly place: Place;
}

/** What a mission's database says, in Umbilical's terms. */
export interface Database {
  readonly file: string;
  readonly blocks: readonly DatabaseBlock[];
  readonly commands: readonly CommandDefinition[];
}

/** The file is of another kind altogether. */
export class NoDatabaseError extends InputError {}

/** A space packet holds no more, so this bounds whatever has no stated size. */
export const MOST_DATA_BITS = 8 * 65_536;

/** Whether these items start with the primary header of a space packet, in its parts or in words. */
export function startsWithPacketHeader(items: readonly { name: string; position: number; bits: number }[]): boolean {
  const at = (position: number, bits: number) => items.find((item) => item.position === position && item.bits === bits);
  return !!at(5, 11) || (!!at(16, 16) && /len/i.test(at(32, 16)?.name ?? ""));
}
