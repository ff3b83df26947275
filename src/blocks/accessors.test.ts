import fc from "fast-check";
import { expect, it } from "vitest";
import { startOf } from "../files/diagnostics.js";
import { viewOf } from "./bytes.js";
import { decodeColumns } from "./columns.js";
import { BlockDefinition, endOf, type Item } from "./definition.js";
import { elementReader, readElements } from "./item-reader.js";
import { elementWriter } from "./item-writer.js";

/** Each bit of an element as [byte, bit in the byte, weight in the value]. */
function bitsOf(item: Item, index: number) {
  return Array.from({ length: item.bits }, (_, n) => {
    const position = item.position + index * (item.bits + item.gap) + n;
    const big = item.order === "big";
    return [position >> 3, big ? 7 - (position % 8) : position % 8, BigInt(big ? item.bits - 1 - n : n)] as const;
  });
}

function referenceRead(item: Item, index: number, bytes: Uint8Array) {
  let raw = 0n;
  for (const [byte, bit, weight] of bitsOf(item, index)) {
    if (byte >= bytes.length) return undefined;
    raw |= BigInt((bytes[byte] >> bit) & 1) << weight;
  }
  if (item.type === "float") {
    const pattern = Buffer.from(raw.toString(16).padStart(item.bits / 4, "0"), "hex");
    return item.bits === 32 ? pattern.readFloatBE() : pattern.readDoubleBE();
  }
  const value = item.type === "signed" ? BigInt.asIntN(item.bits, raw) : raw;
  return item.bits > 53 ? value : Number(value);
}

const encodings = fc.oneof(
  fc.record({ type: fc.constantFrom("unsigned", "signed"), bits: fc.integer({ min: 1, max: 64 }) }),
  fc.record({ type: fc.constantFrom("unsigned", "signed"), bits: fc.constantFrom(8, 16, 24, 32, 53, 54, 64) }),
  fc.record({ type: fc.constant("float"), bits: fc.constantFrom(32, 64) }),
);
const layouts = fc.record({
  position: fc.oneof(fc.nat(40), fc.constantFrom(0, 8)),
  order: fc.constantFrom("big", "little"),
  count: fc.integer({ min: 1, max: 19 }),
  gap: fc.oneof(fc.constant(0), fc.nat(20)),
});
const cases = fc.tuple(encodings, layouts).chain(([encoding, layout]) => {
  const item = { name: "x", isArray: true, ...encoding, ...layout } as Item;
  const size = Math.ceil(endOf(item) / 8);
  return fc.tuple(fc.constant(item), fc.uint8Array({ minLength: size, maxLength: size }));
});
const indices = (item: Item) => [...Array(item.count).keys()];

it("reads what a bit-by-bit reference reads, and nothing past the end of a short block", () => {
  fc.assert(
    fc.property(cases, fc.nat(3), fc.nat(12), ([item, whole], offset, cut) => {
      const bytes = whole.subarray(0, Math.max(0, whole.length - cut));
      const span = { view: viewOf(Uint8Array.of(...Array(offset).fill(0xff), ...bytes)), offset, length: bytes.length };
      const expected = indices(item).map((index) => referenceRead(item, index, bytes));
      expect(indices(item).map((index) => elementReader(item, index)(span))).toEqual(expected);
      expect(readElements(item, span)).toEqual(expected.filter((value) => value !== undefined));
    }),
    { numRuns: 4000 },
  );
});

it("decodes columns to the reference's values", () => {
  fc.assert(
    fc.property(cases, ([item, first]) => {
      const second = first.toReversed();
      const definition = new BlockDefinition("B", first.length, [item], startOf("test"));
      const expected = [first, second].flatMap((row) => indices(item).map((index) => referenceRead(item, index, row)));
      expect([...(decodeColumns(definition, Buffer.concat([first, second])).get("x") ?? [])]).toEqual(expected);
    }),
    { numRuns: 1500 },
  );
});

it("writes the bits that the reference names, masked to the width, and no others", () => {
  const integers = fc.oneof(fc.bigInt(-(2n ** 70n), 2n ** 70n), fc.maxSafeInteger(), fc.integer());
  fc.assert(
    fc.property(cases, fc.nat(), integers, fc.double({ noNaN: true }), ([item, before], pick, integer, real) => {
      const index = pick % item.count;
      const pattern = Buffer.alloc(8);
      if (item.bits === 32) pattern.writeFloatBE(real, 4);
      else pattern.writeDoubleBE(real);
      const raw = item.type === "float" ? pattern.readBigUInt64BE() : BigInt(integer);
      const expected = before.slice();
      for (const [byte, bit, weight] of bitsOf(item, index)) {
        expected[byte] = (expected[byte] & ~(1 << bit)) | (Number((raw >> weight) & 1n) << bit);
      }
      const written = before.slice();
      elementWriter(item)(written, index, item.type === "float" ? real : integer);
      expect(written).toEqual(expected);
    }),
    { numRuns: 4000 },
  );
});
