import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { button, chooseMenu, dialogOf, openPage, rowOf, windowOf } from "../support/browser.js";
import { lacksProgram } from "../support/needs.js";
import { script, scripted } from "../support/scripts.js";

const HOOKS = script`
  from __main__ import *
  def double(block):
      Out.Value = 2 * block.Value
      Out.send()
  def wait(sequencer):
      sequencer.Wait([Other])
  In.Decoders.append(Decoder.Decoder("Double", double, [Out]))
  Out.Monitors.append(Monitor.Monitor("Watch", lambda block: None))
  waiter = Sequencer.Sequencer("Waiter", wait)
`;

async function opened(key: string, files = {}) {
  const bench = await scripted(files);
  const page = await openPage(bench.urls.operator);
  await button(windowOf(page, "Telemetry"), "Close").click();
  await page.keyboard.press(key);
  return { ...bench, page };
}

describe.skipIf(lacksProgram("chromium"))("in the browser", () => {
  it("the console completes, takes several lines, recalls, interrupts and outlives a flood", async () => {
    const { page, python } = await opened("F9");
    const prompt = page.getByLabel("Python", { exact: true });
    const shown = () => windowOf(page, "Console").innerText();
    await prompt.fill("In.Va");
    await prompt.press("Tab");
    await expect.poll(() => prompt.inputValue()).toBe("In.Value");
    await prompt.fill("");
    await prompt.pressSequentially("for n in (6, 7):\nprint(n * 111)\n\n");
    await expect.poll(shown).toContain("666\n777");
    await page.locator(".console-input").dblclick();
    expect(await prompt.inputValue()).toBe("for n in (6, 7):\n    print(n * 111)");
    await prompt.fill("");
    await prompt.pressSequentially("while True: print('flood ' * 9)\n");
    await expect.poll(shown).toContain("flood flood");
    await prompt.press("Control+c");
    await expect.poll(shown).toContain("KeyboardInterrupt");
    await prompt.fill("fo");
    await prompt.press("ArrowUp");
    expect(await prompt.inputValue()).toBe("for n in (6, 7):\n    print(n * 111)");
    await python("GseosConsole.write('<b>warm</b>', 200, 0, 0)");
    await page.getByLabel("Search the console").fill("WARM");
    await expect.poll(() => page.locator("mark").last().innerText()).toBe("warm");
    await page.keyboard.press("F9");
    await python("print('unseen')");
    await button(page, "Console (F9): new output").waitFor();
  });

  it("the Explorer follows the decoder hierarchy, marks an item's bits, and acts on what is selected", async () => {
    const { page, send, python } = await opened("F10", {
      "hooks.py": HOOKS,
      "p.qlf": "Twice(x) := 2 * x",
      "p.alarm": "Alarm Band, 1, 2, 3, 4",
    });
    const node = (name: string) => rowOf(page, "Explorer", name);
    send("In", { Value: 0x1234 });
    for (const name of ["Blocks", "In", "Decoders", "Double", "Out"]) await node(name).first().click();
    await rowOf(page, "Items", "Value").click();
    await expect
      .poll(async () => (await page.locator(".hex-view mark").allInnerTexts()).slice(0, 4))
      .toEqual(["00", "00", "24", "68"]);
    await node("Blocks").dblclick();
    await node("Blocks").press("ArrowLeft");
    await node("Decoders").click();
    await rowOf(page, "Decoders", "Double").click();
    await button(page, "Disable").click();
    await expect.poll(() => python("print(In.Decoders[0].bEnable and 1 or 0)")).toBe("0");
    await node("Sequencers").click();
    await expect.poll(() => rowOf(page, "Sequencers", "Waiter").innerText()).toMatch(/hooks.py:6.*Other/s);
    await rowOf(page, "Sequencers", "Waiter").click();
    await button(page, "Stop").click();
    await expect.poll(() => python("print(hooks.waiter.wStatus == Sequencer.STOPPED)")).toBe("True");
    const panes = {
      Alarms: "Band",
      Expressions: "2 * x",
      Graph: "decoder, disabled",
      Monitors: "Watch",
      Network: "no such link",
      System: "Lost blocks",
      Tasks: "Buffered",
    };
    for (const [name, words] of Object.entries(panes)) {
      await node(name).click();
      await expect.poll(() => windowOf(page, "Explorer").innerText()).toContain(words);
    }
  });

  it("a script's dialogs reach every browser, and an operator's answer ends them in all", async () => {
    const { page, urls, python } = await opened("F9", { "data/x.txt": "" });
    const viewer = await openPage(urls.viewer);
    const sure = python("print(Gseos.MessageBox('<b>Sure?</b>', 'Check', Gseos.MB_YESNO) == Gseos.IDNO)");
    await dialogOf(viewer, "Check").getByText("<b>Sure?</b>").waitFor();
    expect(await button(viewer, "No").isDisabled()).toBe(true);
    await button(page, "No").click();
    expect(await sure).toBe("True");
    await dialogOf(viewer, "Check").waitFor({ state: "detached" });
    const name = python("print(Gseos.InputDialogModeless('Who?'))");
    await page.getByLabel("Who?").fill("Zoë");
    await page.keyboard.press("Enter");
    expect(await name).toBe("Zoë");
    const wait = python("print(Gseos.WaitDialog(600, 'Warming') == Gseos.IDCANCEL)");
    await button(page, "Abort").click();
    expect(await wait).toBe("True");
    const file = python("print(Gseos.MakePathRelative(Gseos.FileOpenDialog('data')))");
    await rowOf(page, "Files", "data/x.txt").click();
    await button(page, "OK").click();
    expect(await file).toBe(join("data", "x.txt"));
  });

  it("messages are filtered, logs keep their colours, and a script adds a kind of file", async () => {
    const { page, python, consoleText } = await opened("Escape", { "data/boot.img": "" });
    await python(script`
      Gseos.Message("All is well")
      Gseos.Message("Too hot", Gseos.MSG_ERROR)
      Gseos.Log("run.log", "passed\n", Gseos.LTBLUE, Gseos.BOLD)
      GseosSys.FileOpen("run.log")
      Gseos.FileMenu(lambda file, mode: print("got", file[-8:]), "Images", "*.img", Gseos.REG_FILEOPEN)
    `);
    await rowOf(page, "Messages", "All is well").waitFor();
    await page.getByLabel("Types").selectOption("Errors");
    expect(await page.getByRole("grid", { name: "Messages" }).getByRole("row").allInnerTexts()).toEqual([
      expect.stringContaining("Too hot"),
    ]);
    expect(await windowOf(page, "run.log").getByText("passed").getAttribute("style")).toMatch(
      /color.*font-weight|font-weight.*color/,
    );
    await chooseMenu(page, "File", "Open…");
    await rowOf(page, "Files", "data/boot.img").dblclick();
    await expect.poll(consoleText).toContain("got boot.img");
  });

  it("block definitions are edited while recording, and a bad edit leaves the old ones running", async () => {
    const { page, station, folder, call } = await opened("Control+k");
    await call("POST /api/recorder/start", {});
    await page.keyboard.type("p.blk");
    await rowOf(page, "Findings", "p.blk").click();
    const enter = async (text: string) => {
      await page.getByLabel("Text of p.blk").fill(text);
      await button(page, "Save and load").click();
    };
    await enter("In {\n Value ,,, 99;\n}");
    await page.getByText(/Line 2: .*The version before goes on running/).waitFor();
    await page.locator(".cm-lintRange-error").waitFor();
    expect(station.catalog.require("In").definition.size).toBe(8);
    await enter("In { Value ,,, 16; Added ,,, 8; }");
    await page.getByText("Loaded p.blk").waitFor();
    expect(station.catalog.require("In").definition.size).toBe(3);
    expect(readFileSync(join(folder, "p.blk"), "utf8")).toContain("Added");
    expect(await page.locator(".status-bar").innerText()).toContain("Recording");
  });
});
