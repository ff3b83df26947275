import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../../test/support/folders.js";
import { Diagnostics } from "../files/diagnostics.js";
import { readSource } from "../files/source-text.js";
import { parseMenuFile } from "./menu-file.js";
import { questionsIn, withAnswers } from "./prompts.js";

function read(files: Record<string, string>) {
  const root = folderWith(files);
  const diagnostics = new Diagnostics();
  const source = readSource(join(root, "a.cm"));
  const menus = diagnostics.attempt(source.place(0), () => parseMenuFile(source, root, diagnostics));
  return { menus, faults: diagnostics.all.map(({ line, message }) => `${line}: ${message}`) };
}

it("reads menus, and makes an included file's menus popups", () => {
  const { menus, faults } = read({
    "a.cm": "/* top */ Menu &Main\n{\n MenuItem Say it, f({1: '}/*'}, 2) /* c */\n Separator\n Include Sub\\B.CM\n}",
    "sub/b.cm": "Menu One { Menuitem X, x() }\nMenu Two { Popup Deep { } Include a.cm\n}",
  });
  expect(menus).toMatchObject([
    {
      label: "&Main",
      entries: [
        { label: "Say it", command: "f({1: '}/*'}, 2)" },
        { kind: "separator" },
        { label: "One", entries: [{ command: "x()" }] },
        { label: "Two", entries: [{ label: "Deep" }] },
      ],
    },
  ]);
  expect(faults).toEqual(["2: a.cm includes itself"]);
});

it.each([
  ["Menu A {\nMenuitem B\n}", '3: expected a comma and a command after "B"'],
  ["\nMenu A {\nSeparator", '2: menu "A" has no closing }'],
])("says what is wrong with %j", (text, fault) => {
  expect(read({ "a.cm": text }).faults).toEqual([fault]);
});

it("keeps a prompt's answer a value", () => {
  const command = `log("$'Text'", $'Level')`;
  expect(questionsIn(command)).toEqual(["Text", "Level"]);
  expect(withAnswers(command, ['"); x("\n', "[1, 0x2]"])).toBe(String.raw`log("\"); x(\"\x0a", [1, 0x2])`);
  for (const answer of ["1); x(", "x()", "1 # 2", ""])
    expect(() => withAnswers(command, ["", answer])).toThrow("must be a number");
});
