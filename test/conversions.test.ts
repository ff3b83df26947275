import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { derivationOf } from "../src/formulas/derivations.js";
import { Probe } from "../src/station/values/probes.js";
import { signalOf } from "../src/station/values/signals.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { CODICE, datasetPath, datasetTable, fixture, lacksDatasets, lacksProgram, tableOf } from "./support/needs.js";
import { BLOCKS, scripted } from "./support/scripts.js";

const FILES = {
  "f.qlf": 'EU(Raw="In.Value") := 100 / Raw\nHalf(Raw="In.Data") := Raw / 2\nSum(a, b, c) := a + b + c\n',
  "t.tr": 'Other.Value { 1, "On", WHITE on GREEN }',
  "l.alarm": "Alarm Volts, 1, , , 50",
};

it("gives converted values, state names and limits, never an error as a value, and follows a reload", async () => {
  const { call, send, folder, station } = await scripted(FILES, "[Limits]\nIn.Value = Volts");
  const reading = async (item: string) => (await call(`GET /api/items/${item}`)).body;
  send("In", { Value: 2, Data: [1, 4] });
  send("Other", { Value: 1 });
  expect(await reading("In.Value")).toMatchObject({ state: "fresh", raw: 2, value: 50, conversion: "EU", limit: "ok" });
  expect(await reading("In.Value?conversion=")).not.toHaveProperty("limit");
  expect(await reading("In.Data[0:2]")).toMatchObject({ value: [0.5, 2] });
  expect(await reading("Other.Value")).toMatchObject({ named: { text: "On", color: 15, background: 2 } });
  send("In", { Value: 0 });
  expect(await reading("In.Value")).toMatchObject({
    state: "error",
    value: null,
    limit: "invalid",
    error: "ZeroDivisionError: division by zero",
  });
  for (const text of ['EU(Raw="In.Value") := Raw + 7', 'EU(Raw="In.Value") := Raw +']) {
    writeFileSync(join(folder, "f.qlf"), text);
    await station.files.open(join(folder, "f.qlf"), "open", { name: "Test" });
    expect(await reading("In.Value")).toMatchObject({ value: 7 });
  }
});

it("evaluates an expression over arrays and constants when its trigger arrives", async () => {
  const { station, send } = await scripted(FILES);
  const source = (item: string) => ({
    expression: "Sum",
    arguments: [{ item, trigger: true }, { item: "Other.Value" }, { constant: 0.5 }],
  });
  const probe = new Probe(station, source("In.Data[0:2]"));
  const { trace } = station.traces.lease(signalOf(derivationOf(source("In.Data[0]"), station.project.definitions)));
  send("Other", { Value: 10 });
  expect(probe.read()).toMatchObject({ state: "never" });
  send("In", { Data: [1, 2] });
  send("Other", { Value: 20 });
  expect(probe.read()).toMatchObject({ value: [11.5, 12.5] });
  send("In", { Data: [1, 2] });
  expect(trace.byArrival(0, 9, 1).y).toEqual([11.5, 21.5]);
});

describe.skipIf(lacksProgram("python"))("with Python", () => {
  const files = {
    ...FILES,
    "g.qlf": 'Bits(Raw="Out.Value") := Sum(bin(Raw).count("1"), offset(), 0)\n',
    "m.py": "def offset(): return 100\n",
  };

  it("falls back to the script host, and offers Conversion and GseosTextRef", async () => {
    const { call, send, python } = await scripted(files);
    send("Out", { Value: 7 });
    expect((await call("GET /api/items/Out.Value")).body).toMatchObject({ value: 103 });
    expect(await python("Conversion.EU('In.Value'), Conversion.EU('In.Value', 4), Conversion.Sum(1, 2, 3)")).toBe(
      "(0.0, 25.0, 6)",
    );
    expect(await python("Conversion.EU('In.Valu')")).toMatch(/did you mean In.Value/);
    expect(await python("GseosTextRef.fGetItem('Other.Value', 1), GseosTextRef.fGetText('Other.Value', 2)")).toBe(
      "(('On', 15, 2), '')",
    );
    expect(await python("GseosTextRef.fGetText('None', 1)")).toMatch(/^KeyError/);
    expect(
      await python(
        "import umbilical; Other.Value = 1; Other.send(); umbilical.check('Other.Value', 'On'); umbilical.check('Out.Value', 0)",
      ),
    ).toMatch(/saw 103/);
  });

  it("decodes with such a formula, and checks its syntax", async () => {
    const cwd = folderWith({
      ...files,
      "p.blk": BLOCKS,
      "bad.qlf": "\nF(x) := [n for n in]",
      raw: Uint8Array.of(0, 0, 0, 3, ...Array(8).fill(0)),
    });
    const loads = ["p.blk", "f.qlf", "g.qlf", "m.py"].flatMap((file) => ["--load", file]);
    expect(
      await umbilical(["decode", "raw", ...loads, "--block", "Out", "--items", "Value", "--eu"], { cwd }),
    ).toMatchObject({ stdout: "Value\n102\n" });
    expect((await umbilical(["check", "bad.qlf"], { cwd })).stderr).toMatch(
      /^bad.qlf:2:1: error: this is no Python expression/,
    );
  });
});

it.skipIf(lacksDatasets())("reproduces the CoDICE team's engineering units from their 62 polynomials", async () => {
  const ROUNDED = ["APDB1_IMON", "APDB2_IMON", "SSDB_IMON", "STPMCP_IMON", "STRMCP_IMON", "IOBULK_IMON"];
  const polynomials = datasetTable(CODICE[0], "eu_unit_lookup_table.csv").filter(
    ({ packetName }) => packetName === "COD_NHK",
  );
  const qlf = polynomials.map(
    (row) =>
      `EU(Raw="COD_NHK.${row.mnemonic}") := ${[0, 1, 2, 3, 4, 5, 6, 7].map((n) => `(${row[`c${n}`]})*pow(Raw, ${n})`).join(" + ")}`,
  );
  const cwd = folderWith({ "c.blk": fixture("codice.blk"), "c.qlf": qlf.join("\n") });
  const { stdout } = await umbilical(
    [
      "decode",
      datasetPath(...CODICE),
      "--load",
      "c.blk",
      "--load",
      "c.qlf",
      "--block",
      "COD_NHK",
      "--apid",
      "1136",
      "--eu",
    ],
    { cwd },
  );
  const upperCased = (rows: Record<string, string>[]) =>
    rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key.toUpperCase(), value])));
  const [own, theirs] = [
    upperCased(tableOf(stdout)),
    upperCased(datasetTable(CODICE[0], "idle_export_eu.COD_NHK_20230822_122700.csv")),
  ];
  expect([polynomials.length, own.length]).toEqual([62, 99]);
  for (const name of polynomials.map(({ mnemonic }) => mnemonic.toUpperCase())) {
    for (const [index, row] of theirs.entries()) {
      const tolerance = (ROUNDED.includes(name) ? 2.5e-3 : 1e-6) * Math.max(1, Math.abs(Number(row[name])));
      expect(Math.abs(Number(own[index][name]) - Number(row[name])), name).toBeLessThanOrEqual(tolerance);
    }
  }
});
