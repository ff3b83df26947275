import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { button, chooseMenu, dialogOf, openPage, rowOf } from "../support/browser.js";
import { startUmbilical, umbilical } from "../support/cli.js";
import { folderWith } from "../support/folders.js";
import { lacksProgram } from "../support/needs.js";

const TUTORIAL = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");

/** A name that the tutorial gives in bold or as code, so that the page and this test cannot drift apart. */
function named(name: string): string {
  expect(TUTORIAL).toContain(name);
  return name;
}

describe.skipIf(lacksProgram("chromium"))("the tutorial", () => {
  it("leads from a new project to a screen, a command, an alarm, a replay and an export", async () => {
    const cwd = folderWith();
    await umbilical(named("init bench").split(" "), { cwd });
    const page = await openPage((await startUmbilical(named("run bench").split(" "), { cwd })).url);
    const menu = (path: string) => chooseMenu(page, ...named(path).split(" › "));
    const press = (name: string) => button(page, named(name)).last().click();
    await expect.poll(() => rowOf(page, "Items", "Counter").innerText()).toMatch(/Counter\s+[1-9]/);

    await menu("File › New › Screen…");
    await dialogOf(page, "New screen").getByLabel("File name").fill("oven");
    await page.keyboard.press("Enter");
    await rowOf(page, "Blocks to drag", "Oven").dragTo(page.locator(".sheet"), { targetPosition: { x: 20, y: 20 } });
    await page.getByText("Editing, unsaved").waitFor();
    await press("Save");
    await page.getByText("Editing", { exact: true }).waitFor();
    await press("Done");
    const heater = () => page.locator('[data-source="Oven.HeaterOn"]').innerText();
    await expect.poll(heater).toBe("0");

    await page.keyboard.press(named("F8"));
    await press("Record");
    await menu("Tools › New alarm monitor…");
    const form = dialogOf(page, "New alarm monitor");
    await form.getByLabel("Name").fill(named("Too hot"));
    await form.getByRole("textbox", { name: "Item" }).fill(named("Oven.Temperature"));
    await form.getByLabel("Condition").fill(named("Value > 300"));
    await press("Command");
    await form.getByLabel("Command").fill(named("HEATER(Off)"));
    await press("Save and start");

    await menu("Oven › Heater on");
    await page.getByRole("alert", { name: "Alarm" }).getByText("Too hot").waitFor();
    await expect.poll(heater).toBe("0");
    await press("Acknowledge");

    await press("Stop recording");
    await press("Load");
    await page.getByLabel("Speed").selectOption({ label: named("Real time") });
    await press("Play forward");
    await page.getByText("Playback: nothing here is live").waitFor();
    await expect.poll(heater).toBe("1");
    await page
      .locator(".timeline-marks")
      .getByRole("button", { name: /Too hot/ })
      .first()
      .waitFor();
    await press("Return to live");

    await menu("Tools › Data export");
    await press("Add an item…");
    await dialogOf(page, "Choose an item").getByText("Temperature").dblclick();
    const download = page.waitForEvent("download");
    await press("Download");
    const rows = readFileSync(await (await download).path(), "utf8")
      .trim()
      .split(/\r?\n/);
    expect(Math.max(...rows.slice(1).map((row) => Number(row.split(",").at(-1))))).toBeGreaterThan(300);
    expect(readFileSync(join(cwd, "bench", "gseos.ini"), "utf8")).toContain("Too-hot.cfg");
  });
});
