import { InputError, quoted, UnknownNameError } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import type { Block } from "./block.js";
import type { Catalog } from "./catalog.js";
import type { BlockDefinition, Item } from "./definition.js";
import type { Selection } from "./item-reader.js";

/** `Block.Item`, `Block.Item[3]`, `Block.Item[0:32]` or `Block.Item[0:32:2]`, resolved. */
export interface ItemReference extends Selection {
  readonly block: Block;
  readonly item: Item;
  /** One value rather than a list: a scalar, or an element picked by its index. */
  readonly single: boolean;
  /** The reference with the definition's own spelling. */
  readonly name: string;
}

const FORM = /^([^.[\]]+)\.([^.[\]]+)(?:\[(\d+)(?::(\d+)(?::(\d+))?)?\])?$/;

export function resolveItem(catalog: Catalog, text: string): ItemReference {
  const [, blockName, itemName, from, to, stepText] = FORM.exec(text.replace(/\s/g, "")) ?? [];
  if (blockName === undefined || itemName === undefined) {
    throw new InputError(`${quoted(text)} is not of the form Block.Item, Block.Item[3] or Block.Item[0:8]`);
  }
  const block = catalog.require(blockName);
  const item = requireItem(block.definition, itemName);
  const whole = `${block.name}.${item.name}`;
  if (from === undefined)
    return { block, item, first: 0, amount: item.count, step: 1, single: !item.isArray, name: whole };

  const first = Number(from);
  const end = to === undefined ? first + 1 : Number(to);
  const step = Number(stepText ?? 1);
  const amount = Math.ceil((end - first) / step);
  if (step < 1 || amount < 1 || first + (amount - 1) * step >= item.count) {
    throw new InputError(`${quoted(text)} is out of range: ${whole} has elements 0 to ${item.count - 1}`);
  }
  const range = to === undefined ? first : `${first}:${end}${step === 1 ? "" : `:${step}`}`;
  return {
    block,
    item,
    first,
    amount,
    step,
    single: to === undefined,
    name: item.isArray ? `${whole}[${range}]` : whole,
  };
}

/** A reference to exactly one value. */
export function resolveElement(catalog: Catalog, text: string): ItemReference {
  const reference = resolveItem(catalog, text);
  if (reference.amount === 1) return reference;
  throw new InputError(
    `${reference.name} has several elements; name one, as in ${reference.block.name}.${reference.item.name}[0]`,
  );
}

/** Accepts another letter case where that leaves no doubt. */
export function requireItem(definition: BlockDefinition, name: string): Item {
  const exact = definition.item(name);
  if (exact) return exact;
  const [alike, another] = definition.items.filter((item) => item.name.toLowerCase() === name.toLowerCase());
  if (alike && !another) return alike;
  const hint = didYouMean(
    name,
    definition.items.map((item) => item.name),
  );
  throw new UnknownNameError(`block ${definition.name} has no item ${quoted(name)}${hint}`);
}
