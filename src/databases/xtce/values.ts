import { WIDEST_ITEM } from "../../blocks/definition.js";
import { type Amount, amountOf, dividedBy, mostOf, plus, type Scope } from "./criteria.js";
import type { DataType, Reading } from "./data-types.js";
import type { NumberEncoding, RunEncoding } from "./encodings.js";
import type { Layout } from "./layout.js";
import type { Node } from "./node.js";

/** A parameter, or a part of one, that is to become items. */
export interface Subject {
  readonly name: string;
  readonly key: string;
  readonly type: DataType;
  readonly description?: string;
  /** The keys of the aggregates around it, whose members a size may name. */
  readonly within: readonly string[];
  /** XTCE 1.1 gives an array's size with the entry. */
  readonly dimensions?: Node;
}

export interface Laying extends Pick<Reading, "diagnostics"> {
  readonly layout: Layout;
  scope(within?: readonly string[]): Scope;
}

const DEEPEST_TYPE = 50;

export function layValue(subject: Subject, laying: Laying, depth = 0): void {
  const { name, key, type, within } = subject;
  const { layout, diagnostics } = laying;
  if (depth > DEEPEST_TYPE) type.node.fail(`${type.node.name} holds itself`);
  if (type.family === "aggregate") {
    for (const member of type.members) {
      const part = { name: `${name}_${member.node.name}`, key: `${key}/${member.node.name}`, type: member.type };
      layValue({ ...part, description: member.node.description, within: [key, ...within] }, laying, depth + 1);
    }
    return;
  }
  if (type.family === "array") {
    const own = type.child("DimensionList");
    const list = subject.dimensions ?? own ?? type.node.fail(`the array ${name} has no DimensionList`);
    if (list !== own) own?.dismiss();
    const layOne = (): void =>
      layValue({ ...subject, type: type.elementType, dimensions: undefined }, laying, depth + 1);
    const nest = (inner: () => void, dimension: Node) => () =>
      layout.repeat(dimension, lengthOf(dimension, laying.scope(within)), 0, inner);
    dimensionsIn(list).reduceRight(nest, layOne)();
    return;
  }
  const { encoding } = type;
  if (encoding.form === "number") {
    layout.add(Object.assign(labelsOf(subject), placedEncoding(encoding, subject, laying)));
  } else if (encoding.form === "opaque") {
    diagnostics.warning(
      encoding.cause.place ?? type.node.place,
      `${encoding.cause.message}, so its bits are passed over`,
    );
    layout.skip(encoding.bits);
  } else {
    const kept = { text: "string", bytes: "binary" }[encoding.form];
    if (type.family !== kept && type.family !== "binary")
      diagnostics.warning(
        type.node.place,
        `${type.node.name} is kept as ${encoding.form}, and not made a ${type.family === "string" ? "text" : "number"}`,
      );
    layRun(encoding, subject, laying);
  }
}

/** Drafts of XTCE 1.2 gave each as a plain Size. */
export function dimensionsIn(list: Node): Node[] {
  const dimensions = list.all();
  return dimensions.length > 0 ? dimensions : list.fail("a DimensionList needs a Dimension");
}

export function lengthOf(dimension: Node, scope: Scope): Amount {
  const size = dimension.is("Size") ? dimension : dimension.child("Size");
  if (size) return amountOf(size, scope);
  const start = dimension.child("StartingIndex");
  const first = start ? amountOf(start, scope) : 0;
  if (typeof first !== "number") throw dimension.unsupported("a StartingIndex that varies");
  return plus(amountOf(dimension.requiredChild("EndingIndex"), scope), 1 - first);
}

function labelsOf({ name, key, type, description }: Subject) {
  return { name, source: { key, type }, unit: type.unit, description: description ?? type.node.description };
}

/** XTCE does not say where the bits of a little-endian value lie that fills no whole bytes. */
function placedEncoding(
  { bits, order, type }: NumberEncoding,
  { type: { node } }: Subject,
  { layout, diagnostics }: Laying,
) {
  const phase = layout.cursor.position % 8;
  if (order === "big" || (phase === 0 && bits % 8 === 0)) return { bits, order, type };
  if (phase > 0 && bits <= 8 && layout.items.at(-1)?.order === "big") return { bits, order: "big", type } as const;
  diagnostics.warning(
    node.place,
    `${node.name} is little-endian and not on whole bytes; it is read from bit 0 up, like a C bit field`,
  );
  return { bits, order, type };
}

function layRun(encoding: RunEncoding, subject: Subject, { layout, scope }: Laying): void {
  const { form, bits, order, size: told, mostBits, terminator, sizeTagBits } = encoding;
  const size = typeof told === "object" ? amountOf(told, scope(subject.within)) : told;
  const run = {
    ...labelsOf(subject),
    bits,
    order,
    type: "unsigned",
    isText: form === "text" || undefined,
    mostBits,
  } as const;
  if (typeof size === "number" && size % bits !== 0) {
    const width = size % 4 === 0 ? 4 : 1;
    layout.add({
      ...run,
      isText: undefined,
      ...(size <= WIDEST_ITEM ? { bits: size } : { bits: width, count: size / width }),
    });
    return;
  }
  if (size !== undefined && sizeTagBits === undefined && !terminator) {
    layout.add({ ...run, count: dividedBy(size, bits) });
    return;
  }
  // The text ends by itself. If it lies in a buffer, what follows it starts after that.
  const room = Math.min(size === undefined ? mostBits : mostOf(size), mostBits) - (sizeTagBits ?? 0);
  const tag =
    sizeTagBits && layout.add({ name: `${subject.name}_Size`, bits: sizeTagBits, order: "big", type: "unsigned" });
  const start = layout.cursor;
  const counted = tag && { term: tag.name, slope: 8, intercept: 0, most: 2 ** tag.bits - 1 };
  const length = counted || (typeof size === "object" ? size : room);
  layout.add({ ...run, mostBits: room, count: dividedBy(length, bits), terminator });
  if (size === undefined) return;
  layout.moveTo(start);
  const rest = plus(size, -(sizeTagBits ?? 0));
  if (typeof rest === "number") layout.skip(rest);
  else
    layout.add({
      name: `${subject.name}_Buffer`,
      bits: 8,
      order: "big",
      type: "unsigned",
      count: dividedBy(rest, 8),
      mostBits: room,
    });
}
