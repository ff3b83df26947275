/** TERN's packets, laid out by hand as flight software would, with no use of the ground's definitions. */

import type { Instrument, Ion } from "./instrument.js";

export const APIDS = { Housekeeping: 0x100, Events: 0x101, Rates: 0x102, Echo: 0x103 } as const;
export const MOST_EVENTS = 128;
/** A telecommand: a primary header, an opcode, a 16-bit argument and the XOR of all bytes before it. */
export const COMMAND_LENGTH = 10;

const SECONDS_FROM_1958_TO_1970 = 378_691_200;

export class Packetizer {
  private readonly counts = new Map<number, number>();

  /** A space packet whose secondary header is the time: seconds since 1958, and 65,536ths. */
  packet(apid: number, data: Buffer): Buffer {
    const count = this.counts.get(apid) ?? 0;
    this.counts.set(apid, (count + 1) % 0x4000);
    const seconds = Date.now() / 1000 + SECONDS_FROM_1958_TO_1970;
    const header = Buffer.alloc(12);
    header.writeUInt16BE(0x0800 | apid, 0);
    header.writeUInt16BE(0xc000 | count, 2);
    header.writeUInt16BE(6 + data.length - 1, 4);
    header.writeUInt32BE(Math.floor(seconds), 6);
    header.writeUInt16BE(Math.floor((seconds % 1) * 0x10000), 10);
    return Buffer.concat([header, data]);
  }
}

export function housekeeping(instrument: Instrument): Buffer {
  const { mode, heaterOn, volts, fault, celsius } = instrument;
  const counts = (value: number, fullScale: number): number =>
    Math.max(0, Math.min(4095, Math.round((value / fullScale) * 4096)));
  const data = Buffer.alloc(24);
  data.writeUInt8((mode << 6) | (Number(volts > 0) << 5) | (Number(heaterOn) << 4) | fault, 0);
  data.writeUInt16BE(instrument.accepted & 0xffff, 1);
  data.writeUInt8(instrument.rejected & 0xff, 3);
  data.writeUIntBE((counts(instrument.busVolts, 40) << 12) | counts(instrument.busAmps, 1), 4, 3);
  data.writeUIntBE(
    (counts(volts + instrument.noise(volts / 1500), 4096) << 12) | counts(instrument.microamps, 200),
    7,
    3,
  );
  data.writeUInt16BE(instrument.targetVolts, 10);
  data.writeInt16BE(Math.round((celsius + instrument.noise(0.03)) * 100), 12);
  data.writeInt16BE(Math.round((celsius / 2 + 15 + volts / 600 + instrument.noise(0.03)) * 100), 14);
  data.writeFloatBE(instrument.flux * 10, 16);
  data.writeUInt32BE(Math.floor(instrument.seconds), 20);
  return data;
}

/** A count, then three bytes for each ion: ten bits of energy, ten of flight time, four of sector. */
export function events(ions: readonly Ion[]): Buffer {
  const data = Buffer.alloc(2 + 3 * ions.length);
  data.writeUInt16BE(ions.length);
  for (const [index, { energy, timeOfFlight, sector }] of ions.entries()) {
    data.writeUIntBE((energy << 14) | (timeOfFlight << 4) | sector, 2 + 3 * index, 3);
  }
  return data;
}

export function rates(ions: readonly Ion[]): Buffer {
  const data = Buffer.alloc(32);
  for (const { sector } of ions) data.writeUInt16BE(data.readUInt16BE(2 * sector) + 1, 2 * sector);
  return data;
}

export function echo(opcode: number, argument: number, result: number): Buffer {
  return Buffer.of(opcode, result, argument >> 8, argument & 0xff);
}
