import fc from "fast-check";
import { expect, it } from "vitest";
import { catalogOf, parsed } from "../../test/support/blocks.js";
import { valuesOf } from "../../test/support/stations.js";
import { parseBlockFile } from "./blk-file.js";
import { Sample } from "./block.js";
import { buildBlock } from "./block-content.js";
import { lengthByContent } from "./varying-layout.js";

const block = catalogOf(`
  B { N,,,4; F,,,4; Run[15],,,12 count (N * 1); Opt,,,5 if (F > 7 or N == 0); Word[9],,,8 text until 0; Last,,,7; }
`).require("B");
const sampleOf = (bytes: Uint8Array) => Sample.of(block, bytes, 0, { name: "Test" });

it("reads and writes what a plain walk through the bits does, and nothing past a short block's end", () => {
  const upTo = (bits: number, min = 0) => fc.integer({ min, max: 2 ** bits - 1 });
  const content = fc.record({
    F: upTo(4),
    Run: fc.array(upTo(12), { maxLength: 15 }),
    Opt: upTo(5),
    Word: fc.array(upTo(8, 1), { maxLength: 8 }).map((codes) => [...codes, 0]),
    Last: upTo(7),
  });
  fc.assert(
    fc.property(content, ({ F, Run, Opt, Word, Last }) => {
      const hasOpt = F > 7 || Run.length === 0;
      const digits = (values: number[], bits: number) =>
        values.map((value) => value.toString(2).padStart(bits, "0")).join("");
      const all =
        digits([Run.length, F], 4) +
        digits(Run, 12) +
        digits(hasOpt ? [Opt] : [], 5) +
        digits(Word, 8) +
        digits([Last], 7);
      const bytes = Uint8Array.from(all.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
      const values = { N: Run.length, F, Run, Opt: hasOpt ? Opt : undefined, Word, Last };
      expect(valuesOf(sampleOf(bytes))).toEqual(values);
      expect(lengthByContent(block.definition, sampleOf(bytes))).toBe(bytes.length);
      expect(valuesOf(sampleOf(bytes.subarray(0, -1))).Last).toBeUndefined();
      expect(buildBlock(block.definition, JSON.parse(JSON.stringify(values))).subarray(0, bytes.length)).toEqual(bytes);
    }),
  );
});

it.each([
  ["A { x[2],,,8 COUNT (y); y,,,8 }", 'the rule names "y", which is no item so far'],
  ["A { y,,,8; x,,,8 COUNT (y) }", "TEXT, COUNT and UNTIL are for arrays"],
  ["A { y,,,8; ,,,8 IF (y) }", "needs a name of its own"],
  ["A WHEN (1 < y < 3) { y,,,8 }", 'expected "and" between two comparisons'],
  ["A WHEN (y = 1) { y,,,8 }", 'expected an operator in the rule, found "="'],
  ["A { y,,,8; x,,,8 IF ((y); }", 'this "(" is never closed'],
  [`A WHEN (${"(".repeat(500)}1${")".repeat(500)}) { y,,,8 }`, "nests over 100 deep"],
])("refuses the rule in case %#", (text, cause) => {
  expect(parsed(text, parseBlockFile)).toEqual({ result: [], faults: [expect.stringContaining(cause)] });
});
