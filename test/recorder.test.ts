import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import type { Sample } from "../src/blocks/block.js";
import { bytesOf } from "../src/blocks/bytes.js";
import { umbilical } from "./support/cli.js";
import { readAsPublished } from "./support/manual-reader.js";
import { datasetPath, fixture, JPSS, lacksDatasets, lacksProgram } from "./support/needs.js";
import { BLOCKS, script, scripted } from "./support/scripts.js";
import { valuesOf } from "./support/stations.js";
import { dial, hex } from "./support/streams.js";

const START = Date.UTC(2027, 0, 5, 14);
const filesIn = (folder: string) =>
  readdirSync(join(folder, "Data"))
    .sort()
    .map((name) => join(folder, "Data", name));
const numbersIn = (files: string[]) =>
  files
    .flatMap((file) => readAsPublished(file).bodies.filter(({ name }) => name === "In"))
    .map(({ data }) => data.readUInt16BE());
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

async function recorded(files: Record<string, string> = {}, ini = "", count = 10) {
  const bench = await scripted(files, ini);
  await bench.call("POST /api/recorder/start", {});
  for (const Value of upTo(count)) bench.send("In", { Value }, START + 250.125 * Value);
  await bench.station.manager.whenIdle();
  await bench.call("POST /api/recorder/stop", {});
  const playToEnd = async (direction = "forward", speed: unknown = "max") => {
    await bench.call("PUT /api/playback/options", { speed });
    expect(await bench.call("POST /api/playback/play", { direction })).toMatchObject({ status: 200 });
    await expect.poll(() => bench.station.deck.player.direction).toBe(0);
    await bench.station.manager.whenIdle();
  };
  return { ...bench, playToEnd };
}

describe("recording", () => {
  it.each(["Yes", "No"])("writes the published layout over several files, with Compress=%s", async (compress) => {
    const { folder } = await recorded(
      {},
      `[Project]\nName=A very long name of a project\n[Recorder]\nPrefix=EM_\nFileSize=8\nCompress=${compress}\nRecord=In`,
      3000,
    );
    const files = filesIn(folder);
    expect(files.length).toBeGreaterThan(2);
    expect(files[0]).toMatch(compress === "Yes" ? /EM_\d{8}_\d{6}\.rec\.gz$/ : /\d\.rec$/);
    expect(numbersIn(files)).toEqual(upTo(3000));
    const { project, bodies } = readAsPublished(files[0]);
    expect([project, bodies.filter(({ name }) => name === "In")[4]]).toMatchObject([
      "A very long name o",
      { stamp: 5, seconds: START / 1000 + 1 },
    ]);
  });

  it("does not fill its files with definitions when those are larger than FileSize", async () => {
    const wide = `Wide { ${upTo(1000)
      .map((item) => `I${item} ,,, 32;`)
      .join("")} }`;
    const { call, send, folder } = await scripted(
      { "p.blk": wide },
      "[Recorder]\nAutoStart=Yes\nFileSize=50\nCompress=No\nRecord=Wide",
    );
    for (const I0 of upTo(500)) send("Wide", { I0 });
    await call("POST /api/recorder/stop", {});
    const files = filesIn(folder);
    const bodies = files.flatMap((file) => readAsPublished(file).bodies.filter(({ name }) => name === "Wide"));
    expect(bodies).toHaveLength(500);
    expect(files.length).toBeGreaterThan(1);
    expect(files.reduce((sum, file) => sum + readFileSync(file).length, 0)).toBeLessThan(1.5 * 500 * 4000);
  });

  it("never writes over a file, nor outside the project", async () => {
    const { call, folder } = await scripted({ "old/a.rec": "precious" });
    expect((await call("POST /api/recorder/start", { file: "old/a.rec" })).body.error).toMatch(/already exists/);
    expect((await call("POST /api/recorder/start", { file: "../a.rec" })).status).toBe(400);
    expect(readFileSync(join(folder, "old/a.rec"), "utf8")).toBe("precious");
  });

  it("raises an alarm when its folder vanishes, and goes on with nothing lost once it can", async () => {
    const { call, send, folder, station } = await scripted({}, "[Recorder]\nAutoStart=Yes");
    for (const Value of upTo(5)) send("In", { Value });
    await station.manager.whenIdle();
    rmSync(join(folder, "Data"), { recursive: true });
    await expect.poll(() => station.alarming.list.all).toMatchObject([{ name: "Recorder", severity: "critical" }]);
    await expect.poll(() => station.deck.recorder.status?.fault).toBeNull();
    expect(numbersIn(filesIn(folder))).toEqual(upTo(5));

    rmSync(join(folder, "Data"), { recursive: true });
    writeFileSync(join(folder, "Data"), "in the way");
    await expect.poll(() => station.deck.recorder.status?.fault).toBeTruthy();
    for (const Value of upTo(100)) send("In", { Value });
    rmSync(join(folder, "Data"));
    await expect.poll(() => station.alarming.list.all).toMatchObject([{ active: false }]);
    await call("POST /api/recorder/stop", {});
    expect(numbersIn(filesIn(folder))).toEqual(upTo(100));
  });

  it("starts a new file when a layout changes, reads each with its own, and warns of the difference", async () => {
    const { call, send, folder, station } = await scripted({}, "[Recorder]\nAutoStart=Yes\nRecord=In");
    send("In", { Value: 258 }, START);
    await station.manager.whenIdle();
    writeFileSync(join(folder, "p.blk"), BLOCKS.replace("In {", "In { New ,,, 8;"));
    await station.files.open(join(folder, "p.blk"), "open", { name: "Test" });
    send("In", { Value: 259 }, START + 1);
    await call("POST /api/recorder/stop", {});
    const { body } = await call("GET /api/recordings/export?items=In.Value,In.New");
    expect(body).toBe("Time,In.Value,In.New\n2027-01-05T14:00:00.000000Z,258,\n2027-01-05T14:00:00.001000Z,259,0\n");
    await call("POST /api/playback/load", {});
    expect((await call("GET /api/recorder")).body.playback.warnings).toEqual([
      expect.stringContaining("In had another layout"),
    ]);
  });
});

describe("playback", () => {
  it.skipIf(lacksDatasets())("returns the JPSS stream byte for byte, forward and backward", async () => {
    const ini =
      "[System]\nNet=Enable\n[Net]\nL=Server\n[L]\nPort=0\nDestination=Geolocation\n[Recorder]\nAutoStart=Yes\nFileSize=100";
    const { station, call, collect } = await scripted({ "p.blk": fixture("jpss.blk") }, ini);
    const stream = readFileSync(datasetPath(...JPSS));
    (await dial(station.links[0].status.address)).write(stream);
    await expect.poll(() => station.catalog.require("Geolocation").count).toBe(7200);
    await call("POST /api/recorder/stop", {});
    await call("PUT /api/playback/options", { speed: "max" });
    const played = collect("Geolocation");
    for (const direction of ["forward", "backward"]) {
      await call("POST /api/playback/play", { direction });
      await expect.poll(() => station.deck.player.direction).toBe(0);
      const samples = direction === "forward" ? played.splice(0) : played.splice(0).reverse();
      expect(Buffer.concat(samples.map(bytesOf)).equals(stream)).toBe(true);
    }
  });

  it("sends a RecBlockStatus for every block once that is on the playback list", async () => {
    const { collect, playToEnd } = await recorded({}, "[Recorder]\nRecord=In\nPlayback=In RecBlockStatus");
    const statuses = collect("RecBlockStatus");
    await playToEnd();
    expect(statuses.map((sample) => valuesOf(sample).Stamp)).toEqual(upTo(10).map((index) => index + 1));
  });

  it.each([
    [1, [0, 1, 2, 103, 3, 104, 105]],
    [-1, [5, 4, 3, 103, 2, 102, 101]],
  ] as const)(
    "skips and repeats nothing when the list changes amid blocks of one time, going %d",
    async (way, values) => {
      const { call, send, station } = await scripted({}, "[Recorder]\nRecord=In Other\nPlayback=In");
      await call("POST /api/recorder/start", {});
      for (const Value of upTo(6)) {
        send("Other", { Value: 100 + Value }, START);
        send("In", { Value }, START);
      }
      await call("POST /api/recorder/stop", {});
      const { deck } = station;
      await deck.load();
      if (way < 0) deck.player.seek(START + 1);
      const played: unknown[] = [];
      for (const [playback, steps] of [
        [["In"], 3],
        [["In", "Other"], 2],
        [["Other"], 2],
      ] as const) {
        deck.change({ playback });
        for (const _ of upTo(steps)) {
          deck.player.step(way);
          played.push(valuesOf(deck.player.last as Sample).Value);
        }
      }
      expect(played).toEqual(values);
    },
  );

  it("steps, scans and seeks, as the only data source, and leaves no old value behind", async () => {
    const { call, collect, station } = await recorded({}, "[System]\nNet=Enable\n[Recorder]\nRecord=In");
    const played = collect("In");
    const step = (direction: string) => call("POST /api/playback/step", { direction });
    for (const direction of ["forward", "forward", "forward", "backward"]) await step(direction);
    await call("PUT /api/playback/options", { scan: true });
    await step("forward");
    expect(valuesOf(station.catalog.system("RecBlockStatus").latest as Sample)).toMatchObject({ Stamp: 3, Size: 8 });
    await call("PUT /api/playback/options", { scan: false });
    await call("POST /api/playback/seek", { time: START + 1700 });
    await step("forward");
    expect(played.map((sample) => valuesOf(sample).Value)).toEqual([0, 1, 2, 1, 7]);
    expect([played[4].time, station.manager.sources.active]).toEqual([START + 7 * 250.125, "Recorder"]);
    expect((await call("POST /api/recorder/start", {})).status).toBe(409);
    await call("POST /api/playback/live", {});
    expect([station.manager.sources.active, (await call("GET /api/items/In.Value")).body.state]).toEqual([
      "Net",
      "never",
    ]);
  });

  it("takes its time at a set speed", async () => {
    const { playToEnd, collect } = await recorded({}, "[Recorder]\nRecord=In");
    const played = collect("In");
    const started = performance.now();
    await playToEnd("forward", 10);
    expect(performance.now() - started).toBeGreaterThan(220);
    expect(played).toHaveLength(10);
  });

  it("marks comments and alarms, and sends recorded commands only when allowed, and then once", async () => {
    const files = { "l.alarm": "Alarm In.Value,,,,5", "c.cpd": '<GSEOS><Cmd Mnemonic="GO" Opcode="1"/></GSEOS>' };
    const { call, send, command, history, station } = await scripted(files, "[Recorder]\nAutoStart=Yes");
    await command("GO");
    await call("POST /api/recorder/comment", { text: "Door open" });
    send("In", { Value: 6 });
    await call("POST /api/recorder/stop", {});
    const [{ marks }] = (await call("GET /api/recordings")).body;
    expect(marks.map(({ kind }: { kind: string }) => kind).sort()).toEqual(["comment", "critical"]);
    for (const commands of [false, true]) {
      await call("PUT /api/playback/options", { speed: "max", commands });
      await call("POST /api/playback/seek", { time: 0 });
      await call("POST /api/playback/play", {});
      await expect.poll(() => station.deck.player.direction).toBe(0);
      expect(history()).toHaveLength(1 + Number(commands));
    }
  });

  describe.skipIf(lacksProgram("python"))("with scripts", () => {
    it("yields the same derived blocks as the live run, through a slow decoder and a small buffer", async () => {
      const decoder = script`
        from __main__ import *
        def decode(block):
            Out.Value = block.Value * 3 + sum(range(300)) % 1
            Out.send()
        In.Decoders.append(Decoder.Decoder("D", decode, [Out]))`;
      const { playToEnd, collect, folder, station } = await recorded(
        { "d.py": decoder },
        "[Buffer]\nFixedBuffer=40MB",
        20_000,
      );
      const live = readAsPublished(filesIn(folder)[0]).bodies.filter(({ name }) => name === "Out");
      const derived = collect("Out");
      await playToEnd();
      expect(live).toHaveLength(20_000);
      expect(derived.map((sample) => `${Math.floor(sample.time / 1000)} ${hex(bytesOf(sample))}`)).toEqual(
        live.map(({ seconds, data }) => `${seconds} ${hex(data)}`),
      );
      expect(station.manager.buffer.lost).toBe(0);
    });

    it("is run by GseosRecorder, and seeks by a time base", async () => {
      const ini =
        '[Recorder]\nRecord=Other\nTimeBase=Clock\n[Clock]\nName=MET\nTime=long(Other.Value)\nFormat=time.strftime("%H:%M:%S", Time)';
      const { python, send, call, folder, station } = await scripted({ "m.py": "" }, ini);
      send("Other", { Value: 100 });
      await python("R = GseosRecorder; R.AddRecordBlock('In'); R.SetPrefix('T_'); R.StartRecording()");
      expect(await python("R.GetRecordBlocks(), R.IsRecording(), R.GetPrefix(), R.IsPlayingBack()")).toBe(
        "(('Other', 'In'), True, 'T_', False)",
      );
      expect(readFileSync(join(folder, "gseos.ini"), "utf8")).toMatch(/Record=Other\nRecord = In\n[\s\S]*Prefix = T_/);
      send("Other", { Value: 3661 });
      const bases = async () =>
        (await station.deck.recorded()).recordings[0].index.spans.flatMap((span) => span.bases?.MET ?? []);
      await expect.poll(bases).toContain("3661");
      send("In", { Value: 7 });
      await python("R.StopRecording()");
      await call("POST /api/playback/seek", { timeBase: "MET", value: "3661" });
      await call("POST /api/playback/step", {});
      await expect
        .poll(async () => (await call("GET /api/recorder")).body.playback)
        .toMatchObject({ block: { name: "In" }, timeBases: [{ text: "01:01:01" }] });
    });
  });
});

describe("export", () => {
  const MEANINGS = { "f.qlf": 'EU(Raw="In.Value") := Half(Raw)\nHalf(x) := x / 2', "t.tr": 'In.Value { 1, "=cmd()" }' };

  it("decodes a recording with nothing else at hand, and gives any time range in three formats", async () => {
    const { folder, call, urls } = await recorded(MEANINGS);
    const words = [
      "decode",
      filesIn(folder)[0],
      "--block",
      "In",
      "--items",
      "Value",
      "--eu",
      "--time",
      "--to",
      "2027-01-05T14:00:00.6",
    ];
    expect((await umbilical(words)).stdout).toBe(
      "Time,Value\n2027-01-05T14:00:00.000000Z,0\n2027-01-05T14:00:00.250125Z,'=cmd()\n2027-01-05T14:00:00.500250Z,1\n",
    );
    const query = `/api/recordings/export?items=In.Value,In.Data[0:2]&from=${START + 2100}`;
    expect((await call(`GET ${query}&format=jsonl&converted=true`)).body).toBe(
      '{"Time":"2027-01-05T14:00:02.251125Z","In.Value":4.5,"In.Data[0:2]":[0,0]}\n',
    );
    const { origin, search } = new URL(urls.viewer);
    const file = await (await fetch(`${origin}${query}&format=parquet&${search.slice(1)}`)).arrayBuffer();
    expect(await parquetReadObjects({ file })).toMatchObject([{ Time: new Date(START + 2251), "In.Value": 9n }]);
  });

  it("reduces a recorded history to the extremes of each bucket", async () => {
    const { call } = await recorded({}, "", 1000);
    const { body } = await call(
      `GET /api/recordings/history?source={"item":"In.Value"}&from=${START}&to=${START + 250_000}&buckets=2`,
    );
    expect(body.y.length).toBeLessThanOrEqual(6);
    expect([body.y[0], body.y.at(-1)]).toEqual([0, 999]);
  });

  it("writes the live export's groups by their triggers", async () => {
    const { call, send, folder, stop } = await scripted(MEANINGS);
    const entry = (item: string, more: object) => ({
      item,
      conversion: "",
      newGroup: false,
      trigger: 0,
      format: "decimal",
      ...more,
    });
    const items = [
      entry("In.Value", { trigger: 2, conversion: "EU" }),
      entry("In.Data[0:2]", { format: "hex" }),
      entry("Other.Value", {}),
      entry("Other.Value", { newGroup: true, trigger: 1 }),
    ];
    await call("PUT /api/export", {
      enabled: true,
      file: "out/e.txt",
      header: true,
      lineNumbers: true,
      blankLine: false,
      itemsPerRow: 3,
      items,
    });
    for (const Value of [1, 3]) send("In", { Value, Data: [10, 255] });
    send("Other", { Value: 9 });
    await stop();
    expect(readFileSync(join(folder, "out/e.txt"), "utf8")).toMatch(
      /## Line #0: EU\(In.Value\) In.Data\[0:2\] Other.Value\n## Line #1: Other.Value\n##\n#0: 1.5, 0x0A, 0xFF\n#0: \n#1: 9\n$/,
    );
  });
});
