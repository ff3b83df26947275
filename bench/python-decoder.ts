import { feed, median, PACKET_BLOCK, PACKET_LINK, ROUND, report, stationOf, until } from "./support.js";

const DECODER = `
from __main__ import *
def decode(packet):
    Out.Sequence = packet.Sequence
    Out.Kilometres = packet.X * 0.001
    Out.send()
Packet.Decoders.append(Decoder.Decoder("Bench", decode, [Out]))
`;
const ROUNDS = 60;

const rate = await median(3, async () => {
  const station = await stationOf({
    "gseos.ini": `[Config]\nBlkFiles=p.blk\nLoad=d.py\n${PACKET_LINK}`,
    "p.blk": `${PACKET_BLOCK} Out { Sequence ,,, 16; Kilometres ,,, 32 FLOAT; }`,
    "d.py": DECODER,
  });
  const started = performance.now();
  await feed(station, ROUNDS);
  await until(() => station.catalog.require("Out").count + station.manager.buffer.lost >= ROUNDS * ROUND);
  const seconds = (performance.now() - started) / 1000;
  if (station.manager.buffer.lost > 0) throw new Error("blocks were lost");
  await station.stop();
  return (ROUNDS * ROUND) / seconds;
});
report("Python decoder, socket to derived block", rate, "blocks/s");
