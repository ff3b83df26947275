import { expect, it } from "vitest";
import { catalogOf } from "../../test/support/blocks.js";
import { resolveItem } from "../blocks/item-reference.js";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { Formulas } from "./formulas.js";
import { ItemConverter, RAW, USUAL } from "./item-converter.js";
import { parseFormulaFile } from "./qlf-file.js";

it("converts each element by its own formula, or else by its array's, or else not at all", () => {
  const catalog = catalogOf("B { Even[3] ,,, 8; Mixed[3] ,,, 8; Sparse[3] ,,, 8; Plain[3] ,,, 8; }");
  const text = [
    'EU(Raw="B.Even") := Raw * 2',
    'EU(Raw="B.Mixed") := Raw * 2',
    'EU(Raw="b.mixed[1]") := Raw * 10',
    'EU(Raw="B.Sparse[2]") := Raw * 10',
  ].join("\n");
  const formulas = new Formulas();
  formulas.define("a.qlf", parseFormulaFile(new SourceText("a.qlf", text), catalog, new Diagnostics()));
  const converted = (item: string, name: string | undefined = USUAL) =>
    new ItemConverter(resolveItem(catalog, item), formulas, name).all([[1, 2, 3]]);
  expect(converted("B.Even")).toEqual([[2n, 4n, 6n]]);
  expect(converted("B.Mixed")).toEqual([[2n, 20n, 6n]]);
  expect(converted("B.Sparse")).toEqual([[1n, 2n, 30n]]);
  expect(converted("B.Plain")).toEqual([[1n, 2n, 3n]]);
  expect(converted("B.Mixed", RAW)).toEqual([[1n, 2n, 3n]]);
});
