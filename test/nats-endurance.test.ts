import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { bytesOf } from "../src/blocks/bytes.js";
import { Archive } from "../src/recorder/archive.js";
import { catalogOf } from "./support/blocks.js";
import { startBroker } from "./support/brokers.js";
import { startUmbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { dial, hex, spacePacket } from "./support/streams.js";

const BLOCKS = "Even { Header,,,48; Data[40],,,8 } Odd { Header,,,48; Data[40],,,8 }";
const TOTAL = 100_000;
// Small files, so that a kill also falls between one and the next.
const RECORDER = "[Recorder]\nAutoStart=Yes\nFileSize=100\n";

function packet(number: number) {
  const data = Buffer.alloc(4 + (number % 37), number);
  data.writeUInt32BE(number);
  return spacePacket(1 + (number % 2), (number >> 1) % 16_384, data);
}

async function recordedIn(folder: string) {
  const catalog = catalogOf(BLOCKS);
  const rows: string[] = [];
  for (const recording of (await new Archive().list(join(folder, "Data"))).recordings) {
    for await (const samples of recording.samples((name) => (/Even|Odd/.test(name) ? catalog.get(name) : undefined)))
      for (const sample of samples) rows.push(`${hex(bytesOf(sample))} ${sample.block.name} ${sample.time}`);
  }
  return rows;
}

it.skipIf(lacksProgram("nats"))(
  "gives three followers the publisher's recording of 100,000 packets, though the broker and a follower are killed",
  async () => {
    const broker = await startBroker();
    const link =
      "[System]\nNet=Enable\n[Net]\nIn=Server\n[In]\nPort=0\nFraming=CCSDS\n[Routes]\n1=Even Variable\n2=Odd Variable\n";
    const folders = [
      folderWith({
        "gseos.ini": `[Config]\nBlkFiles=a.blk\n${link}${RECORDER}${broker.ini("Name=Lab\nPublish=*")}`,
        "a.blk": BLOCKS,
      }),
      ...[1, 2, 3].map(() => folderWith({ "gseos.ini": RECORDER + broker.ini("Follow=Lab\nFrom=Start") })),
    ];
    const stations = await Promise.all(folders.map((folder) => startUmbilical(["run", folder])));
    const socket = await dial((await stations[0].call("GET /api/links")).body[0].address);
    const latestAt = async (index: number) => {
      const { body } = await stations[index].call("GET /api/blocks/Odd/latest");
      return body.values ? Buffer.from(body.values.Data).readUInt32BE() : -1;
    };
    let [sent, allowed] = [0, 0];
    const feeding = (async () => {
      for (; sent < TOTAL && !socket.destroyed; await sleep(5)) {
        if (sent < allowed) socket.write(Buffer.concat(Array.from({ length: 100 }, () => packet(sent++))));
      }
    })();
    /** Returns while packets are still flowing. */
    const flowUntil = async (number: number, follower?: number) => {
      allowed = Math.min(TOTAL, number + 10_000);
      await expect
        .poll(() => (follower ? latestAt(follower) : sent), { timeout: 60_000 })
        .toBeGreaterThanOrEqual(number);
    };
    const killAndRestart = async (index: number) => {
      await stations[index].stop("SIGKILL");
      stations[index] = await startUmbilical(["run", folders[index]]);
    };

    await flowUntil(15_000, 1);
    await broker.kill();
    await flowUntil(30_000);
    await broker.start();
    await flowUntil(50_000, 2);
    await killAndRestart(2);
    await flowUntil(65_000, 2);
    await killAndRestart(2);
    await flowUntil(80_000, 3);
    await Promise.all([broker.kill().then(broker.start), killAndRestart(3)]);
    for (const follower of [1, 2, 3]) await flowUntil(TOTAL - 1, follower);
    await feeding;
    expect((await Promise.all(stations.map(({ stop }) => stop()))).map(({ status }) => status)).toEqual([0, 0, 0, 0]);

    const original = await recordedIn(folders[0]);
    expect(original).toHaveLength(TOTAL);
    expect(original.findIndex((row, number) => !row.startsWith(`${hex(packet(number))} `))).toBe(-1);
    for (const folder of folders.slice(1)) {
      const copy = await recordedIn(folder);
      expect([copy.length, copy.findIndex((row, number) => row !== original[number])]).toEqual([TOTAL, -1]);
    }
  },
  240_000,
);
