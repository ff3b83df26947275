import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { Checksum } from "../src/links/framers/checksum.js";
import { ATTACHED_SYNC_MARKER } from "../src/links/framers/transfer-frames.js";
import type { RunningStation } from "../src/station/running-station.js";
import { median, report, until } from "./rig/measuring.js";
import { PACKET_BLOCK, PACKET_BYTES, packetRound, ROUND } from "./rig/packets.js";
import { stationOf, temporaryFolder } from "./rig/projects.js";

const ROUNDS = 60;
const FRAMINGS = {
  Fixed: "Framing=Fixed",
  CCSDS: "Framing=CCSDS",
  "TM, 1115 bytes, CRC-16": "Framing=TM\nFrameLength=1115\nChecksum=CRC16",
  "Sync, CRC-16": "Framing=Sync\nSync=EB90\nChecksum=CRC16",
  "SLIP, CRC-32": "Framing=SLIP\nChecksum=CRC32",
  "COBS, CRC-32": "Framing=COBS\nChecksum=CRC32",
};

function stationWith(kind: string, keys: string): Promise<RunningStation> {
  return stationOf({
    "gseos.ini": `[Config]\nBlkFiles=p.blk\n[Net]\nIn=${kind}\n[In]\nDataSource=Bios\nDestination=Packet\n${keys}`,
    "p.blk": PACKET_BLOCK,
  });
}

const portOf = (station: RunningStation): number => Number(station.link("In").status.address.split(":").at(-1));

/** Packets back to back in transfer frames, as a spacecraft packs them: the link itself sends one to a frame. */
function packedFrames(packets: Buffer): Buffer {
  const room = 1115 - 8;
  const frames: Uint8Array[] = [];
  for (let at = 0, count = 0; at < packets.length; at += room, count++) {
    const pointer = (PACKET_BYTES - (at % PACKET_BYTES)) % PACKET_BYTES;
    const frame = Buffer.concat([Buffer.of(0, 0, count, count, 0x18, pointer), packets.subarray(at, at + room)], 1115);
    frames.push(ATTACHED_SYNC_MARKER, new Checksum("CRC16").seal(frame));
  }
  return Buffer.concat(frames);
}

async function rateOf(station: RunningStation, packets: number, start: () => void): Promise<number> {
  const started = performance.now();
  start();
  await until(() => station.catalog.require("Packet").count >= packets);
  const rate = packets / ((performance.now() - started) / 1000);
  await station.stop();
  return rate;
}

const round = packetRound();
const stream = Buffer.concat(Array(ROUNDS).fill(round));

for (const [label, keys] of Object.entries(FRAMINGS)) {
  const rate = await median(3, async () => {
    const station = await stationWith("Server", `Port=0\n${keys}`);
    const framing = station.links[0]?.settings.framing;
    const wrapped = (): Buffer =>
      Buffer.concat(
        Array.from(
          { length: ROUND },
          (_, index) => framing?.wrap(round.subarray(index * PACKET_BYTES, (index + 1) * PACKET_BYTES)) ?? round,
        ),
      );
    const bytes = label.startsWith("TM") ? packedFrames(stream) : Buffer.concat(Array(ROUNDS).fill(wrapped()));
    return rateOf(station, ROUNDS * ROUND, () => connect(portOf(station), "127.0.0.1").end(bytes));
  });
  report(`TCP, ${label}`, rate, "packets/s");
}

const file = join(temporaryFolder({ "raw.bin": stream }), "raw.bin");
const fromFile = await median(3, async () => {
  const station = await stationWith("File", `Input=${file}\nAutoConnect=0\nFraming=CCSDS`);
  return rateOf(station, ROUNDS * ROUND, () => station.link("In").connect());
});
report("File, CCSDS", fromFile, "packets/s");

/** Sends one packet to a datagram from another process, for two seconds. */
const UDP_SENDER = `
const [port, rate] = process.argv.slice(1).map(Number);
const socket = require("node:dgram").createSocket("udp4");
const packet = Buffer.from("${round.subarray(0, PACKET_BYTES).toString("hex")}", "hex");
socket.connect(port, "127.0.0.1", () => {
  const started = performance.now();
  for (let sent = 0; sent < 2 * rate; sent++) {
    while (sent > (performance.now() - started) * rate / 1000);
    packet.writeUInt16BE(0xc000 | sent % 16384, 2);
    socket.send(packet);
  }
  console.log(2000 * rate / (performance.now() - started));
  setTimeout(() => socket.close(), 500);
});`;
for (const rate of [10_000, 30_000, 100_000]) {
  const station = await stationWith("UDP", "Port=0\nFraming=CCSDS");
  const sender = spawn(process.execPath, ["-e", UDP_SENDER, String(portOf(station)), String(rate)]);
  const [[reached]] = await Promise.all([once(sender.stdout, "data"), once(sender, "close")]);
  const lost = 2 * rate - station.catalog.require("Packet").count;
  report(`UDP, CCSDS, ${Math.round(Number(reached))} datagrams/s`, (50 * lost) / rate, "% lost");
  await station.stop();
}
