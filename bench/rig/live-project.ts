import type { ScreenObject } from "../../src/screens/screen.js";
import { screenFiles } from "./browser.js";
import { PACKET_BLOCK, PACKET_LINK } from "./packets.js";

export const FLOAT_ITEMS = ["X", "Y", "Z", "Vx", "Vy", "Vz", "Q1", "Q2", "Q3", "Q4"].map((name) => `Packet.${name}`);

const DECODER = `
from __main__ import *
def decode(packet):
    Out.Sequence = packet.Sequence
    Out.Kilometres = packet.X * 0.001
    Out.send()
Packet.Decoders.append(Decoder.Decoder("Bench", decode, [Out]))
`;

/** Limits on ten items, three of them converted; a compressed recording; a screen with those values and a plot. */
export function liveProject({ withPython = false, ini = "" } = {}): Record<string, string> {
  const values = FLOAT_ITEMS.map(
    (item, row): ScreenObject => ({ type: "data", rect: [8, 8 + 24 * row, 120, 20], source: { item }, style: "float" }),
  );
  return {
    "gseos.ini": [
      `[Config]\nBlkFiles = p.blk\nLoad = p.qlf p.alarm p.cpd s.dt ${withPython ? "d.py" : ""}`,
      `[Recorder]\nAutoStart = Yes\nRecord = Packet\n[Limits]\n${FLOAT_ITEMS.map((item) => `${item} = Orbit`).join("\n")}`,
      PACKET_LINK + ini,
    ].join("\n"),
    "p.blk": `${PACKET_BLOCK} Out { Sequence ,,, 16; Kilometres ,,, 32 FLOAT; }`,
    "p.qlf": FLOAT_ITEMS.slice(0, 3)
      .map((item) => `EU(Raw="${item}") := Raw / 1000`)
      .join("\n"),
    "p.alarm": "Alarm Orbit, -9e6, -8e6, 8e6, 9e6",
    "p.cpd": '<GSEOS><Cmd Mnemonic="PING" Opcode="0x1001C0000001" NumBits="48"><Arg NumBits="16"/></Cmd></GSEOS>',
    "d.py": DECODER,
    ...screenFiles([...values, { type: "data", rect: [140, 8, 600, 240], source: { item: "Packet.Vx" }, style: "yt" }]),
  };
}
