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
  IDEX,
  JPSS,
  lacksDatasets,
  lacksProgram,
  tableOf,
} from "./support/needs.js";
import { script, scripted } from "./support/scripts.js";
import { servedStation, valuesOf } from "./support/stations.js";
import { chunksOf, dial, seededRandom } from "./support/streams.js";

const asNumbers = (row: Record<string, string>) =>
  Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, Number(cell)]));
const jpssAnswers = () =>
  datasetTable("jpss1-geolocation", "peer_decoded.csv").map(({ index: _, ...row }) => asNumbers(row));
const codiceAnswers = () =>
  datasetTable(CODICE[0], "idle_export_raw.COD_NHK_20230822_122700.csv").map(({ timestamp: _, ...row }) =>
    asNumbers(row),
  );
const idexAnswer = () =>
  readFileSync(datasetPath(IDEX[0], "impact_14_tof_high_data.txt"), "utf8").trim().split(/\s+/).map(Number);

/** Each 32-bit word holds three 10-bit samples, and the last four are no part of the waveform. */
function waveformOf(bytes: number[]): number[] {
  const packed = Buffer.from(bytes);
  const words = Array.from({ length: packed.length / 4 }, (_, index) => packed.readUInt32BE(4 * index));
  return words.flatMap((word) => [20, 10, 0].map((shift) => (word >> shift) & 1023)).slice(0, -4);
}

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
    const answers = codiceAnswers();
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

describe.skipIf(lacksDatasets()).each(["as they are", "imported"])("missions' own definitions, %s", (way) => {
  async function decoded(dataset: string[], definitions: string, block: string) {
    let files = [datasetPath(dataset[0], definitions)];
    if (way === "imported")
      files = (await umbilical(["import", ...files, "-o", folderWith()])).stdout.trim().split("\n");
    const loads = files.flatMap((file) => ["--load", file]);
    const words = ["decode", datasetPath(...dataset), ...loads, "--block", block, "--format", "jsonl"];
    const { stdout, stderr, status } = await umbilical(words);
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/wrong length|could not be decoded/)]);
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  }

  it.each([
    ["jpss1_geolocation_xtce_v1.xml", "JPSS_ATT_EPHEM"],
    ["ccsdspy_jpss1_geolocation.csv", "ccsdspy_jpss1_geolocation"],
  ])("give every JPSS-1 value from %s", async (definitions, block) => {
    expect(await decoded(JPSS, definitions, block)).toEqual(jpssAnswers());
  });

  it("give CoDICE's raw export, although its base container is not abstract", async () => {
    expect(await decoded(CODICE, "P_COD_NHK.xml", "P_COD_NHK")).toMatchObject(codiceAnswers());
  });

  it("give IDEX's 19 events, and the waveform of the fourteenth", async () => {
    const events = await decoded(IDEX, "idex_packet_definition.xml", "Sci0TypeZero");
    const parts = await decoded(IDEX, "idex_packet_definition.xml", "Sci0TypeNonZero");
    expect([events.length, parts.length]).toEqual([19, 228]);
    expect(new Set(parts.map((part) => part.IDX__SYNCSCI0PKT))).toEqual(new Set([0x3333]));
    const [start, end] = [events[13].SRC_SEQ_CTR, events[14].SRC_SEQ_CTR];
    const own = parts.filter((part) => part.IDX__SCI0TYPE === 2 && part.SRC_SEQ_CTR > start && part.SRC_SEQ_CTR < end);
    expect(waveformOf(own.flatMap((part) => part.IDX__SCI0RAW))).toEqual(idexAnswer());
  });
});

it.skipIf(lacksDatasets())("gives IDEX's waveform to a script, live, with no route written by hand", async () => {
  const { python, station, folder } = await scripted(
    {
      "idex.xml": readFileSync(datasetPath(IDEX[0], "idex_packet_definition.xml")),
      "impacts.py": script`
        from __main__ import *
        events = []
        def add(part):
            if part.IDX__SCI0TYPE == 2 and part.IDX__SYNCSCI0PKT == 0x3333:
                events[-1] += part.IDX__SCI0RAW[:]
        Sci0TypeZero.Monitors.append(Monitor.Monitor("Start", lambda _: events.append([])))
        Sci0TypeNonZero.Monitors.append(Monitor.Monitor("Add", add))
      `,
    },
    "[System]\nNet=Enable\n[Net]\nIn=Server\n[In]\nPort=0\nFraming=CCSDS",
  );
  const link = station.link("In");
  (await dial(link.status.address)).end(readFileSync(datasetPath(...IDEX)));
  await expect.poll(() => link.counters.blocksIn).toBe(2206);
  expect(await python("print(len(impacts.events))")).toBe("19");
  await python("with open('event', 'wb') as file: file.write(bytes(impacts.events[13]))\n");
  expect(waveformOf([...readFileSync(join(folder, "event"))])).toEqual(idexAnswer());
  expect(link.counters.wrongLengths).toBe(0);
});
