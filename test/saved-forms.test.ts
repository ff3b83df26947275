import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { parseBatchFile } from "../src/commands/batch-file.js";
import { Diagnostics } from "../src/files/diagnostics.js";
import { readSource } from "../src/files/source-text.js";
import { loadProject } from "../src/project/project.js";
import { parseDesktopFile } from "../src/screens/desktop-file.js";
import { parseScreenFile } from "../src/screens/screen-file.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { fixture } from "./support/needs.js";

const NAMES =
  "gseos.ini psu.blk psu.qlf psu.tr psu.alarm psu.cfg psu.cm psu.cpb psu.cpd older.scr supply.gscr bench.dt craft.xml oven.csv psu.py".split(
    " ",
  );

const xmlKeywords = /(?<=<\/?)[a-z]\w*|\b\w+(?= ?= ?")(?![^<]*\?>)/gi;
/** Names keep their case, as do the words of Python and so of formulas. */
const KEYWORDS: Record<string, RegExp> = {
  ini: /^\[\w+\]|^\w+(?= =)|\b(?:Yes|Server|CCSDS)\b|\w+\.(?:blk|qlf)/gm,
  blk: /\b(?:MOT|INTEL|SIGNED|UNIT)\b/g,
  tr: /GREEN on WHITE|LIGHTRED|0x0F/g,
  alarm: /^Alarm/gm,
  cm: /Menuitem|Menu|Popup|Separator/g,
  cpb: /(?<=\d)[TZ]/g,
  scr: /(?<=\[)\w+|\b(?:String|Rect|Data|Style|Limit|Dir|Backcolor|Color|Columns|File|FontStyle|Width)(?=:)/g,
  csv: /^name.*|\bu?int\b/gm,
  xml: new RegExp(`${xmlKeywords.source}|twosComplement|leastSignificantByteFirst|critical`, "gi"),
  ...Object.fromEntries(["cfg", "cpd", "gscr", "dt"].map((extension) => [extension, xmlKeywords])),
};

type Form = (text: string, name: string) => string | Uint8Array;
const encoded =
  (charset: string, addBOM: boolean): Form =>
  (text) =>
    iconv.encode(text, charset, { addBOM });
const recased =
  (change: (word: string) => string): Form =>
  (text, name) =>
    text.replace(KEYWORDS[name.split(".")[1]] ?? /(?!)/, change);

const FORMS: Record<string, Form> = {
  "UTF-8 with a mark": encoded("utf-8", true),
  "UTF-16LE": encoded("utf-16le", true),
  "UTF-16BE": encoded("utf-16be", true),
  "UTF-16 with no mark": encoded("utf-16le", false),
  "Windows-1252": encoded("windows-1252", false),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
  "upper-case keywords": recased((word) => word.toUpperCase()),
  "lower-case keywords": recased((word) => word.toLowerCase()),
};

const projectIn = (form: Form) =>
  folderWith(Object.fromEntries(NAMES.map((name) => [name, form(fixture(`gseos/${name}`), name)])));

/** All that the engine makes of the files, with the line of each thing. */
async function meaningOf(folder: string) {
  const { definitions, settings, links, diagnostics } = await loadProject({ ini: folder });
  const { catalog, formulas, textReferences, alarms, monitors, menus, dictionary } = definitions;
  const read = <Result>(name: string, parse: (...given: Parameters<typeof parseBatchFile>) => Result) =>
    parse(readSource(join(folder, name)), new Diagnostics());
  const all = {
    title: settings.title,
    links: links.map(({ kind, framingName, routes }) => [kind, framingName, routes?.blocks.map((block) => block.name)]),
    blocks: ["Psu", "Heater", "oven"].map((name) => catalog.require(name).definition),
    formulas: formulas.all,
    states: textReferences.all,
    limits: alarms.all,
    monitors: monitors.all,
    menus: [...menus.values()],
    commands: dictionary.commands,
    batch: read("psu.cpb", parseBatchFile),
    screens: [read("older.scr", parseScreenFile), read("supply.gscr", parseScreenFile)],
    desktop: read("bench.dt", parseDesktopFile),
    faults: diagnostics.all,
  };
  const text = JSON.stringify(all, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
  return JSON.parse(text.replaceAll(folder, ""));
}

it("has something outside ASCII in each sample, and a meaning for each", async () => {
  expect(NAMES.filter((name) => !fixture(`gseos/${name}`).includes("°"))).toEqual([]);
  const { faults, ...parts } = await meaningOf(projectIn((text) => text));
  expect(faults).toMatchObject([{ file: "/older.scr", severity: "warning" }]);
  expect(Object.keys(parts).filter((part) => parts[part].length === 0)).toEqual([]);
});

it("keeps the letters of UTF-8 that has a stray byte of Windows-1252 in it", () => {
  const folder = folderWith({ a: Buffer.concat([Buffer.from("20 °C, 5 µA, "), Buffer.of(0xb1), Buffer.from("1")]) });
  expect(readSource(join(folder, "a")).text).toBe("20 °C, 5 µA, ±1");
});

describe.each(Object.entries(FORMS))("with %s", (_, form) => {
  it("every format reads as it does in plain UTF-8", async () => {
    expect(await meaningOf(projectIn(form))).toEqual(await meaningOf(projectIn((text) => text)));
  });

  it("a script runs the same", async () => {
    const cwd = folderWith({ "psu.py": form(fixture("gseos/psu.py"), "psu.py") });
    expect((await umbilical(["exec", "psu.py"], { cwd })).stdout).toBe("20 °C\n± 1 €\n");
  });
});
