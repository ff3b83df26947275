import { describe, expect, it } from "vitest";
import { button, chooseMenu, dialogOf, openPage, rowOf, windowOf } from "../support/browser.js";
import { startUmbilical } from "../support/cli.js";
import { lacksProgram } from "../support/needs.js";

async function demo() {
  const page = await openPage((await startUmbilical(["demo"])).url);
  const value = (item: string) => () => page.locator(`[data-source="${item}"]`).first().innerText();
  await expect.poll(value("HK.Mode")).toBe("Science");
  return { page, value };
}

describe.skipIf(lacksProgram("chromium"))("the demo", () => {
  it("raises an alarm on a fault, safes the instrument, and is acknowledged", async () => {
    const { page, value } = await demo();
    await chooseMenu(page, "Instrument", "Inject a fault", "Discharge");
    await page.getByRole("alert", { name: "Alarm" }).waitFor();
    await expect.poll(value("HK.Mode")).toBe("Safe");
    await button(page, "Show all").click();
    await expect.poll(() => rowOf(page, "Alarms", "Detector discharge").innerText()).toContain("latched");
    await button(page, "Acknowledge all").click();
    await page.getByText("No alarm is active or latched.").waitFor();
    expect(await page.getByRole("alert", { name: "Alarm" }).count()).toBe(0);
    await page.keyboard.press("F7");
    expect(await rowOf(page, "Command history", "SAFE").innerText()).toMatch(/sent.*Detector discharge/s);
  });

  it("previews a critical command's bytes, sends it only on a click, and runs a batch", async () => {
    const { page, value } = await demo();
    await page.keyboard.press("F7");
    await page.getByRole("tab", { name: "Dictionary" }).click();
    await rowOf(page, "Dictionary", "HV_SET").click();
    const form = dialogOf(page, "HV_SET");
    await form.getByLabel("Kilovolts").fill("7");
    await form.getByText("must be from 0 to 3").waitFor();
    await form.getByLabel("Kilovolts").fill("2.3");
    await expect.poll(() => form.getByLabel("Bytes").innerText()).toMatch(/HV_SET\(2.3\)\n.* 08 FC/);
    await page.keyboard.press("Enter");
    await button(form, "Send").click();
    await expect.poll(value("HK.HvVolts")).toMatch(/^\s*(229|230)\d V/);
    await page.getByRole("tab", { name: "History" }).click();
    expect(await rowOf(page, "Command history", "HV_SET(2.3)").count()).toBe(1);
    await page.getByLabel("Command", { exact: true }).press("ArrowUp");
    expect(await page.getByLabel("Command", { exact: true }).inputValue()).toBe("HV_SET(2.3)");

    await button(page, "Start a batch…").click();
    await rowOf(page, "Files", "warm-up.cpb").dblclick();
    await button(page, "Start").click();
    await expect.poll(value("HK.HeaterOn")).toBe("On");
    await button(windowOf(page, "Commands"), "Stop").click();
    await button(windowOf(page, "Commands"), "Stop").waitFor({ state: "detached" });
  });
});
