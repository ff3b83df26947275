import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseDesktopFile } from "../src/screens/desktop-file.js";
import { parseScreenFile } from "../src/screens/screen-file.js";
import { parsed } from "./support/blocks.js";
import { openPage } from "./support/browser.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { fixture, lacksProgram } from "./support/needs.js";
import { servedStation } from "./support/stations.js";

const filesOf = (...names: string[]) => Object.fromEntries(names.map((name) => [name, fixture(`gseos/${name}`)]));
const VIEWS = filesOf("supply.gscr", "older.scr", "bench.dt");
const screenOf = (text: string) => parsed(text, (source, diagnostics) => parseScreenFile(source, diagnostics).screen);
const picture = (...elements: string[]) =>
  `<GSEOSScreen><SCREEN><PICTURE>\n${elements.join("\n")}</PICTURE></SCREEN></GSEOSScreen>`;

it("reads a .gscr screen's places, colours, fonts, sources and plots", () => {
  const { result, faults } = screenOf(VIEWS["supply.gscr"]);
  expect(faults).toEqual([]);
  expect(result).toMatchObject({ title: "Supply °C", size: [460, 300], background: "#ffffff" });
  expect(result.objects).toMatchObject([
    { type: "rectangle", rect: [4, 4, 212, 126], background: "#c0c0c0" },
    { text: "Volts:\nCounts:\nMode:\nLoad [%]:", font: "Courier New", fontSize: 13.3 },
    { style: "float", format: "%6.2f", source: { item: "Psu.Volts", conversion: "EU" } },
    { text: "V" },
    { style: "decimal", source: { item: "Psu.Volts", conversion: "" } },
    { style: "hexadecimal", hexPrefix: true },
    { style: "casting", source: { textReference: "Modes", staleAfter: 600 } },
    {
      style: "signed",
      color: "#ff0000",
      bold: true,
      source: { expression: "Minus", arguments: [{ item: "Psu.Mode", trigger: true }, { constant: 43 }] },
    },
    { style: "text", source: { item: "Psu.Name[0:8]" } },
    { style: "bargraph", orientation: "4R", barWidth: 50, yRange: [0, 40_000] },
    { rows: 2, columns: 4, rect: [10, 140, 88, 34] },
    { type: "button", label: "Output\nOn", command: "PSU_ON()" },
    { font: "Verdana", fontSize: 10.7 },
    { type: "scale", axis: "y", yRange: [0, 40] },
    { style: "yt", orientation: "1L", xRange: [0, 60], color: "#ffff00", updateMode: "time" },
    { style: "yt", updateMode: "arrival" },
    { style: "bargraph", orientation: "1L" },
    { fontSize: 42.7 },
  ]);
});

it("reads a bracketed screen, whose texts span lines and hold backslashes and percent signs", () => {
  const { result, faults } = screenOf(VIEWS["older.scr"]);
  expect(faults).toEqual([expect.stringMatching(/^9:11 warning: .*"tlm\\psu.tr" must be in Load/)]);
  expect(result.objects).toMatchObject([
    { type: "rectangle", color: "#008080", lineWidth: 3 },
    { text: "Counts:\n  Mode:\n Volts:", bold: true },
    { style: "decimal", digits: 5, source: { item: "Psu.Volts[0]" } },
    { style: "casting", source: { textReference: "Modes" } },
    { format: "%04.1f", source: { expression: "Milli" } },
    { style: "text", source: { item: "Psu.Name[2:5]" } },
  ]);
});

it("names each part of a screen that it does not understand, and keeps the rest", () => {
  const { result, faults } = screenOf(
    picture(
      '<GAUGE Rect="0,0,9,9"/>',
      '<FIXTEXT Text="a" Blink="1" Rect="0,0,9,9"/>',
      '<FIXTEXT Text="b" Rect="0,0"/>',
      '<BDMFLOAT Rect="0,0,9,9"><BDMFORMULA Formula="f"><DATAITEM Item="EU(A.b)"/></BDMFORMULA></BDMFLOAT>',
    ),
  );
  expect(result.objects).toMatchObject([{ text: "a" }]);
  expect(faults.map((fault) => fault.replace(/:\d+ warning:/, ""))).toEqual([
    '2 the element "GAUGE" is not known, so the object is left out',
    "3 Blink has no meaning in FIXTEXT and is ignored",
    '4 Rect must be 4 numbers, not "0,0", so the object is left out',
    "5 a formula of a converted item is not supported, so the object is left out",
  ]);
  expect(() => screenOf('[PICTURE;[FIXTEXT;String:"a";]')).toThrow('expected "]" to close PICTURE');
});

it("reads a desktop's pages and windows", () => {
  const { result, faults } = parsed(VIEWS["bench.dt"], parseDesktopFile);
  expect(faults).toEqual([]);
  expect(result).toMatchObject({ pages: ["Spare", "PSU -> °C"], active: "PSU -> °C" });
  expect(result.windows).toMatchObject([
    { kind: "messages" },
    { page: "Spare", state: "minimized" },
    { file: "./SUPPLY.gscr", rect: [0, 4, 462, 300] },
    { file: "older.scr", zoom: 1.5 },
  ]);
});

describe("import", () => {
  it("converts screens and desktops with no project, and points the windows at the new screens", async () => {
    const cwd = folderWith(VIEWS);
    const { status, stdout } = await umbilical(["import", ...Object.keys(VIEWS), "-o", "new"], { cwd });
    expect([status, stdout]).toEqual([0, "new/supply.scr\nnew/older.scr\nnew/bench.dt\n"]);
    const written = (name: string) => readFileSync(join(cwd, "new", name), "utf8");
    expect(screenOf(written("supply.scr")).result).toEqual(screenOf(VIEWS["supply.gscr"]).result);
    expect(JSON.parse(written("bench.dt")).windows.flatMap(({ file }: { file?: string }) => file ?? [])).toEqual([
      "new/supply.scr",
      "new/supply.scr",
      "new/older.scr",
    ]);
    expect((await umbilical(["import", ...Object.keys(VIEWS), "-o", "new"], { cwd })).status).toBe(0);
  });

  it("writes nothing if it would overwrite an original", async () => {
    const cwd = folderWith(VIEWS);
    const { status, stderr } = await umbilical(["import", "supply.gscr", "older.scr", "-o", "."], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining("older.scr exists, and import overwrites nothing")]);
    expect([readdirSync(cwd).length, readFileSync(join(cwd, "older.scr"), "utf8")]).toEqual([3, VIEWS["older.scr"]]);
  });

  it("keeps two screens of one name apart, and converts the sound files beside a broken one", async () => {
    const cwd = folderWith({ "a.gscr": VIEWS["supply.gscr"], "a.scr": VIEWS["older.scr"], "b.gscr": "<GSEOSScreen>" });
    const { status, stdout } = await umbilical(["import", "a.gscr", "b.gscr", "a.scr", "-o", "new"], { cwd });
    expect([status, stdout]).toEqual([1, "new/a.scr\nnew/a_2.scr\n"]);
  });
});

it.skipIf(lacksProgram("chromium"))("shows each value whole, in a box that its author sized to the pixel", async () => {
  const { urls, send, call } = await servedStation({
    "gseos.ini": "[Config]\nBlkFiles=psu.blk\nLoad=psu.qlf psu.tr bench.dt",
    ...filesOf("psu.blk", "psu.qlf", "psu.tr"),
    ...VIEWS,
  });
  send("Psu", { Volts: 28_126, Mode: 1, Name: "Bench 07" });
  const page = await openPage(urls.viewer);
  const cells = page.locator(".sheet .value span");
  await expect
    .poll(async () => (await cells.allInnerTexts()).map((text) => text.trim()).sort())
    .toEqual(
      "28.13|28126|0x6DDE|Running|-42|Bench 07|42|65|6E|63|68|20|30|37|Running|28126|Running|28.1|nch"
        .split("|")
        .sort(),
    );
  const cut = await cells.evaluateAll((all) =>
    all.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
  );
  expect(cut).toEqual([]);

  const { revision, screen } = (await call("GET /api/screen?file=older.scr")).body;
  expect((await call("PUT /api/screen", { file: "older.scr", revision, screen })).status).toBe(409);
});
