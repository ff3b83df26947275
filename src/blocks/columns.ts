import { viewOf } from "./bytes.js";
import { type BlockDefinition, type Item, WIDEST_NUMBER } from "./definition.js";
import { PRELUDE, readExpression } from "./read-expression.js";

export type Column =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array
  | BigUint64Array
  | BigInt64Array;

type Fill = (view: DataView, rows: number, columns: readonly Column[]) => void;

/** V8 stops optimising very long functions, so a wide block is read in several passes. */
const ITEMS_PER_PASS = 48;
const passesByDefinition = new WeakMap<BlockDefinition, Fill[]>();

/**
 * Decodes blocks that lie back to back into one typed array for each item. An array item's column
 * holds its elements block after block.
 */
export function decodeColumns(definition: BlockDefinition, blocks: Uint8Array): Map<string, Column> {
  if (definition.varies) throw new RangeError(`${definition.name} blocks vary in their layout, and so make no columns`);
  const rows = blocks.length / definition.size;
  if (!Number.isInteger(rows)) {
    throw new RangeError(
      `${blocks.length} bytes are no whole number of ${definition.size}-byte ${definition.name} blocks`,
    );
  }
  const columns = new Map(definition.items.map((item) => [item.name, newColumn(item, rows * item.count)]));
  const inOrder = [...columns.values()];
  for (const fill of passesOf(definition)) fill(viewOf(blocks), rows, inOrder);
  return columns;
}

function newColumn({ bits, type }: Item, length: number): Column {
  const signed = type === "signed";
  if (type === "float") return new (bits === 32 ? Float32Array : Float64Array)(length);
  if (bits <= 8) return new (signed ? Int8Array : Uint8Array)(length);
  if (bits <= 16) return new (signed ? Int16Array : Uint16Array)(length);
  if (bits <= 32) return new (signed ? Int32Array : Uint32Array)(length);
  if (bits <= WIDEST_NUMBER) return new Float64Array(length);
  return new (signed ? BigInt64Array : BigUint64Array)(length);
}

function passesOf(definition: BlockDefinition): Fill[] {
  let passes = passesByDefinition.get(definition);
  if (!passes) {
    passes = [];
    for (let first = 0; first < definition.items.length; first += ITEMS_PER_PASS) {
      passes.push(compilePass(definition.items.slice(first, first + ITEMS_PER_PASS), first, definition.size));
    }
    passesByDefinition.set(definition, passes);
  }
  return passes;
}

function compilePass(items: readonly Item[], firstColumn: number, size: number): Fill {
  return new Function(`${PRELUDE}
    return (view, rows, columns) => {
      ${items.map((_, index) => `const c${index} = columns[${firstColumn + index}];`).join("\n")}
      for (let row = 0; row < rows; row++) {
        const start = row * ${Number(size)}, at = start;
        ${items.map((item, index) => fillStatement(item, `c${index}`)).join("\n")}
      }
    };`)() as Fill;
}

/** Every eighth element starts at the same bit of a byte, so an array takes at most eight loops. */
function fillStatement(item: Item, column: string): string {
  const count = Number(item.count);
  if (count === 1) return `${column}[row] = ${readExpression(item, item.position)};`;
  const stride = Number(item.bits + item.gap);
  const period = stride % 8 === 0 ? 1 : 8;
  const loops = Array.from(
    { length: Math.min(period, count) },
    (_, first) => `
      for (let index = ${first}, at = start; index < ${count}; index += ${period}, at += ${(stride * period) / 8})
        ${column}[row * ${count} + index] = ${readExpression(item, item.position + first * stride)};`,
  );
  return loops.join("");
}
