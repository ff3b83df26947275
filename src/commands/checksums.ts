import { crc32 } from "node:zlib";
import { crc16 } from "../blocks/crc16.js";

export const CHECKSUM_KINDS = ["XOR", "SUM", "CRC16", "CRC32"] as const;
export type ChecksumKind = (typeof CHECKSUM_KINDS)[number];

/** XOR and SUM work on big-endian words as wide as the result; a last part word is filled with zeros. */
export function checksumOf(kind: ChecksumKind, bytes: Uint8Array, bits: number, seed: number | undefined): bigint {
  if (kind === "CRC16") return BigInt(crc16(bytes, seed));
  if (kind === "CRC32") return BigInt(crc32(bytes, seed));
  const width = bits / 8;
  let result = BigInt(seed ?? 0);
  for (let start = 0; start < bytes.length; start += width) {
    let word = 0n;
    for (let index = start; index < start + width; index++) word = (word << 8n) | BigInt(bytes[index] ?? 0);
    result = kind === "XOR" ? result ^ word : result + word;
  }
  return BigInt.asUintN(bits, result);
}
