import { type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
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

type Within = Pick<Page, "getByRole">;

export const button = (within: Within, name: string) => within.getByRole("button", { name, exact: true });
export const windowOf = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const dialogOf = (page: Page, name: string) => page.getByRole("dialog", { name, exact: true });

export async function chooseMenu(page: Page, ...path: string[]) {
  for (const name of path) await page.getByRole("menuitem", { name, exact: true }).last().click();
}

/** Drags between two points, given from the corner of an element. */
export async function dragWithin(element: Locator, from: number[], to: number[]) {
  const { x, y } = await element.boundingBox();
  const { mouse } = element.page();
  await mouse.move(x + from[0], y + from[1]);
  await mouse.down();
  await mouse.move(x + to[0], y + to[1], { steps: 4 });
  await mouse.up();
}

/** The red, green, blue and alpha of a canvas, at shares of its width and height. */
export function pixelsOf(canvas: Locator, ...points: number[][]): Promise<number[][]> {
  return canvas.evaluate(
    (element: HTMLCanvasElement, shares) =>
      shares.map(([x, y]) => [
        ...element.getContext("2d").getImageData(x * element.width, y * element.height, 1, 1).data,
      ]),
    points,
  );
}
