import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { button, chooseMenu, dialogOf, dragWithin, openPage, pixelsOf, rowOf } from "../support/browser.js";
import { lacksProgram } from "../support/needs.js";
import { screenFile } from "../support/screens.js";
import { scripted } from "../support/scripts.js";
import { servedStation } from "../support/stations.js";

const objectsIn = (folder: string, file = "s.scr") => JSON.parse(readFileSync(join(folder, file), "utf8")).objects;
const text = (words: string, x: number, y: number) => ({ type: "text", rect: [x, y, 80, 24], text: words });

async function draw(page: Page, tool: string, from: number[], to: number[]) {
  await button(page.locator(".screen-editor"), tool).click();
  await dragWithin(page.locator(".sheet"), from, to);
}

async function save(page: Page) {
  await button(page, "Save").click();
  await page.getByText("Editing", { exact: true }).waitFor();
}

async function editing(objects: object[], ini = "") {
  const bench = await scripted({ "s.scr": screenFile(objects) }, ini);
  const page = await openPage(bench.urls.operator);
  await page.getByLabel("Edit the screen").click();
  const click = (x: number, y: number, modifiers = []) =>
    page.locator(".sheet").click({ position: { x, y }, modifiers });
  return { ...bench, page, click };
}

describe.skipIf(lacksProgram("chromium"))("the screen editor", () => {
  it("makes a screen with an item and a histogram, which a restart brings back", async () => {
    const first = await servedStation({
      "gseos.ini": "[Config]\nBlkFiles = p.blk",
      "p.blk": "Raw { Data[200] ,,, 8; } Spectrum { Bins[4] ,,, 16; }",
    });
    const page = await openPage(first.urls.operator);
    await chooseMenu(page, "File", "New", "Screen…");
    await dialogOf(page, "New screen").getByLabel("File name").fill("tour");
    await page.keyboard.press("Enter");
    await draw(page, "Data item", [16, 16], [416, 136]);
    const picker = dialogOf(page, "Choose an item");
    await picker.getByText("Raw", { exact: true }).first().click();
    await picker.getByText("Data[200]").click();
    await picker.getByLabel("Amount").fill("100");
    await picker.getByLabel("Amount").blur();
    await button(picker, "OK").click();

    await page.keyboard.press("F9");
    await page
      .getByLabel("Python", { exact: true })
      .fill("import Histogram; h = Histogram.Histogram1D('H', 'Raw.Data', 'Spectrum.Bins', 0, 4)");
    await page.keyboard.press("Enter");
    await expect.poll(async () => JSON.stringify((await first.call("GET /api/python")).body)).toContain('"H"');
    first.send("Raw", { Data: Array.from({ length: 200 }, (_, n) => (n < 150 ? 0 : 3)) });
    await expect.poll(() => page.locator(".object span").count()).toBe(100);

    await draw(page, "Data item", [16, 160], [416, 360]);
    await picker.getByLabel("Search all items").fill("bins");
    await picker.getByText("Spectrum.Bins").waitFor();
    await page.keyboard.press("Enter");
    await page.getByLabel("Style", { exact: true }).selectOption("bargraph");
    await page.getByLabel("y range to").fill("200");
    await page.keyboard.press("Enter");
    await page.getByLabel("Orientation", { exact: true }).selectOption("4L");
    const inked = async (within: Page) =>
      (await pixelsOf(within.locator(".graph canvas"), [0.1, 0.7], [0.1, 0.8], [0.9, 0.2], [0.9, 0.3])).map(
        ([, , , alpha]) => alpha > 0,
      );
    await expect.poll(() => inked(page)).toEqual([true, false, true, false]);
    await save(page);
    await button(page, "Done").click();
    await first.stop();

    const second = await servedStation(first.folder);
    const again = await openPage(second.urls.viewer);
    second.send("Spectrum", { Bins: [150, 0, 0, 50] });
    await expect.poll(() => inked(again)).toEqual([true, false, true, false]);
    expect(objectsIn(first.folder, "tour.scr")).toMatchObject([
      { rect: [16, 16, 400, 120], source: { item: "Raw.Data[0:100]" } },
      { rect: [16, 160, 400, 200], style: "bargraph", yRange: [0, 200], orientation: "4L" },
    ]);
  });

  it("moves, resizes, aligns, orders, copies and undoes, and keeps a missing item", async () => {
    const gone = { type: "data", rect: [400, 200, 80, 24], source: { item: "In.Gone" }, style: "decimal" };
    const { page, folder, click } = await editing([text("A", 16, 16), text("B", 120, 64), gone]);
    const sheet = page.locator(".sheet");
    await dragWithin(sheet, [40, 28], [73, 45]);
    await dragWithin(sheet, [128, 56], [160, 56]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Alt+ArrowRight");
    await click(150, 76, ["Shift"]);
    await button(page, "Align left edges").click();
    await click(70, 76);
    await page.keyboard.press("Control+c");
    await page.keyboard.press("Control+v");
    await button(page, "Send to the back").click();
    await dragWithin(sheet, [600, 300], [4, 4]);
    await page.keyboard.press("Delete");
    expect(await page.locator(".object").count()).toBe(0);
    for (const keys of ["Control+z", "Control+y", "Control+z"]) await page.keyboard.press(keys);
    await save(page);
    expect(objectsIn(folder)).toEqual([
      text("B", 65, 80),
      { ...text("A", 49, 40), rect: [49, 40, 112, 24] },
      text("B", 49, 64),
      gone,
    ]);
  });

  it("gives labelled values for a dragged block", async () => {
    const { page, send } = await editing([]);
    await rowOf(page, "Blocks to drag", "In").dragTo(page.locator(".sheet"), { targetPosition: { x: 40, y: 40 } });
    send("In", { Value: 4321 });
    await expect.poll(async () => (await page.locator(".object").allTextContents()).join()).toMatch(/Value,4321,Data/);
  });

  it("never fires a button that is being arranged, and sends once on a double click", async () => {
    const { page, history, click } = await editing([
      { type: "button", rect: [16, 16, 120, 32], label: "Go", command: "print($'How many?')" },
    ]);
    await click(50, 30);
    await page.keyboard.press("Enter");
    expect(await page.getByRole("dialog").count()).toBe(0);
    await button(page, "Done").click();
    await button(page, "Go").dblclick();
    await page.getByLabel("How many?").fill("3");
    await page.keyboard.press("Enter");
    await page.getByText("Done: print(3)").waitFor();
    expect([history().map((record) => record.text), await page.getByRole("dialog").count()]).toEqual([["print(3)"], 0]);
  });

  it("keeps unsaved work over a reload, and does not overwrite what another has saved", async () => {
    const { page, urls, folder } = await editing([]);
    await draw(page, "Ellipse", [16, 16], [96, 96]);
    await page.getByText("Editing, unsaved").waitFor();
    const other = await openPage(urls.operator);
    await other.getByLabel("Edit the screen").click();
    await draw(other, "Rectangle", [16, 16], [96, 96]);
    await save(other);
    await page.reload();
    await page.locator(".is-ellipse").waitFor();
    await button(page, "Save").click();
    await dialogOf(page, "Not saved").waitFor();
    expect(objectsIn(folder)).toMatchObject([{ type: "rectangle" }]);
    await button(page, "Replace theirs").click();
    await other.locator(".is-ellipse").waitFor();
  });

  it("is locked by Configurable=No", async () => {
    const { urls, call } = await scripted({ "s.scr": screenFile([]) }, "[System]\nConfigurable = No");
    const page = await openPage(urls.operator);
    await page.getByLabel("Save as PNG").waitFor();
    expect(await page.getByLabel("Edit the screen").count()).toBe(0);
    expect((await call("PUT /api/screen", { file: "t.scr", revision: "", screen: { objects: [] } })).status).toBe(409);
  });
});
