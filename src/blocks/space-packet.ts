/** The primary header of a CCSDS space packet (CCSDS 133.0-B). */

export const HEADER_LENGTH = 6;
export const LONGEST_PACKET = HEADER_LENGTH + 65_536;
export const IDLE_APID = 0x7ff;
export const SEQUENCE_MODULUS = 0x4000;

export function versionAt(view: DataView, at: number): number {
  return view.getUint8(at) >> 5;
}

export function apidAt(view: DataView, at: number): number {
  return view.getUint16(at) & 0x7ff;
}

export function sequenceCountAt(view: DataView, at: number): number {
  return view.getUint16(at + 2) % SEQUENCE_MODULUS;
}

/** The whole packet's length; the header's field holds that of the data, less one. */
export function packetLengthAt(view: DataView, at: number): number {
  return view.getUint16(at + 4) + HEADER_LENGTH + 1;
}
