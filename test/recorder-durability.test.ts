import { spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { Sample } from "../src/blocks/block.js";
import { Archive } from "../src/recorder/archive.js";
import { FileWriter } from "../src/recorder/file-writer.js";
import { faultsOf } from "../src/recorder/findings.js";
import { fileHeader } from "../src/recorder/format.js";
import { RecordEncoder } from "../src/recorder/record-encoder.js";
import { Recording } from "../src/recorder/recording.js";
import { recover } from "../src/recorder/recover.js";
import { catalogOf } from "./support/blocks.js";
import { MAIN, spawnUmbilical, umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { readAsPublished } from "./support/manual-reader.js";
import { listen, seededRandom, spacePacket } from "./support/streams.js";

const BLOCK = "N { Number ,,, 32; }";
const block = catalogOf(BLOCK).require("N");
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
const numbered = (number: number) => Buffer.from(Uint32Array.of(number).buffer).reverse();

async function numbersOf(recording: Recording) {
  const numbers: number[] = [];
  for await (const samples of recording.samples(() => block))
    for (const { view, offset } of samples) numbers.push(view.getUint32(offset));
  return numbers;
}

/** Ten blocks to each write. Gives the file's size after each. */
async function write(path: string, count: number) {
  const writer = await FileWriter.create(path, fileHeader("P", 0), path.endsWith(".gz"));
  const encoder = new RecordEncoder(() => ({}));
  const sizes: number[] = [];
  for (const number of upTo(count)) {
    encoder.add(Object.assign(Sample.of(block, numbered(number), 1000 + number, { name: "" }), { stamp: number + 1 }));
    if (number === count - 1) encoder.repeatNames(1000);
    if (number % 10 < 9) continue;
    await writer.write(encoder.take());
    sizes.push(writer.size);
  }
  await writer.close();
  return sizes;
}

describe.each(["rec", "rec.gz"])("a .%s file", (extension) => {
  it("gives all its whole records when cut at any byte", async () => {
    const path = join(folderWith({}), `a.${extension}`);
    const sizes = await write(path, 30);
    const whole = readFileSync(path);
    let before = 0;
    for (let length = 0; length <= whole.length; length++) {
      writeFileSync(path, whole.subarray(0, length));
      const numbers = await numbersOf(await Recording.open(path));
      expect(numbers).toEqual(upTo(numbers.length));
      expect(numbers.length).toBeGreaterThanOrEqual(
        Math.max(before, 10 * sizes.filter((size) => size <= length).length),
      );
      expect(numbers.length - before).toBeLessThanOrEqual(1);
      before = numbers.length;
    }
    expect(before).toBe(30);
  });

  it("loses only what is damaged, wherever that is, and recovers into a file that verifies", async () => {
    const folder = folderWith({});
    const path = join(folder, `a.${extension}`);
    await write(path, 200);
    const whole = readFileSync(path);
    const random = seededRandom(2);
    for (const round of upTo(150)) {
      const at = round < 50 ? 9 * round : Math.floor(random() * (whole.length - 60));
      writeFileSync(path, Buffer.from(whole).fill(0xaa, at, at + 60));
      const recording = await Recording.open(path).catch((error) => expect(error.message).toMatch(/never published/));
      if (!recording) continue;
      const numbers = await numbersOf(recording);
      expect(numbers.length).toBeGreaterThanOrEqual(extension === "rec" ? 197 : 180);
      if (numbers.length < 200) expect(recording.index.damage[0].offset).toBeLessThan(at + 60);
      expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
      const output = join(folder, `${round}.${extension}`);
      await recover(recording, output);
      const recovered = await Recording.open(output);
      expect([faultsOf(recovered.index), await numbersOf(recovered)]).toEqual([[], numbers]);
      expect(readAsPublished(output).bodies.filter(({ name }) => name === "N")).toHaveLength(numbers.length);
    }
  });
});

it("converts, lists, dumps, verifies and recovers from the command line", async () => {
  const raw = Buffer.concat(upTo(50).map((count) => spacePacket(5, count, [count, 1, 2, 3])));
  const cwd = folderWith({ "raw.bin": raw, "p.blk": "P { Head[6] ,,, 8; Count ,,, 8; Rest[3] ,,, 8; }" });
  const rec = (...words: string[]) => umbilical(["rec", ...words], { cwd });
  await rec("convert", "raw.bin", "--load", "p.blk", "--block", "P", "--apid", "5", "-o", "a.rec");
  await rec("convert", "a.rec", "-o", "back.bin");
  expect(readFileSync(join(cwd, "back.bin"))).toEqual(raw);
  expect((await rec("list", ".")).stdout).toMatch(/P +50 blocks +500 bytes/);
  expect((await rec("dump", "a.rec")).stdout).toMatch(/ P #50 10 bytes\n {2}0000 {2}00 05 c0 31 00 03 31 01 02 03/);
  expect((await rec("recover", "a.rec", "-o", "same.rec.gz")).status).toBe(0);
  const damaged = readFileSync(join(cwd, "a.rec")).fill(0, 1500, 1530);
  writeFileSync(join(cwd, "b.rec"), damaged);
  expect(await rec("verify", "b.rec")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/offset 1[45]\d\d: \d+ bytes are damaged/),
  });
  expect([
    (await rec("recover", "b.rec", "-o", "c.rec")).status,
    (await rec("recover", "b.rec", "-o", "b.rec")).status,
  ]).toEqual([2, 1]);
  expect([(await rec("verify", "c.rec", "same.rec.gz")).status, readFileSync(join(cwd, "b.rec"))]).toEqual([
    0,
    damaged,
  ]);
  expect(
    (
      await umbilical(["decode", "-", "--block", "P", "--items", "Count"], {
        input: readFileSync(join(cwd, "same.rec.gz")),
      })
    ).stdout,
  ).toMatch(/\n49\n$/);
  writeFileSync(join(cwd, "new.rec"), damaged.fill(5, 5, 7));
  expect((await rec("list", "new.rec")).stderr).toMatch(/never published/);
});

function recordingProject(port: number, compress: string) {
  const link = `[System]\nNet=Enable\n[Net]\nL=Client\n[L]\nIP-Address=127.0.0.1\nPort=${port}\nAutoConnect=1\nDestination=N\n`;
  return folderWith({
    "gseos.ini": `[Config]\nBlkFiles=p.blk\n${link}[Recorder]\nAutoStart=Yes\nRecord=N\nCompress=${compress}`,
    "p.blk": BLOCK,
  });
}

async function allNumbers(folder: string) {
  const { recordings } = await new Archive().list(join(folder, "Data"));
  return (await Promise.all(recordings.map(numbersOf))).flat();
}

it("loses nothing older than 250 ms in 50 kills", { timeout: 300_000 }, async () => {
  const random = seededRandom(50);
  for (const round of upTo(50)) {
    const instrument = await listen();
    const cwd = recordingProject(instrument.port, round % 2 ? "Yes" : "No");
    const { stop, output } = spawnUmbilical(["run", "--port", "0", "--no-open"], { cwd });
    await expect.poll(() => output.stdout.includes("Ctrl+C") && instrument.sockets.length).toBe(1);
    const burst = 1 + Math.floor(random() ** 3 * 500);
    const sent: { at: number; count: number }[] = [];
    let count = 0;
    for (const end = performance.now() + 280 + 200 * random(); performance.now() < end; await sleep(2)) {
      instrument.sockets[0].write(Buffer.concat(upTo(burst).map(() => numbered(count++))));
      sent.push({ at: performance.now(), count });
    }
    const killed = performance.now();
    await stop("SIGKILL");
    instrument.close();
    const numbers = await allNumbers(cwd);
    expect(numbers.every((number, index) => number === index)).toBe(true);
    expect(numbers.length).toBeGreaterThanOrEqual(sent.findLast(({ at }) => at < killed - 250)?.count ?? Infinity);
  }
});

it.skipIf(process.platform === "win32")(
  "goes on in a new file, with nothing lost or doubled, when a write is refused midway",
  async () => {
    const instrument = await listen();
    const cwd = recordingProject(instrument.port, "No");
    // A limit on the size of files makes writes fail as on a full disk, and needs no privileges.
    const child = spawn(
      "sh",
      ["-c", 'ulimit -f 1000; exec "$0" "$@"', process.execPath, MAIN, "run", "--port", "0", "--no-open"],
      { cwd },
    );
    onTestFinished(() => void child.kill("SIGKILL"));
    let messages = "";
    child.stderr.on("data", (chunk) => {
      messages += chunk;
    });
    await expect.poll(() => instrument.sockets.length).toBe(1);
    instrument.sockets[0].write(Buffer.concat(upTo(60_000).map(numbered)));
    await expect.poll(async () => (await allNumbers(cwd).catch(() => [])).length, { interval: 200 }).toBe(60_000);
    expect((await allNumbers(cwd)).every((number, index) => number === index)).toBe(true);
    expect(messages).toMatch(/Recorder: cannot write/);
    expect(readdirSync(join(cwd, "Data")).length).toBeGreaterThan(1);
  },
);
