import { bytesOf, type Span } from "../blocks/bytes.js";
import type { BlockDefinition, Item } from "../blocks/definition.js";
import { elementReader } from "../blocks/item-reader.js";
import { elementWriter } from "../blocks/item-writer.js";
import { InputError } from "../files/diagnostics.js";

/** With `VariableLen=Yes` a block starts with a 32-bit `Len` that counts the bytes after it and is not sent. */
const LENGTH_BYTES = 4;

export function lengthItemOf(definition: BlockDefinition): Item {
  const item = definition.items.find(({ name }) => name.toLowerCase() === "len");
  if (item?.position === 0 && item.bits === 32 && !item.isArray && definition.size > LENGTH_BYTES) return item;
  throw new InputError(
    `VariableLen needs block ${definition.name} to start with a 32-bit item Len, with data after it`,
  );
}

/** As many blocks as the data needs, each no longer than its content. */
export function* blocksWithLength(definition: BlockDefinition, data: Uint8Array): Generator<Uint8Array> {
  const writeLength = elementWriter(lengthItemOf(definition));
  const room = definition.size - LENGTH_BYTES;
  for (let start = 0; start < data.length; start += room) {
    const part = data.subarray(start, start + room);
    const block = new Uint8Array(LENGTH_BYTES + part.length);
    writeLength(block, 0, part.length);
    block.set(part, LENGTH_BYTES);
    yield block;
  }
}

export function dataAfterLength(definition: BlockDefinition, block: Span): Uint8Array {
  const length = Number(elementReader(lengthItemOf(definition))(block) ?? 0);
  const data = bytesOf(block).subarray(LENGTH_BYTES);
  if (length > data.length) throw new Error(`its Len is ${length}, but it holds ${data.length} bytes`);
  return data.subarray(0, length);
}
