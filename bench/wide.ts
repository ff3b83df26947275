import { report } from "./rig/measuring.js";
import { dial, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const ITEMS = 369;
const ROUNDS = 1000;
const PACKET_BYTES = 4 * ITEMS;

/** A whole round of sequence counts would not fit in memory, so the counts are written as the packets go. */
function stamp(packets: Buffer, sequence: number): Buffer {
  const stamped = Buffer.from(packets);
  for (let at = 0; at < stamped.length; at += PACKET_BYTES) stamped.writeUInt16BE(0xc000 | (sequence % 0x4000), at + 2);
  return stamped;
}

async function measure(kinds: number, label: string): Promise<void> {
  const each = (count: number, line: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => line(index)).join("\n");
  const loading = performance.now();
  const station = await StationProcess.of({
    "gseos.ini": `[Config]\nBlkFiles = p.blk\nLoad = p.alarm\n[Recorder]\nAutoStart = Yes\n[System]\nNet = Enable
      [Net]\nIn = Server\n[In]\nPort = 0\nFraming = CCSDS\n[Routes]\n${each(kinds, (kind) => `${kind} = P${kind}`)}`,
    "p.blk": each(kinds, (kind) => `P${kind} { ${each(ITEMS, (item) => `I${item} ,,, 32;`)} }`),
    "p.alarm": each(kinds, (kind) => each(ITEMS, (item) => `Alarm P${kind}.I${item}, 1, 2, 4000000000, 4100000000`)),
  });
  const ready = (performance.now() - loading) / 1000;
  const packets = Buffer.alloc(kinds * PACKET_BYTES);
  for (let at = 0; at < packets.length; at += 4) packets.writeUInt32BE(3 + Math.floor(Math.random() * 2 ** 16), at);
  for (let kind = 0; kind < kinds; kind++) {
    packets.writeUInt16BE(kind, kind * PACKET_BYTES);
    packets.writeUInt16BE(PACKET_BYTES - 7, kind * PACKET_BYTES + 4);
  }
  const socket = await dial(await station.linkPort());
  const started = performance.now();
  for (let round = 0; round < ROUNDS; round++) {
    // The one value out of limits shows that the checks have run.
    if (round === ROUNDS - 1) packets.writeUInt32BE(0, packets.length - 4);
    await pour(socket, stamp(packets, round), 1);
  }
  await station.until<{ recording: { blocks: number } }>(
    "recorder",
    ({ recording }) => recording.blocks >= kinds * ROUNDS,
  );
  await station.until<{ severity: string }[]>("alarms", (alarms) =>
    alarms.some(({ severity }) => severity === "critical"),
  );
  report(label, (kinds * ROUNDS) / ((performance.now() - started) / 1000), "packets/s");
  report("  files written and station ready", ready, "s");
  report("  memory", station.megabytes, "MB");
  await station.requireNoLoss();
  socket.end();
  await station.stop();
}

await measure(200, "73,800 items, all checked and recorded (target 20,000)");
await measure(2000, "Ten times the items and the packets");
