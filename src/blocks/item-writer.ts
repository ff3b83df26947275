import type { Encoding, Item, Value } from "./definition.js";

/** Writes one element into a whole block. An integer is masked to the item's width. */
export type ElementWriter = (block: Uint8Array, index: number, value: Value) => void;

const scratch = new DataView(new ArrayBuffer(8));

/** Chooses the steps for the item's width, type and byte order once, ahead of the writes. */
export function elementWriter(item: Item): ElementWriter {
  const stride = item.bits + item.gap;
  const store = storeFor(item);
  return (block, index, value) => {
    if (!(index >= 0 && index < item.count)) throw new RangeError(`${item.name} has no element ${index}`);
    store(block, item.position + index * stride, value);
  };
}

type Store = (block: Uint8Array, position: number, value: Value) => void;

function storeFor({ bits, order, type }: Encoding): Store {
  const put = order === "big" ? putBigEndian : putLittleEndian;
  if (bits <= 32) {
    const toWord = type === "float" ? float32Word : integerWord;
    return (block, position, value) => put(block, position, bits, toWord(value));
  }
  const highBits = bits - 32;
  const [highAt, lowAt] = order === "big" ? [0, highBits] : [32, 0];
  return (block, position, value) => {
    if (type === "float") scratch.setFloat64(0, Number(value));
    else scratch.setBigUint64(0, typeof value === "bigint" ? value : BigInt(Math.trunc(value)));
    put(block, position + highAt, highBits, scratch.getUint32(0));
    put(block, position + lowAt, 32, scratch.getUint32(4));
  };
}

function float32Word(value: Value): number {
  scratch.setFloat32(0, Number(value));
  return scratch.getUint32(0);
}

function integerWord(value: Value): number {
  return typeof value === "bigint" ? Number(BigInt.asUintN(32, value)) : value >>> 0;
}

function putBigEndian(block: Uint8Array, position: number, bits: number, word: number): void {
  for (let done = 0; done < bits; ) {
    const phase = (position + done) % 8;
    const width = Math.min(8 - phase, bits - done);
    merge(block, (position + done - phase) / 8, 8 - phase - width, width, word >>> (bits - done - width));
    done += width;
  }
}

function putLittleEndian(block: Uint8Array, position: number, bits: number, word: number): void {
  for (let done = 0; done < bits; ) {
    const phase = (position + done) % 8;
    const width = Math.min(8 - phase, bits - done);
    merge(block, (position + done - phase) / 8, phase, width, word >>> done);
    done += width;
  }
}

function merge(block: Uint8Array, byte: number, shift: number, width: number, part: number): void {
  const mask = ((1 << width) - 1) << shift;
  block[byte] = ((block[byte] ?? 0) & ~mask) | ((part << shift) & mask);
}
