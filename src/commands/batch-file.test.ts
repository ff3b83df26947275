import { expect, it } from "vitest";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { parseBatchFile } from "./batch-file.js";

it("reads relative and absolute tags, and reports each wrong one", () => {
  const diagnostics = new Diagnostics();
  const text = `# c
    A("#") # c
    +2.5 B
    +01:01:30 C
    2027-01-05T14:00:00 D
    2027-005T14:00:00.5Z E
    2027-02-30T00:00:00 F
    2027-366T00:00:00 G
    +1:75 H
    +1`;
  expect(parseBatchFile(new SourceText("b.cpb", text), diagnostics)).toMatchObject([
    { command: 'A("#")' },
    { delay: 2500 },
    { delay: 3_690_000 },
    { at: Date.UTC(2027, 0, 5, 14) },
    { at: Date.UTC(2027, 0, 5, 14) + 500 },
  ]);
  expect(diagnostics.all.map(({ line }) => line)).toEqual([7, 8, 9, 10]);
});
