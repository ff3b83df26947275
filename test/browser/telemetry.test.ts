import { describe, expect, it } from "vitest";
import { startWebServer } from "../../src/server/web-server.js";
import { openPage, rowOf } from "../support/browser.js";
import { lacksProgram } from "../support/needs.js";
import { servedStation } from "../support/stations.js";

const PROJECT = { "gseos.ini": "[Config]\nBlkFiles=a.blk", "a.blk": "HK { Volts,,,8; List[3],,,8; Wide,,,64 }" };

describe.skipIf(lacksProgram("chromium"))("the telemetry view", () => {
  it("tells a live value from one never received, cut off or stale", async () => {
    const { urls, send, station } = await servedStation(PROJECT);
    const page = await openPage(urls.viewer);
    const wide = () => rowOf(page, "Items", "Wide").innerText();
    await expect.poll(wide).toContain("no data");
    send("HK", { Wide: 2n ** 64n - 2n });
    await expect.poll(wide).toContain("18446744073709551614");
    station.catalog.require("HK").cadence.staleAfter = 0;
    await expect.poll(wide).toContain("stale");
    send("HK", new Uint8Array(4));
    await expect.poll(wide).toContain("short packet");
    expect(await wide()).not.toContain("18446");
    expect(page.url()).not.toContain("token");
  });

  it("plots an array's element, pauses it, and keeps its history over a reload", async () => {
    const { urls, send } = await servedStation(PROJECT);
    const page = await openPage(urls.viewer);
    const start = Date.now() - 9000;
    for (const [n, seconds] of [0, 3, 4, 5, 8].entries()) send("HK", { List: [0, n] }, start + 1000 * seconds);
    await rowOf(page, "Items", "List[3]").click();
    await rowOf(page, "Items", "[1]").click();
    const points = () => page.getByRole("figure", { name: "Plot of HK.List[1]" }).getAttribute("data-points");
    await expect.poll(points).toBe("5");
    await page.getByLabel("Zoom in").click();
    await expect.poll(points).toBe("3");
    await page.reload();
    await expect.poll(points).toBe("5");
  });

  it("says when the connection is lost, and reconnects by itself", async () => {
    const token = "a-token-that-stays-the-same";
    const { urls, send, server, station } = await servedStation(PROJECT, { token });
    const page = await openPage(urls.operator);
    await rowOf(page, "Items", "Volts").waitFor();
    await server.close();
    await page.getByText("The connection to the station is lost").waitFor();
    send("HK", { Volts: 77 });
    const again = await startWebServer(station, {
      ...station.project.web,
      token,
      port: Number(new URL(urls.operator).port),
    });
    await expect.poll(() => rowOf(page, "Items", "Volts").innerText()).toContain("77");
    expect(await page.getByText("The connection to the station is lost").count()).toBe(0);
    await again.close();
  });
});
