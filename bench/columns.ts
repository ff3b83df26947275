import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { loadDefinitions } from "../src/station/index.js";
import { median, report } from "./rig/measuring.js";
import { PACKET_BLOCK, PACKET_BYTES, packetRound } from "./rig/packets.js";
import { temporaryFolder } from "./rig/projects.js";

// Only its CommonJS build has types.
const { Parser } = createRequire(import.meta.url)("binary-parser") as typeof import("binary-parser", { with: {
  "resolution-mode": "require",
}});
const FLIGHT_DATA = join(
  process.env.UMBILICAL_DATASETS ?? "",
  "jpss1-geolocation",
  "J01_G011_LZ_2021-04-09T00-00-00Z_V01.DAT1",
);
const source = existsSync(FLIGHT_DATA) ? readFileSync(FLIGHT_DATA) : packetRound();
const layout = (await loadDefinitions([join(temporaryFolder({ "p.blk": PACKET_BLOCK }), "p.blk")])).block("Packet");

const parser = new Parser()
  .bit3("Version")
  .bit1("Type")
  .bit1("Secondary")
  .bit11("Apid")
  .bit2("Flags")
  .bit14("Sequence");
const withTime = (suffix: string): typeof parser =>
  parser.uint16be(`Day${suffix}`).uint32be(`Millisecond${suffix}`).uint16be(`Microsecond${suffix}`);
parser.uint16be("Length");
withTime("").uint8("Craft");
withTime("1").floatbe("X").floatbe("Y").floatbe("Z").floatbe("Vx").floatbe("Vy").floatbe("Vz");
withTime("2").floatbe("Q1").floatbe("Q2").floatbe("Q3").floatbe("Q4");

function withBinaryParser(packets: Buffer): Map<string, Float64Array> {
  const rows = packets.length / PACKET_BYTES;
  const columns = layout.itemNames.map((name) => [name, new Float64Array(rows)] as const);
  for (let row = 0; row < rows; row++) {
    const fields = parser.parse(packets.subarray(row * PACKET_BYTES, (row + 1) * PACKET_BYTES)) as Record<
      string,
      number
    >;
    for (const [name, column] of columns) column[row] = fields[name] ?? Number.NaN;
  }
  return new Map(columns);
}

function rateOf(decode: (packets: Buffer) => unknown, count: number): Promise<number> {
  const packets = Buffer.alloc(count * PACKET_BYTES, source);
  return median(5, async () => {
    const started = performance.now();
    decode(packets);
    return count / ((performance.now() - started) / 1000);
  });
}

const theirs = withBinaryParser(source);
for (const [name, column] of layout.decodeColumns(source))
  if (column.join() !== theirs.get(name)?.join()) throw new Error(`the two decoders differ in ${name}`);

const [baseline, own] = [await rateOf(withBinaryParser, 1e6), await rateOf(layout.decodeColumns, 1e6)];
report(`Baseline: binary-parser, on ${existsSync(FLIGHT_DATA) ? "JPSS-1" : "made-up"} packets`, baseline, "packets/s");
report("27 fields of a million packets into columns", own, "packets/s");
report("  against the baseline (target 6)", own / baseline, "times");
report("  of ten million", await rateOf(layout.decodeColumns, 1e7), "packets/s");
