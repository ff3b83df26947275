import type { Locator } from "playwright-core";
import { launchBrowser } from "./rig/browser.js";
import { report } from "./rig/measuring.js";
import { StationProcess } from "./rig/station-process.js";

const BLOCKS = 300;
const ITEMS_EACH = 200;
const forEachItem = (block: number, line: (item: string) => string): string =>
  Array.from({ length: ITEMS_EACH }, (_, item) => line(`B${block}Item${item}`)).join("\n");
const forEachBlock = (text: (block: number) => string): string =>
  Array.from({ length: BLOCKS }, (_, block) => text(block)).join("\n");

const station = await StationProcess.of({
  "gseos.ini": "[Config]\nBlkFiles = p.blk\nLoad = p.qlf p.alarm",
  "p.blk": forEachBlock((block) => `B${block} { ${forEachItem(block, (item) => `${item} ,,, 16;`)} }`),
  "p.qlf": forEachBlock((block) => forEachItem(block, (item) => `EU(Raw="B${block}.${item}") := Raw / 4`)),
  "p.alarm": forEachBlock((block) => forEachItem(block, (item) => `Alarm B${block}.${item}, 1, 2, 3, 4`)),
});
const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
await page.goto(station.url.href);
await page.getByText("B0Item0").waitFor();

const explorer = page.locator(".split:has(> .explorer-tree)");
const cell = (table: string, text: string): Locator =>
  explorer.locator(`[role=grid][aria-label="${table}"]`).getByText(text).first();
const choose = (node: string): Promise<void> => cell("Explorer", node).click();

async function step(label: string, act: () => Promise<void>, table: string, text: string): Promise<void> {
  const started = performance.now();
  await act();
  await cell(table, text).waitFor();
  report(label, performance.now() - started, "ms");
}

await step("Open the Explorer on 60,000 items", () => page.keyboard.press("F10"), "All blocks", "B0");
await choose("Blocks");
await step("  a block's items", () => choose("B1"), "Items", "B1Item0");
await choose("Blocks");
await choose("Blocks");
await step("  60,000 limits", () => choose("Alarms"), "Limits", "B0Item0");
await step("  60,000 conversions", () => choose("Conversions"), "Conversions", "B0Item0");
const filter = (): Promise<void> => explorer.getByLabel("Filter", { exact: true }).fill("B299Item199");
await step("  filter them", filter, "Conversions", "B299Item199");
await browser.close();
await station.stop();
