import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import { startUmbilical, umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { listen, spacePacket } from "./support/streams.js";

describe("check", () => {
  it("lists every fault with file, line and column, and fails only on errors", async () => {
    const cwd = folderWith({ "bad.blk": "A { x,,,99; }\nB { y,,8; }", "odd.blk": "C { x,,,8; x,,,8 }" });
    const bad = await umbilical(["check", "bad.blk", "absent.blk"], { cwd });
    expect(bad.status).toBe(1);
    expect(bad.stderr).toMatch(
      /^bad.blk:1:5: error: .*\nbad.blk:2:9: error: .*\nabsent.blk:1:1: error: .*\n3 errors, 0 warnings\n$/,
    );
    expect(await umbilical(["check", "odd.blk"], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("odd.blk:1:12: warning"),
    });
  });

  it.each(["demo", "starter"])("finds nothing wrong with the %s project", async (example) => {
    expect((await umbilical(["check", `examples/${example}`])).stderr).toBe("0 errors, 0 warnings\n");
  });
});

it("lists the blocks of a file", async () => {
  const { stdout } = await umbilical(["listing", "a.blk"], { cwd: folderWith({ "a.blk": "A { x,,,8 }" }) });
  expect(stdout).toMatch(/^A: 1 byte, 1 item\n.*\n {2}x +0\/7 +8 +Motorola +unsigned\n$/);
});

describe("decode", () => {
  const files = { "a.blk": "A { w,,,64; f,,,32 FLOAT; v[2],,,8 SIGNED } P { ,,,48; x,,,8; y,,,8 }" };
  const block = Buffer.from("ffffffffffffffff7fc00000ff01", "hex");
  const decode = (words: string[], input: Uint8Array) =>
    umbilical(["decode", "-", "--load", "a.blk", ...words], { cwd: folderWith(files), input });

  it("writes CSV with a column for each element, and JSON Lines with every digit", async () => {
    expect((await decode(["--block", "A"], block)).stdout).toBe("w,f,v[0],v[1]\n18446744073709551615,NaN,-1,1\n");
    expect((await decode(["--block", "A", "--format", "jsonl"], block)).stdout).toBe(
      '{"w":18446744073709551615,"f":"NaN","v":[-1,1]}\n',
    );
  });

  it("picks one APID, leaves a short packet's cells empty, and warns of what it could not use", async () => {
    const stream = Buffer.concat([
      spacePacket(5, 0, [1, 2]),
      spacePacket(6, 0, [9]),
      spacePacket(5, 1, [3]),
      Buffer.of(0, 5),
    ]);
    const { stdout, stderr } = await decode(["--block", "P", "--apid", "5"], stream);
    expect(stdout).toBe("x,y\n1,2\n3,\n");
    expect(stderr).toContain("a packet has 7 bytes, but block P has 8");
    expect(stderr).toContain("2 bytes in all could not be decoded");
    expect(stderr).not.toContain("APID 6");
  });

  it("gives a text and an array of varying length one cell each, also in Parquet", async () => {
    const cwd = folderWith({
      "a.blk": "A { n,,,8; v[9],,,8 COUNT (n); t[4],,,8 TEXT UNTIL 0 }",
      raw: "\x02\x05\x06=1\0\0ok\0",
    });
    const words = ["decode", "raw", "--load", "a.blk", "--block", "A"];
    expect((await umbilical(words, { cwd })).stdout).toBe("n,v,t\n2,5 6,'=1\n0,,ok\n");
    await umbilical([...words, "-o", "a.parquet"], { cwd });
    expect(await parquetReadObjects({ file: await asyncBufferFromFile(join(cwd, "a.parquet")) })).toEqual([
      { n: 2n, v: "5 6", t: "=1" },
      { n: 0n, v: "", t: "ok" },
    ]);
  });

  it("never writes over its input", async () => {
    const cwd = folderWith({ ...files, raw: block });
    const { status } = await umbilical(["decode", "raw", "--load", "a.blk", "--block", "A", "-o", "./raw"], { cwd });
    expect([status, readFileSync(join(cwd, "raw"))]).toEqual([1, block]);
  });
});

describe("run", () => {
  it("runs a new project and stops cleanly on a signal", async () => {
    const cwd = folderWith();
    await umbilical(["init", "bench"], { cwd });
    expect((await umbilical(["init", "bench"], { cwd })).stderr).toContain("the folder is not empty");
    const { call, stop, output } = await startUmbilical(["run", "bench"], { cwd });
    expect((await call("GET /api/blocks/Oven")).status).toBe(200);
    expect(output.stdout).toContain("Only this machine can connect");
    expect((await stop()).status).toBe(0);
  });

  it("takes GSEOS's switches and a choice of configuration", async () => {
    const cwd = folderWith({
      "x/lab.ini": "[Instance2.Project]\nTitle=Second",
      "gseos.ini": "[ChooseConfig]\nOption=Lab two\nCmdLine=/I2 /ini X\\lab.ini",
    });
    for (const words of [
      ["run", "/ini", "x\\lab.ini", "/I2"],
      ["run", "--choose", "lab two"],
    ]) {
      expect((await (await startUmbilical(words, { cwd })).call("GET /api/session")).body.project.title).toBe("Second");
    }
    expect((await umbilical(["run"], { cwd })).stderr).toContain("--choose:\n  1  Lab two");
  });

  it("gives a cause and no stack trace when it cannot start", async () => {
    const { port } = await listen();
    expect((await umbilical(["run"], { cwd: folderWith() })).stderr).toBe(
      "umbilical: error: cannot read gseos.ini: no such file or folder\n",
    );
    const taken = await umbilical(["run", "--port", String(port)], { cwd: folderWith({ "gseos.ini": "" }) });
    expect(taken.stderr).toBe(`umbilical: error: cannot listen on 127.0.0.1:${port}: the port is already in use\n`);
  });
});

it("runs the demo on clean packets, and clears its copy away", async () => {
  const { call, stop, output } = await startUmbilical(["demo"]);
  await expect.poll(async () => (await call("GET /api/blocks/Rates")).body.count).toBeGreaterThan(0);
  expect((await call("GET /api/status")).body).toMatchObject({
    packetFaults: 0,
    lostBlocks: 0,
    problems: { errors: 0, warnings: 0 },
  });
  const folder = / from (.*)/.exec(output.stdout)?.[1] ?? "";
  expect(existsSync(folder)).toBe(true);
  await stop();
  expect(existsSync(folder)).toBe(false);
});
