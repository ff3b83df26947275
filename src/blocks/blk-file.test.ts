import { describe, expect, it } from "vitest";
import { catalogOf, faultsOf, parsed } from "../../test/support/blocks.js";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { parseBlockFile } from "./blk-file.js";
import { spanOf } from "./bytes.js";
import { readItem } from "./item-reader.js";
import { resolveItem } from "./item-reference.js";
import { blockListing } from "./listing.js";

function decode(text: string, bytes: number[]) {
  const { items } = catalogOf(text).require("B").definition;
  return Object.fromEntries(items.map((item) => [item.name, readItem(item, spanOf(Uint8Array.from(bytes)))]));
}

const sizeOf = (text: string) => catalogOf(text).require("B").definition.size;

describe("positions", () => {
  it("fills a MOT byte from bit 7 and an INTEL byte from bit 0", () => {
    expect(decode("B { a,,,3; b,,,13; }", [0xa1, 0x02])).toEqual({ a: 5, b: 0x102 });
    expect(decode("B INTEL { a,,,3; b,,,13; }", [0x0d, 0x80])).toEqual({ a: 5, b: 0x1001 });
  });

  it("lets an item override the block's byte order, in any letter case", () => {
    expect(decode("B intel { a,,,16 Mot; b,,,16; }", [1, 2, 1, 2])).toEqual({ a: 0x102, b: 0x201 });
  });

  it("takes the gap as the unused bits between elements", () => {
    const text = "B { Low[2] 4,,,4; High[2] 4,0,3,4; }";
    expect(decode(text, [0x12, 0x34])).toEqual({ Low: [1, 3], High: [2, 4] });
    expect(sizeOf("B { Flag[2] 15, 12, 7, 1; }")).toBe(15);
  });

  it("takes a start bit without a start byte from the current byte", () => {
    expect(decode("B { ,,,8; On, , 6, 1; Next,,,2 }", [0, 0x60])).toEqual({ On: 1, Next: 2 });
  });

  it("goes on after an absolute item, and sizes the block by the furthest bit", () => {
    expect(decode("B { z,2,,8; a,0,7,4; b,,,4; }", [0x12, 0, 9])).toEqual({ z: 9, a: 1, b: 2 });
    expect(sizeOf("B { z,2,,9; a,0,7,4; }")).toBe(4);
  });

  it("nests push and pop, with several items in one", () => {
    const text = "B { ,,,8; ((All,,,16;) Hi,,,8; Lo,,,8;) Nibble,,,4 }";
    expect(decode(text, [0, 0xab, 0xcd])).toEqual({ All: 0xabcd, Hi: 0xab, Lo: 0xcd, Nibble: 0xa });
  });

  it("reads signed, floating and 64-bit items", () => {
    const bytes = [0xff, 0xe0, 0, 0, 0xc0, 0x3f, ...Array(8).fill(0xff)];
    const text = "B { t,,,12 SIGNED; ,,,4; x,,,32 FLOAT INTEL; w,,,64; }";
    expect(decode(text, bytes)).toEqual({ t: -2, x: 1.5, w: 2n ** 64n - 1n });
  });

  it("gives no value for what a short block lacks", () => {
    expect(decode("B { a,,,8; v[3],,,8; b,,,16 }", [1, 2, 3])).toEqual({ a: 1, v: [2, 3], b: undefined });
  });

  it("accepts both kinds of comment, long names and very large blocks", () => {
    const name = "N".repeat(80);
    expect(sizeOf(`* old {\nB { # new }\n ${name}[4000000] 0,,,8; * ;\n};`)).toBe(4_000_000);
  });
});

describe("faults", () => {
  it("reports each with its place, leaves those blocks out and keeps the good ones", () => {
    const text = [
      "A { x,,,65; y,,9,1; z,,,16 FLOAT; }",
      "B { x,,8; y,,,8 SINGED; e[0],,,8; }",
      "C { x,,,8;",
      "Good { x,,,8; }",
      "D { x,,,8;) big[99999999999],,,8; }",
    ].join("\n");
    const { result, faults } = parsed(text, parseBlockFile);
    expect(result.map((block) => block.name)).toEqual(["Good"]);
    expect(faults).toEqual([
      "1:5 error: an item has 1 to 64 bits, not 65",
      "1:13 error: a start bit is 0 to 7, not 9",
      "1:21 error: a FLOAT item has 32 or 64 bits, not 16",
      '2:9 error: expected "," after the start bit, found ";" (an item is: Name gap, start byte, start bit, bits;)',
      '2:17 error: expected ";" or a modifier such as MOT, INTEL, SIGNED or FLOAT, found "SINGED"; did you mean SIGNED?',
      "2:25 error: an array needs at least one element",
      '3:1 error: block C has no closing "}"',
      '5:5 error: this item\'s ")" has no "(" before it',
      "5:13 error: this item makes D larger than the limit of 64 MB",
    ]);
  });

  it("keeps the first of two items with one name, while the second still takes its room", () => {
    const { result, faults } = parsed("B { a,,,8; a,,,8; b,,,8 }", parseBlockFile);
    expect(result[0].items.map((item) => item.position)).toEqual([0, 16]);
    expect(faults).toEqual(["1:12 warning: B already has an item a; the first is kept"]);
  });

  it("warns where the byte order changes inside a byte", () => {
    expect(parsed("B { a,,,4; b,,,4 INTEL }", parseBlockFile).faults[0]).toContain("byte order changes inside a byte");
  });
});

describe("the catalog", () => {
  it("has the system blocks, and a project's own definition of one wins", () => {
    const catalog = catalogOf("CMDSTRING { abyData[64],,,8 }");
    expect(catalog.system("CMDSTRING").definition.size).toBe(64);
    expect(catalog.system("RecBlockStatus").definition.size).toBe(46);
  });

  it("keeps the first of two blocks with one name", () => {
    const catalog = catalogOf("B { a,,,8 }");
    const diagnostics = new Diagnostics();
    catalog.define(parseBlockFile(new SourceText("other", "B { a,,,16 }"), diagnostics), diagnostics);
    expect(catalog.require("B").definition.size).toBe(1);
    expect(faultsOf(diagnostics)[0]).toContain("error: block B is already defined at test:1:1");
  });

  it("resolves references to items and answers a wrong name with the nearest", () => {
    const catalog = catalogOf("Rates { Counts[8],,,8 }");
    expect(resolveItem(catalog, "rates.counts[1:8:2]")).toMatchObject({
      first: 1,
      amount: 4,
      name: "Rates.Counts[1:8:2]",
    });
    expect(() => resolveItem(catalog, "Rates.Cuonts")).toThrow("did you mean Counts?");
    expect(() => resolveItem(catalog, "Rates.Counts[8]")).toThrow("has elements 0 to 7");
  });
});

it("lists every item's absolute position", () => {
  const { definition } = catalogOf("B { Mode,,,3; Temp,,,13 SIGNED; Raw[2] 8,,,8 INTEL }").require("B");
  expect(blockListing([definition])).toBe(
    [
      "B: 5 bytes, 3 items",
      "  Item    Byte/Bit  Bits  Gap  Order     Type",
      "  Mode         0/7     3       Motorola  unsigned",
      "  Temp         0/4    13       Motorola  signed",
      "  Raw[2]       2/0     8    8  Intel     unsigned",
      "",
    ].join("\n"),
  );
});
