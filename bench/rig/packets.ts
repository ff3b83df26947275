export const PACKET_BYTES = 71;

/** A 71-byte space packet, laid out like a spacecraft's position and attitude report. */
export const PACKET_BLOCK = `Packet {
  Version ,,, 3; Type ,,, 1; Secondary ,,, 1; Apid ,,, 11; Flags ,,, 2; Sequence ,,, 14; Length ,,, 16;
  Day ,,, 16; Millisecond ,,, 32; Microsecond ,,, 16; Craft ,,, 8;
  Day1 ,,, 16; Millisecond1 ,,, 32; Microsecond1 ,,, 16;
  X ,,, 32 FLOAT; Y ,,, 32 FLOAT; Z ,,, 32 FLOAT; Vx ,,, 32 FLOAT; Vy ,,, 32 FLOAT; Vz ,,, 32 FLOAT;
  Day2 ,,, 16; Millisecond2 ,,, 32; Microsecond2 ,,, 16;
  Q1 ,,, 32 FLOAT; Q2 ,,, 32 FLOAT; Q3 ,,, 32 FLOAT; Q4 ,,, 32 FLOAT;
}`;

export const PACKET_LINK = "[System]\nNet=Enable\n[Net]\nIn=Server\n[In]\nPort=0\nFraming=CCSDS\n[Routes]\n11=Packet\n";

/** One whole round of the sequence count, so that the stream can be repeated without a gap. */
export const ROUND = 16_384;

export function packetRound(): Buffer {
  const stream = Buffer.alloc(ROUND * PACKET_BYTES);
  for (let index = 0; index < ROUND; index++) {
    const packet = stream.subarray(index * PACKET_BYTES);
    packet.writeUInt16BE(0x0800 | 11);
    packet.writeUInt16BE(0xc000 | index, 2);
    packet.writeUInt16BE(PACKET_BYTES - 7, 4);
    packet.writeUInt32BE(index * 1000, 8);
    for (const [part, at] of [23, 27, 31, 35, 39, 43, 55, 59, 63, 67].entries())
      packet.writeFloatBE(7e6 * Math.sin(index / 900 + part), at);
  }
  return stream;
}
