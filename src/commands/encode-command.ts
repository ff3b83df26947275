import { InputError } from "../files/diagnostics.js";
import { rawValueOf, textBytesOf } from "./argument-values.js";
import { checksumOf } from "./checksums.js";
import { type CommandDefinition, type Field, LONGEST_COMMAND } from "./command-definition.js";

interface PlacedField {
  readonly field: Field;
  readonly start: number;
  readonly bits: number;
}

/** Where each field lies. `textBits` gives the width of a text that has none of its own. */
export function placeFields(fields: readonly Field[], textBits: (field: Field) => number): PlacedField[] {
  let next = 0;
  return fields.map((field) => {
    const start = field.startBit ?? next;
    const bits =
      field.kind === "padding" ? (field.bits - (start % field.bits)) % field.bits : field.bits || textBits(field);
    next = start + bits;
    return { field, start, bits };
  });
}

/** The bytes of a command, given a value for each of its arguments. Throws when one is missing or wrong. */
export function encodeCommand(
  command: CommandDefinition,
  values: readonly (string | undefined)[],
  checkRange = true,
): Uint8Array {
  const missing = command.arguments.filter((_, index) => values[index] === undefined);
  if (missing.length > 0)
    throw new InputError(`${command.mnemonic} needs ${missing.map(({ name }) => name).join(", ")}`);
  try {
    const given = new Map<Field, string>(command.arguments.map((argument, index) => [argument, values[index] ?? ""]));
    return assemble(command.fields, given, checkRange);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${command.mnemonic}: ${error.message}`) : error;
  }
}

function assemble(fields: readonly Field[], given: ReadonlyMap<Field, string>, checkRange: boolean): Uint8Array {
  const placed = placeFields(fields, (field) =>
    field.kind === "argument" ? 8 * textBytesOf(field, given.get(field) ?? "").length : 0,
  );
  const size = Math.ceil(placed.reduce((end, { start, bits }) => Math.max(end, start + bits), 0) / 8);
  if (size > LONGEST_COMMAND) throw new InputError(`it would be longer than ${LONGEST_COMMAND} bytes`);
  const bytes = new Uint8Array(size);
  for (const { field, start, bits } of placed.toSorted((a, b) => stageOf(a.field) - stageOf(b.field))) {
    if (field.kind === "argument" && field.type === "text") {
      for (const [index, byte] of textBytesOf(field, given.get(field) ?? "").entries())
        writeBits(bytes, start + 8 * index, 8, BigInt(byte));
    } else if (field.kind === "argument") {
      writeBits(bytes, start, bits, inOrder(field, rawValueOf(field, given.get(field) ?? "", checkRange)));
    } else if (field.kind !== "padding") {
      writeBits(bytes, start, bits, inOrder(field, computed(field, start, bytes)));
    }
  }
  return bytes;
}

function inOrder({ order, bits }: Field, value: bigint): bigint {
  if (!order) return value;
  let swapped = 0n;
  for (let shift = 0n; shift < bits; shift += 8n) swapped = (swapped << 8n) | ((value >> shift) & 0xffn);
  return swapped;
}

/** Fields that depend on others are filled in after them. */
function stageOf(field: Field): number {
  if (field.kind === "checksum") return field.toEnd ? 2 : 1;
  return field.kind === "copy" ? 1 : 0;
}

function computed(field: Exclude<Field, { kind: "argument" | "padding" }>, start: number, bytes: Uint8Array): bigint {
  switch (field.kind) {
    case "constant":
      return field.value;
    case "copy": {
      const original = readBits(bytes, field.fromBit ?? start - field.bits, field.bits);
      return field.inverted ? ~original : original;
    }
    case "length": {
      const length = Math.ceil((bytes.length * 8 - field.fromBit) / field.unitBits) + field.offset;
      if (length < 0 || length >= 2 ** field.bits) throw new InputError(`CmdLen cannot hold a length of ${length}`);
      return BigInt(length);
    }
    case "checksum": {
      const covered = bytes.subarray(field.fromBit / 8, field.toEnd ? bytes.length : Math.ceil(start / 8));
      return checksumOf(field.algorithm, covered, field.bits, field.seed);
    }
  }
}

function writeBits(bytes: Uint8Array, start: number, bits: number, value: bigint): void {
  for (const [index, digit] of [...BigInt.asUintN(bits, value).toString(2).padStart(bits, "0")].entries()) {
    const byte = (start + index) >> 3;
    const mask = 0x80 >> ((start + index) & 7);
    bytes[byte] = digit === "1" ? (bytes[byte] ?? 0) | mask : (bytes[byte] ?? 0) & ~mask;
  }
}

function readBits(bytes: Uint8Array, start: number, bits: number): bigint {
  const digits = Array.from(
    { length: bits },
    (_, index) => ((bytes[(start + index) >> 3] ?? 0) >> (7 - ((start + index) & 7))) & 1,
  );
  return BigInt(`0b${digits.join("")}`);
}
