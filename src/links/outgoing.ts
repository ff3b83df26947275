import type { Sample } from "../blocks/block.js";
import { bytesOf } from "../blocks/bytes.js";
import { elementsPresent } from "../blocks/item-reader.js";
import type { LinkSettings } from "./link-settings.js";
import { dataAfterLength } from "./variable-length.js";

/** The bytes that carry a sample over a link. Throws, with the reason, when there are none. */
export function wireBytes(
  { outgoing, variableLength }: Pick<LinkSettings, "outgoing" | "variableLength">,
  sample: Sample,
): Uint8Array {
  if (variableLength) return outgoing.framing.wrap(dataAfterLength(sample.block.definition, sample));
  return outgoing.framing.wrap(outgoing.name === "Fixed" ? atDefinedSize(sample) : bytesOf(sample));
}

/** The peer counts bytes, so every block must have its defined size. Only an array may be padded. */
function atDefinedSize(sample: Sample): Uint8Array {
  const { size, items } = sample.block.definition;
  if (sample.length >= size) return bytesOf(sample).subarray(0, size);
  const lacking = items.find((item) => !item.isArray && elementsPresent(item, sample.length) === 0);
  if (lacking) throw new Error(`it ends before ${lacking.name}, and padding would invent a value`);
  const padded = new Uint8Array(size);
  padded.set(bytesOf(sample));
  return padded;
}
