import { appendFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { bytesOf } from "../src/blocks/bytes.js";
import { jobOf } from "../src/commands/commander.js";
import { ATTACHED_SYNC_MARKER, transferFraming } from "../src/links/framers/transfer-frames.js";
import { LARGEST_PEER_BACKLOG } from "../src/links/sender.js";
import { plugIn, udpPeer } from "./support/benches.js";
import { folderWith } from "./support/folders.js";
import { datasetPath, IDEX, lacksDatasets, lacksProgram } from "./support/needs.js";
import { stationWith } from "./support/stations.js";
import { chunksOf, dial, hex, spacePacket } from "./support/streams.js";

async function linked(kind: string, keys: string, files = {}) {
  const bench = await stationWith({
    "gseos.ini": `[Config]\nBlkFiles=a.blk\nLoad=a.cpd\n[Net]\nL=${kind}\n[L]\nDataSource=Bios\n${keys}`,
    "a.blk": "Pair { a,,,8; b,,,8 } Any { Data[70000],,,8 }",
    "a.cpd": '<GSEOS><Cmd Mnemonic="GO" Opcode="0xC0" NumBits="8"/></GSEOS>',
    ...files,
  });
  const samples = bench.collect("Pair", "Any");
  return {
    ...bench,
    link: bench.station.link("L"),
    samples,
    frames: () => samples.map((sample) => hex(bytesOf(sample))),
    command: (text: string) => bench.station.commanding.commander.execute(jobOf({ name: "Test" }, text)),
  };
}

async function serial(keys: string, options = {}) {
  const path = join(folderWith(), "tty");
  const device = await plugIn(path, options);
  return { ...(await linked("Serial", `Device=${path}\nBaud=115200\nAutoConnect=0.05\n${keys}`)), device, path };
}

describe("UDP", () => {
  it("receives and sends a frame to a datagram, and lets no datagram inherit half a frame", async () => {
    const peer = await udpPeer();
    const { link, frames, send, messages } = await linked(
      "UDP",
      `Port=0\nIP-Address=127.0.0.1\nRemotePort=${peer.port}\nDestination=Pair\nSource=Any\nOutgoing=Up\n[Up]\nFraming=Raw`,
    );
    for (const datagram of [[1, 2, 3], [], [4, 5]]) await peer.send(link.status.address, Uint8Array.from(datagram));
    await expect.poll(frames).toEqual(["0102", "0405"]);
    expect(messages().at(-1)).toContain("set SpanDatagrams=Yes");
    for (const length of [1, 66_000, 2]) send("Any", Buffer.alloc(length, 9));
    await expect.poll(() => peer.received.map(hex)).toEqual(["09", "0909"]);
    expect(link.counters).toMatchObject({ droppedBytes: 1, lostOut: 1, blocksOut: 2 });
  });

  it("carries a packet over several transfer frames, one to a datagram", async () => {
    const keys = "Framing=TM\nFrameLength=32\nChecksum=CRC16\n";
    const receiver = await linked("UDP", `Port=0\nDestination=Any\n${keys}`);
    const port = receiver.link.status.address.split(":")[1];
    const sender = await linked("UDP", `IP-Address=127.0.0.1\nRemotePort=${port}\nSource=Any\n${keys}`);
    const packet = spacePacket(3, 0, Array(100).fill(7));
    sender.send("Any", packet);
    await expect.poll(receiver.frames).toEqual([hex(packet)]);
  });

  it("takes nothing from an address that Allow does not list", async () => {
    const { link, messages } = await linked("UDP", "Port=0\nDestination=Pair\nAllow=127.0.0.9");
    await (await udpPeer()).send(link.status.address, Buffer.of(1, 2));
    await expect.poll(messages).toContain("L: refused a datagram from an address that is not in Allow");
    expect(link.counters.bytesIn).toBe(0);
  });

  it("says that its port is taken", async () => {
    const { link } = await linked("UDP", `Port=${(await udpPeer()).port}\nDestination=Pair`);
    expect(link.status).toMatchObject({ state: "disconnected", fault: expect.stringContaining("already in use") });
  });
});

describe.skipIf(lacksProgram("socat"))("a serial line", () => {
  it("is opened again after being unplugged, with no half frame and no old command", async () => {
    const { link, device, path, frames, command } = await serial("Framing=SLIP\nDestination=Pair\nSource=BINCOMMAND");
    expect(await command("GO")).toMatchObject({ outcome: "sent" });
    await expect.poll(() => hex(device.received())).toBe("c0dbdcc0");
    device.write(Buffer.of(1, 2, 0xc0, 9));
    await expect.poll(() => link.counters.bytesIn).toBe(4);
    await device.unplug();
    await expect.poll(() => link.status.fault).toContain("No such file");
    expect(await command("GO")).toMatchObject({ outcome: "failed" });

    const again = await plugIn(path);
    await expect.poll(() => link.state).toBe("connected");
    again.write(Buffer.of(3, 4, 0xc0));
    await expect.poll(frames).toEqual(["0102", "0304"]);
    expect([again.received().length, link.counters.droppedBytes]).toEqual([0, 1]);
  });

  it("notices being unplugged in full flow", async () => {
    const { link, device } = await serial("Framing=Raw");
    device.write(Buffer.alloc(50_000_000));
    await expect.poll(() => link.counters.bytesIn).toBeGreaterThan(100_000);
    await device.unplug();
    await expect.poll(() => link.state).not.toBe("connected");
  });

  it("goes on receiving while the device does not read", async () => {
    const { link, device, send, frames } = await serial("Destination=Pair\nSource=Any", { reads: false });
    for (let count = 0; count < 20; count++) send("Any", {});
    for (let count = 1; count <= 5; count++) {
      device.write(Buffer.of(count, count));
      await expect.poll(() => link.counters.bytesIn).toBe(2 * count);
    }
    expect(frames().slice(20)).toEqual(["0101", "0202", "0303", "0404", "0505"]);
    expect(link.status.waitingBytes).toBeGreaterThan(0);
  });

  it("sends more than the line holds while nothing comes in", async () => {
    const { device, send } = await serial("Framing=Raw\nSource=Any");
    for (let count = 0; count < 20; count++) send("Any", {});
    await expect.poll(() => device.received().length).toBe(20 * 70_000);
  });
});

describe("a file", () => {
  it("is read once, and again when asked", async () => {
    const { link, frames } = await linked("File", "Input=Raw\\A.BIN\nDestination=Pair\nAutoConnect=0.01", {
      "raw/a.bin": Buffer.of(1, 2, 3),
    });
    await expect.poll(() => link.status).toMatchObject({ state: "disconnected", fault: null, peers: [] });
    expect(frames()).toEqual(["0102"]);
    link.connect();
    await expect.poll(() => link.counters.droppedBytes).toBe(2);
    expect(frames()).toEqual(["0102", "0102"]);
  });

  it("is read no faster than its Rate", async () => {
    const started = Date.now();
    const { samples } = await linked("File", "Input=a.bin\nDestination=Pair\nRate=1000B", {
      "a.bin": Buffer.alloc(500),
    });
    await expect.poll(() => samples).toHaveLength(250);
    expect(samples[249].time - started).toBeGreaterThan(470);
  });

  it("is followed as it grows, across a disconnection, and when it is replaced or emptied", async () => {
    const { link, frames, folder } = await linked(
      "File",
      "Input=a.bin\nFollow=Yes\nFrom=End\nDestination=Pair\nAutoConnect=0.02",
      { "a.bin": Buffer.of(9, 9) },
    );
    const file = join(folder, "a.bin");
    appendFileSync(file, Buffer.of(1, 1));
    await expect.poll(frames).toEqual(["0101"]);
    link.disconnect();
    appendFileSync(file, Buffer.of(2, 2, 9));
    link.connect();
    await expect.poll(frames).toEqual(["0101", "0202"]);
    renameSync(file, `${file}.old`);
    writeFileSync(file, Buffer.of(3, 3, 4, 4));
    await expect.poll(frames).toHaveLength(4);
    writeFileSync(file, Buffer.of(5, 5));
    await expect.poll(frames).toEqual(["0101", "0202", "0303", "0404", "0505"]);
  });

  it("takes the blocks and commands that are sent", async () => {
    const { send, command, stop, folder } = await linked(
      "File",
      "Output=out/a.bin\nFraming=COBS\nSource=Pair BINCOMMAND",
    );
    send("Pair", { a: 0, b: 5 });
    expect(await command("GO")).toMatchObject({ outcome: "sent" });
    await stop();
    expect(hex(readFileSync(join(folder, "out/a.bin")))).toBe("0102050002c000");
  });
});

it("captures the raw bytes of both directions, garbage included", async () => {
  const { link, send, stop, folder } = await linked(
    "Server",
    "Port=0\nFraming=Sync\nSync=0xEB 0x90\nLengthBytes=1\nDestination=Pair\nSource=Pair\nCapture=raw/in.bin\nCaptureSent=raw/out.bin",
  );
  (await dial(link.status.address)).write(Buffer.from("55eb90020102", "hex"));
  await expect.poll(() => link.counters.blocksIn).toBe(1);
  send("Pair", { a: 3, b: 4 });
  await stop();
  const captured = ["in", "out"].map((name) => hex(readFileSync(join(folder, `raw/${name}.bin`))));
  expect(captured).toEqual(["55eb90020102", "eb90020304"]);
});

it("holds a bounded backlog for a client that stops reading, while another gets everything", async () => {
  const { link, send } = await linked("Server", "Port=0\nSource=Any");
  const [stalled, reading] = [await dial(link.status.address), await dial(link.status.address)];
  stalled.pause();
  await expect.poll(() => link.status.peers).toHaveLength(2);
  for (let sent = 1; sent <= 600; sent++) {
    send("Any", {});
    while (reading.bytesRead < sent * 70_000) await setImmediate();
  }
  expect(link.status.waitingBytes).toBeLessThan(LARGEST_PEER_BACKLOG + 70_000);
  expect(link.counters.lostOut).toBeGreaterThan(0);
  expect(link.counters.blocksOut + link.counters.lostOut).toBe(1200);
});

it("joins segments with no false gap, and never across connections", async () => {
  const { link, frames } = await linked("Server", "Port=0\nFraming=CCSDS\nReassemble=Yes\nDestination=Any");
  const segments = [1, 0, 2, 1, 2, 1, 2].map((flags, count) => spacePacket(3, count, [count], flags));
  (await dial(link.status.address)).end(Buffer.concat(segments.slice(0, 6)));
  await expect.poll(() => link.counters.droppedBytes).toBe(7);
  (await dial(link.status.address)).end(segments[6]);
  await expect.poll(() => link.counters).toMatchObject({ droppedBytes: 14, sequenceGaps: 0 });
  expect(frames()).toEqual([hex(spacePacket(3, 0, [0, 1, 2])), hex(spacePacket(3, 3, [3, 4]))]);
});

describe.skipIf(lacksDatasets())("the 2,206 IDEX packets arrive identically", () => {
  const KEYS = "Framing=CCSDS\nDestination=Any";
  const stream = () => readFileSync(datasetPath(...IDEX));
  function packets() {
    const all: Buffer[] = [];
    for (let rest = stream(); rest.length > 0; rest = rest.subarray(rest.readUInt16BE(4) + 7))
      all.push(rest.subarray(0, rest.readUInt16BE(4) + 7));
    return all;
  }
  async function expectAll({ samples, frames, link }: Awaited<ReturnType<typeof linked>>) {
    await expect.poll(() => samples.length).toBe(2206);
    expect(frames()).toEqual(packets().map(hex));
    expect(link.counters.droppedBytes).toBe(0);
  }
  async function overUdp(keys: string, datagrams: Iterable<Uint8Array>) {
    const [bench, peer] = [await linked("UDP", `Port=0\n${keys}`), await udpPeer()];
    let sent = 0;
    for (const datagram of datagrams) {
      await peer.send(bench.link.status.address, datagram);
      sent += datagram.length;
      while (bench.link.counters.bytesIn < sent) await setImmediate();
    }
    await expectAll(bench);
  }

  it("over TCP", async () => {
    const bench = await linked("Server", `Port=0\n${KEYS}`);
    (await dial(bench.link.status.address)).write(stream());
    await expectAll(bench);
  });

  it("over UDP, a packet to a datagram", () => overUdp(KEYS, packets()));

  it("over UDP, cut anywhere", () => overUdp(`${KEYS}\nSpanDatagrams=Yes`, chunksOf(stream(), [1400, 3, 977])));

  it("over UDP, in transfer frames", () => {
    const framing = transferFraming({ frameLength: 1115, sync: ATTACHED_SYNC_MARKER, isRandomized: true });
    const frames = Buffer.concat(packets().map((packet) => framing.wrap(packet)));
    return overUdp("Framing=TM\nFrameLength=1115\nRandomized=Yes\nDestination=Any", chunksOf(frames, [1119]));
  });

  it.skipIf(lacksProgram("socat"))("over a serial line", async () => {
    const bench = await serial(KEYS);
    bench.device.write(stream());
    await expectAll(bench);
  });

  it("from a file", async () => {
    const bench = await linked("File", `Input=idex.bin\nAutoConnect=0\n${KEYS}`, { "idex.bin": stream() });
    bench.link.connect();
    await expectAll(bench);
  });
});
