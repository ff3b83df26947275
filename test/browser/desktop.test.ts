import { describe, expect, it } from "vitest";
import { button, chooseMenu, dialogOf, dragWithin, openPage, rowOf, windowOf } from "../support/browser.js";
import { lacksProgram } from "../support/needs.js";
import { screenFile } from "../support/screens.js";
import { scripted } from "../support/scripts.js";

const FILES = {
  "a.scr": screenFile([{ type: "text", rect: [8, 8, 90, 24], text: "Hello" }], { title: "Power", size: [300, 200] }),
  "more/b.scr": screenFile([], { title: "Heat", size: [300, 200] }),
};
const tabsOf = (page) => page.getByRole("navigation", { name: "Pages" }).getByRole("tab");

describe.skipIf(lacksProgram("chromium"))("the desktop", () => {
  it("is the same in two browsers, and a viewer's rearranging stays with the viewer", async () => {
    const { urls } = await scripted(FILES);
    const [one, other, viewer] = [
      await openPage(urls.operator),
      await openPage(urls.operator),
      await openPage(urls.viewer),
    ];
    const power = windowOf(one, "Power");
    const before = await power.boundingBox();
    await dragWithin(power, [100, 12], [300, 112]);
    const moved = { ...before, x: before.x + 200, y: before.y + 100 };
    for (const page of [other, viewer]) await expect.poll(() => windowOf(page, "Power").boundingBox()).toEqual(moved);

    expect(await viewer.getByLabel("Edit the screen").count()).toBe(0);
    await button(windowOf(viewer, "Power"), "Close").click();
    await button(power, "Minimise").click();
    await button(other, "a.scr").click();
    await expect.poll(() => power.boundingBox()).toEqual(moved);
    expect(await windowOf(viewer, "Power").count()).toBe(0);
    await button(viewer, "Back to the station's layout").click();
    await windowOf(viewer, "Power").waitFor();
    await button(power, "Dock").click();
    await other.getByRole("tab", { name: "a.scr" }).waitFor();
  });

  it("has pages that are added, renamed, moved, saved, appended and deleted", async () => {
    const { urls } = await scripted(FILES, "[Project]\nTitle = Lab");
    const page = await openPage(urls.operator);
    const answer = async (words: string) => {
      await page.getByRole("dialog").getByRole("textbox").fill(words);
      await page.keyboard.press("Enter");
    };
    const onTab = async (name: string, entry: string) => {
      await tabsOf(page).getByText(name, { exact: true }).click({ button: "right" });
      await chooseMenu(page, entry);
    };
    await button(page, "New page").click();
    await answer("Two");
    await onTab("Two", "Rename…");
    await answer("Thermal");
    await onTab("Thermal", "Move left");
    await chooseMenu(page, "File", "Save as", "Desktop…");
    await answer("mine");
    await page.getByText("Saved mine.dt").waitFor();
    await chooseMenu(page, "File", "Append", "Desktop…");
    await answer("mine.dt");
    await onTab("Main", "Delete…");
    await button(page, "Delete").click();
    await expect.poll(() => tabsOf(page).allInnerTexts()).toEqual(["Thermal", "Thermal 2", "Main 2"]);
    expect(await page.title()).toBe("Lab [1] - Offline");
  });

  it("opens a screen from the search box, tiles, prints and closes all", async () => {
    const { urls } = await scripted(FILES, "[Printer]\nTitle1Pos = 20, 5\nCaptionPos = 120, 5");
    const page = await openPage(urls.operator);
    await button(windowOf(page, "Telemetry"), "Close").click();
    await page.keyboard.press("Control+k");
    await page.keyboard.type("b.scr");
    await rowOf(page, "Findings", "more/b.scr").waitFor();
    await page.keyboard.press("Enter");
    await windowOf(page, "Heat").waitFor();
    await chooseMenu(page, "Window", "Tile side by side");
    const lefts = () =>
      Promise.all(["Power", "Heat"].map(async (name) => (await windowOf(page, name).boundingBox()).x));
    await expect.poll(lefts).toEqual([0, 720]);

    await page.evaluate(() => Object.assign(window, { print() {} }));
    await windowOf(page, "Power").click();
    await chooseMenu(page, "File", "Print the window…");
    await dialogOf(page, "Print").getByLabel("Title 1").fill("Run 7");
    await page.keyboard.press("Enter");
    await expect.poll(() => page.locator(".print-sheet").textContent()).toBe("PowerRun 7Hello");
    await chooseMenu(page, "Window", "Close all");
    await page.getByText("This page is empty").waitFor();
  });

  it("obeys scripts, also before any browser has come", async () => {
    const { urls, python } = await scripted(FILES);
    expect(
      await python(
        "GseosSys.FileOpen('More\\\\B.scr'); GseosSys.WindowClose('Power'); GseosSys.WindowMinimize('Heat')",
      ),
    ).toBe("");
    expect(await python("GseosSys.WindowClose('Nothing')")).toContain("RuntimeError");
    expect(await python("Gseos.SetActiveDesktopPage('Nothing')")).toContain("ValueError");
    const page = await openPage(urls.viewer);
    await button(page, "more/b.scr").waitFor();
    await python("GseosSys.WindowMaximize('Heat'); GseosMsgWindow.Close(); Gseos.SetStatusText('Step <4>')");
    await expect.poll(async () => (await windowOf(page, "Heat").boundingBox()).width).toBe(1440);
    await page.getByText("Step <4>").waitFor();
    await expect.poll(() => page.getByRole("region").count()).toBe(2);
  });

  it("toggles its tools by key, and has the manual and a listing at hand", async () => {
    const page = await openPage((await scripted()).urls.operator);
    await windowOf(page, "Telemetry").waitFor();
    for (const [key, name] of Object.entries({ F7: "Commands", F8: "Recorder", F9: "Console", F10: "Explorer" })) {
      await page.keyboard.press(key);
      await windowOf(page, name).waitFor();
      await page.keyboard.press(key);
      await windowOf(page, name).waitFor({ state: "detached" });
    }
    await page.keyboard.press("F1");
    await page.getByRole("heading", { name: "Tutorial" }).waitFor();
    const download = page.waitForEvent("download");
    await chooseMenu(page, "File", "New", "Block listing");
    expect(Buffer.concat(await (await (await download).createReadStream()).toArray()).toString()).toContain("Other");
  });
});
