import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { openPage, rowOf } from "./support/browser.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import {
  CODICE,
  datasetPath,
  datasetTable,
  fixture,
  JPSS,
  lacksDatasets,
  lacksProgram,
  tableOf,
} from "./support/needs.js";
import { servedStation, valuesOf } from "./support/stations.js";
import { chunksOf, dial, seededRandom } from "./support/streams.js";

const asNumbers = (row: Record<string, string>) =>
  Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, Number(cell)]));
const jpssAnswers = () =>
  datasetTable("jpss1-geolocation", "peer_decoded.csv").map(({ index: _, ...row }) => asNumbers(row));

async function receive(definitions: string, route: string, dataset: string[], block: string) {
  const bench = await servedStation({
    "gseos.ini": `[Config]\nBlkFiles=a.blk\n[System]\nNet=Enable\n[Net]\nIn=Server\n[In]\nPort=0\nFraming=CCSDS\n[Routes]\n${route}=${block}`,
    "a.blk": fixture(definitions),
  });
  const samples = bench.collect(block);
  const link = bench.station.link("In");
  const socket = await dial(link.status.address);
  const stream = readFileSync(datasetPath(...dataset));
  const random = seededRandom(11);
  for (const chunk of chunksOf(
    stream,
    Array.from({ length: 997 }, () => 1 + Math.floor(random() * 300)),
  )) {
    socket.write(chunk);
    await setImmediate();
  }
  socket.end();
  await expect.poll(() => [link.counters.bytesIn, link.state]).toEqual([stream.length, "listening"]);
  return { ...bench, link, samples };
}

describe.skipIf(lacksDatasets())("real telemetry over TCP, cut at random places", () => {
  it("gives every value of the 7,200 JPSS-1 packets", async () => {
    const { samples, link } = await receive("jpss.blk", "11", JPSS, "Geolocation");
    expect(samples).toHaveLength(7200);
    expect(samples.map(valuesOf)).toEqual(jpssAnswers());
    expect(link.counters).toMatchObject({ sequenceGaps: 0, wrongLengths: 0, unknownApids: 0, droppedBytes: 0 });
  });

  it.skipIf(lacksProgram("chromium"))("shows the last JPSS-1 position and its plot in Chromium", async () => {
    const { urls } = await receive("jpss.blk", "11", JPSS, "Geolocation");
    const page = await openPage(urls.viewer);
    const last = jpssAnswers()[7199];
    await page.getByLabel("Search all items").fill("gpspos");
    for (const name of ["ADGPSPOSX", "ADGPSPOSY", "ADGPSPOSZ"]) {
      const shown = () => rowOf(page, "Items", `Geolocation.${name}`).locator(".reading").first().innerText();
      await expect.poll(async () => Math.fround(Number(await shown()))).toBe(last[name]);
    }
    await rowOf(page, "Items", "Geolocation.ADGPSPOSX").click();
    await page.getByLabel("Plot window").selectOption("Last 10,000 arrivals");
    const plot = page.getByRole("figure", { name: "Plot of Geolocation.ADGPSPOSX" });
    await expect.poll(async () => Number(await plot.getAttribute("data-points"))).toBeGreaterThan(500);
    const box = (await plot.locator(".u-over").boundingBox()) ?? expect.unreachable();
    await page.mouse.move(box.x + box.width - 0.1, box.y + box.height / 2);
    const [arrival, value] = (await plot.locator("output").innerText()).slice(1).split(/\s+/).map(Number);
    expect(arrival).toBeGreaterThan(7150);
    expect(value).toBe(jpssAnswers()[arrival].ADGPSPOSX);
  });

  it("gives the 12,078 cells of CoDICE's raw export from a stream of 11 APIDs", async () => {
    const { samples, link } = await receive("codice.blk", "1136", CODICE, "COD_NHK");
    const answers = datasetTable("imap-codice-hk", "idle_export_raw.COD_NHK_20230822_122700.csv").map(
      ({ timestamp: _, ...row }) => asNumbers(row),
    );
    expect(answers.flatMap(Object.values)).toHaveLength(12_078);
    expect(samples.map(valuesOf)).toMatchObject(answers);
    expect(link.counters).toMatchObject({ blocksIn: 622, unknownApids: 523, wrongLengths: 0, droppedBytes: 0 });
  });

  it("gives the same JPSS-1 values through decode", async () => {
    const definitions = join(folderWith({ "a.blk": fixture("jpss.blk") }), "a.blk");
    const { stdout, stderr } = await umbilical([
      "decode",
      datasetPath(...JPSS),
      "--load",
      definitions,
      "--block",
      "Geolocation",
      "--apid",
      "11",
    ]);
    expect(stderr).toBe("");
    expect(tableOf(stdout).map(asNumbers)).toEqual(jpssAnswers());
  });
});
