import type { Sample } from "../blocks/block.js";
import { buildBlock, readTerminated } from "../blocks/block-content.js";
import type { BlockDefinition, Item } from "../blocks/definition.js";
import { elementReader } from "../blocks/item-reader.js";
import { decodeBytes } from "../files/encoding.js";

export const LEVELS = ["info", "warning", "error"] as const;
export type Level = (typeof LEVELS)[number];

export interface Message {
  readonly time: number;
  readonly level: Level;
  readonly source: string;
  readonly text: string;
  readonly replayed?: boolean;
}

export const LONGEST_MESSAGE = 4000;

/** A project's own definition may name the items otherwise, so they are found by shape. */
function partsOf({ items }: BlockDefinition): { type?: Item; source?: Item; text?: Item } {
  const arrays = items.filter((item) => item.isArray);
  return { type: items.find((item) => !item.isArray), source: arrays.at(-2), text: arrays.at(-1) };
}

/** A long text takes several blocks. One that is filled to its last byte goes on in the next. */
export function encodeMessage(definition: BlockDefinition, level: Level, source: string, text: string): Uint8Array[] {
  const parts = partsOf(definition);
  const bytes = Buffer.from(text.slice(0, LONGEST_MESSAGE).replaceAll("\0", " "));
  const room = parts.text?.count ?? bytes.length + 1;
  return Array.from({ length: Math.floor(bytes.length / room) + 1 }, (_, index) =>
    buildBlock(definition, {
      [parts.type?.name ?? ""]: LEVELS.indexOf(level),
      [parts.source?.name ?? ""]: source,
      [parts.text?.name ?? ""]: bytes.subarray(index * room, (index + 1) * room),
    }),
  );
}

export function decodeMessages(samples: readonly Sample[]): Message[] {
  const messages: Message[] = [];
  let pieces: Uint8Array[] = [];
  for (const [index, sample] of samples.entries()) {
    const { type, source, text } = partsOf(sample.block.definition);
    const piece = text ? readTerminated(text, sample) : new Uint8Array();
    pieces.push(piece);
    if (piece.length === text?.count && samples[index + 1]?.time === sample.time) continue;
    messages.push({
      time: sample.time,
      level: LEVELS[Number(type && elementReader(type)(sample))] ?? "info",
      source: source ? decodeBytes(readTerminated(source, sample)) : "",
      text: decodeBytes(Buffer.concat(pieces)),
      ...(sample.origin.replayed && { replayed: true }),
    });
    pieces = [];
  }
  return messages;
}
