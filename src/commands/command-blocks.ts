import type { Sample } from "../blocks/block.js";
import { buildBlock, readBytes, readTerminated } from "../blocks/block-content.js";
import type { BlockDefinition, Item } from "../blocks/definition.js";
import { elementReader } from "../blocks/item-reader.js";
import { decodeBytes } from "../files/encoding.js";

export interface BinaryCommand {
  readonly channel: number;
  readonly bytes: Uint8Array;
}

/** Projects define the command blocks in their own words, so the parts are found by shape and rough name. */
function partsOf({ items }: BlockDefinition): { data?: Item; length?: Item; channel?: Item } {
  const scalars = items.filter((item) => !item.isArray);
  return {
    data: items.findLast((item) => item.isArray),
    length: scalars.find(({ name }) => /len|size|count/i.test(name)),
    channel: scalars.find(({ name }) => /chan/i.test(name)),
  };
}

/** Whether the block can hold the whole command. One that cannot must not carry a part of it. */
export function fitsBlock(definition: BlockDefinition, { channel, bytes }: BinaryCommand): boolean {
  const parts = partsOf(definition);
  return (
    bytes.length <= (parts.data?.count ?? 0) &&
    bytes.length < 2 ** (parts.length?.bits ?? 32) &&
    channel < 2 ** (parts.channel?.bits ?? 32)
  );
}

export function commandBlock(definition: BlockDefinition, { channel, bytes }: BinaryCommand): Uint8Array {
  const parts = partsOf(definition);
  return buildBlock(definition, {
    [parts.channel?.name ?? ""]: channel,
    [parts.length?.name ?? ""]: bytes.length,
    [parts.data?.name ?? ""]: bytes,
  });
}

export function textAsCommand(text: string): BinaryCommand {
  return { channel: 0, bytes: Buffer.from(text) };
}

export function textIn(sample: Sample): string {
  const { data, length } = partsOf(sample.block.definition);
  if (!data) return "";
  const stated = Number((length && elementReader(length)(sample)) || data.count);
  return decodeBytes(readTerminated(data, sample).subarray(0, stated)).trim();
}

/** Throws when the block holds less than it says. */
export function binaryIn(sample: Sample): BinaryCommand {
  const { data, length, channel } = partsOf(sample.block.definition);
  const held = data ? readBytes(data, sample) : new Uint8Array();
  const stated = length ? Number(elementReader(length)(sample) ?? Number.NaN) : held.length;
  if (!(stated <= held.length)) throw new Error(`its length is ${stated}, but it holds ${held.length} bytes`);
  return { channel: Number((channel && elementReader(channel)(sample)) ?? 0), bytes: held.subarray(0, stated) };
}
