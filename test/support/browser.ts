import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { findProgram } from "../../scripts/programs.mjs";

let launched: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await launched)?.close());

/** Opens an address in Chromium. A script error or a breach of the page's policy fails the test. */
export async function openPage(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  launched ??= chromium.launch({ executablePath: findProgram("chromium"), args: ["--disable-gpu", "--disable-quic"] });
  const context = await (await launched).newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail")
      await page.screenshot({ path: `test-output/${task.name.replace(/\W+/g, "-").slice(0, 60)}.png` });
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** The row of a table that has a cell with exactly this text. */
export function rowOf(page: Page, table: string, text: string | RegExp) {
  const cell = page.getByRole("gridcell", { name: text, exact: true });
  return page.getByRole("grid", { name: table, exact: true }).getByRole("row").filter({ has: cell });
}
