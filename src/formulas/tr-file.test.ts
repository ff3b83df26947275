import { expect, it } from "vitest";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { lookUp } from "./text-references.js";
import { parseTextReferenceFile } from "./tr-file.js";
import { textReferenceText } from "./writing.js";

function read(text: string) {
  const diagnostics = new Diagnostics();
  const file = parseTextReferenceFile(new SourceText("/p/a.tr", text), "/p", diagnostics);
  return { ...file, faults: diagnostics.all.map(({ line, message }) => `${line}: ${message}`) };
}

it("looks values up in ranges, with colours by code or name, and writes them back", () => {
  const [reference] = read(`# c
    R { -5--1, "low # ", 0xC2; 0, "a ""b""", lightRed on White; 1-0xFFFFFFFFFFFFFFFE, "high" }`).references;
  expect([-1, 0, 2n ** 64n - 2n, 2n ** 64n - 1n].map((value) => lookUp(reference, value))).toEqual([
    { text: "low # ", color: 12, background: 2 },
    { text: 'a "b"', color: 12, background: 15 },
    { text: "high" },
    undefined,
  ]);
  expect(read(textReferenceText(reference)).references[0].ranges).toEqual(reference.ranges);
});

it("reads image maps, and loses only the reference that has a fault", () => {
  const { references, images, imageMaps, faults } = read(`Bad { 0, "x", PURPLE on RED; 1, "y" }
    Image: Name="Lit" File="img\\lit.bmp"
    ImageMap: Lamp { 1-9, Lit; }
    Good { 0, "x", 0; }`);
  expect(faults).toEqual([expect.stringContaining('1: "PURPLE" is not a colour')]);
  expect([references[0].name, images[0].file, lookUp(imageMaps[0], 5)]).toEqual(["Good", "/p/img/lit.bmp", "Lit"]);
});
