import type { Block, Origin } from "../blocks/block.js";
import { Sample } from "../blocks/block.js";
import { buildBlock, type ItemContent } from "../blocks/block-content.js";
import { now } from "../blocks/clock.js";

/** A text as blocks with the items `Len`, `Text` and, where it goes on in the next one, `Truncated`. */
export function textSamples(block: Block, text: string, others: Record<string, ItemContent>, origin: Origin): Sample[] {
  const { definition } = block;
  const bytes = Buffer.from(text);
  const room = definition.item("Text")?.count ?? bytes.length;
  const time = now();
  return Array.from({ length: Math.ceil(bytes.length / room) }, (_, index) => {
    const part = bytes.subarray(index * room, (index + 1) * room);
    const content = { ...others, Len: part.length, Text: part, Truncated: Number((index + 1) * room < bytes.length) };
    return Sample.of(block, buildBlock(definition, content), time, origin);
  });
}
