import { existsSync } from "node:fs";
import { type Browser, chromium, type Page } from "playwright-core";
import type { ScreenObject } from "../../src/screens/screen.js";

export function launchBrowser(): Promise<Browser> {
  const installed = [process.env.UMBILICAL_CHROMIUM ?? "", "/usr/bin/chromium"].find(existsSync);
  return chromium.launch({
    ...(installed ? { executablePath: installed } : { channel: "chrome" }),
    args: ["--disable-gpu"],
  });
}

export async function showScreen(browser: Browser, url: URL): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(url.href);
  await page.locator(".object").first().waitFor();
  return page;
}

/** A screen, and a desktop that shows only that. */
export function screenFiles(objects: readonly ScreenObject[]): Record<string, string> {
  const windows = [{ kind: "screen", file: "s.scr", page: "P", rect: [0, 0, 1900, 960] }];
  const docks = { left: 400, right: 400, bottom: 200 };
  return {
    "s.scr": JSON.stringify({ format: "umbilical-screen", version: 1, objects }),
    "s.dt": JSON.stringify({ format: "umbilical-desktop", version: 1, pages: ["P"], active: "P", docks, windows }),
  };
}
