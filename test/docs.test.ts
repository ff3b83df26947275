import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startSimulator } from "../examples/simulator/server.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { DEMO, DOCS, examplesIn, PAGES } from "./support/manual.js";
import { lacksProgram } from "./support/needs.js";
import { servedStation, stationWith, valuesOf } from "./support/stations.js";

/** A copy of the demo with its instrument running, and with an example among its files. */
async function demoWith({ name, text }: { name: string; text: string }) {
  const cwd = folderWith({ [name]: text });
  const simulator = await startSimulator(0);
  onTestFinished(() => simulator.stop());
  cpSync(DEMO, cwd, { recursive: true });
  const ini = join(cwd, "gseos.ini");
  writeFileSync(ini, readFileSync(ini, "utf8").replace("8200", String(simulator.port)));
  return { cwd, ini };
}

describe("the manual", () => {
  it.each([...PAGES.map((page) => join(DOCS, page)), join(DOCS, "../README.md")])("has no dead link in %s", (page) => {
    const targets = [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
  });

  it("is listed whole in the README", () => {
    const readme = readFileSync(join(DOCS, "../README.md"), "utf8");
    expect(PAGES.filter((page) => !readme.includes(`docs/${page}`))).toEqual([]);
  });
});

const examples = (pattern: RegExp) => examplesIn(...PAGES).filter(({ name }) => pattern.test(name));

describe.skipIf(lacksProgram("python"))("the manual's example", () => {
  it.each(examples(/\.(qlf|tr|alarm|cfg|cpd|cm|cpb|scr)$/))("$name is sound beside the demo", async (example) => {
    const { cwd } = await demoWith(example);
    expect((await umbilical(["check", ".", example.name], { cwd })).stderr).toBe("0 errors, 0 warnings\n");
  });

  it.each(examples(/^(alarms|formulas|recording)_\d+\.ini$/))("$name is sound in the demo's ini", async (example) => {
    const { cwd, ini } = await demoWith(example);
    writeFileSync(ini, example.text + readFileSync(ini, "utf8"));
    expect((await umbilical(["check", "."], { cwd })).stderr).toBe("0 errors, 0 warnings\n");
  });

  it.each(examples(/\.py$/))("$name runs against the demo's instrument", async (example) => {
    const isTest = example.name.endsWith(".test.py");
    const { cwd } = await demoWith({ ...example, name: "example.py" });
    expect(await umbilical([isTest ? "test" : "exec", "example.py"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(isTest ? /1 passed/ : /Echoed, with result 0/),
    });
  });

  it("of a command gives the bytes that it says", async () => {
    const [{ text }] = examples(/^commands_\d+\.cpd$/);
    const { cwd, ini } = await demoWith({ name: "bias.cpd", text });
    appendFileSync(ini, "[Config]\nLoad = bias.cpd");
    const { body } = await (await servedStation(cwd)).call("POST /api/commands/preview", { text: "BIAS B -1.5" });
    expect(readFileSync(join(DOCS, "commands.md"), "utf8")).toContain(
      `\`${body.call.bytes.toUpperCase().match(/../g).join(" ")}\``,
    );
  });

  it("of a plug-in decodes", async () => {
    const [{ text }] = examples(/plug-in\.ts$/);
    const { send, collect } = await stationWith({
      "gseos.ini": "[Config]\nBlkFiles = p.blk\nLoad = p.ts",
      "p.blk": readFileSync(join(DEMO, "tern.blk")),
      "p.ts": text,
    });
    const made = collect("Coarse");
    send("Events", { Energy: [800] });
    expect(valuesOf(made[0]).Energy[0]).toBe(100);
  });

  it("of the library runs in a new project", async () => {
    const [{ text }] = examples(/^library_\d+\.ts$/);
    const cwd = folderWith();
    await umbilical(["init", "."], { cwd });
    const library = new URL("../dist/src/station/index.js", import.meta.url);
    writeFileSync(join(cwd, "example.mjs"), text.replace('"umbilical"', `"${library}"`));
    expect(execFileSync(process.execPath, ["example.mjs"], { cwd, encoding: "utf8" })).toMatch(/Temperature: .*300/);
  });
});
