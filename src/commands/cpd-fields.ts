import { type Diagnostics, InputError } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import type { XmlElement } from "../files/xml.js";
import { Attributes, alike } from "../files/xml-attributes.js";
import { bitsOf, rawValueOf, textBytesOf } from "./argument-values.js";
import { CHECKSUM_KINDS } from "./checksums.js";
import { type Argument, type EnumValue, type Field, LONGEST_COMMAND, type ValueType } from "./command-definition.js";
import { type Exact, isBelow, parseExact } from "./exact-number.js";

const LAST_BIT = 8 * LONGEST_COMMAND;
const WIDEST_FIELD = 8192;
const TYPES = {
  UNSIGNED: "unsigned",
  SIGNED: "signed",
  FLOAT32_IEEE: "float",
  FLOAT64_IEEE: "float",
  FILENAME: "text",
  STRING: "text",
  BYTES: "text",
} as const;

type FieldReader = (attributes: Attributes, number: number, diagnostics: Diagnostics) => Field;

const READERS: Readonly<Record<string, FieldReader>> = {
  Arg: readArgument,
  Const(attributes) {
    const { type, bits } = typeOf(attributes);
    if (type === "text") attributes.fail("a Const is a number");
    attributes.text("Keyword");
    return { kind: "constant", bits, value: constantOf(attributes, "Value", type, bits) };
  },
  ZeroPad: (attributes) => ({ kind: "padding", bits: widthOf(attributes) }),
  Copy: (attributes) => ({
    kind: "copy",
    bits: widthOf(attributes),
    fromBit: attributes.integer("FromBit", 0, LAST_BIT) ?? attributes.fail("Copy needs FromBit"),
    inverted: false,
  }),
  Inv: (attributes) => ({ kind: "copy", bits: widthOf(attributes), inverted: true }),
  CmdLen: (attributes) => ({
    kind: "length",
    bits: widthOf(attributes),
    fromBit: attributes.integer("FromBit", 0, LAST_BIT) ?? 0,
    unitBits: attributes.integer("UnitBits", 1, 64) ?? 8,
    offset: attributes.integer("Offset", -LAST_BIT, LAST_BIT) ?? 0,
  }),
  Checksum: readChecksum,
};

/** `number` counts the command's arguments, to name one that has no keyword. */
export function readField(element: XmlElement, number: number, diagnostics: Diagnostics): Field {
  const attributes: Attributes = new Attributes(element);
  const names = Object.keys(READERS);
  const read = READERS[names.find((name) => alike(name, element.name)) ?? ""];
  if (!read) attributes.fail(`a command has no field of the kind ${element.name}${didYouMean(element.name, names)}`);
  try {
    const field = { ...read(attributes, number, diagnostics), startBit: attributes.integer("StartBit", 0, LAST_BIT) };
    const isLittle = attributes.choice("ByteOrder", ["MOT", "INTEL"]) === "INTEL";
    if (isLittle && (field.bits % 8 !== 0 || (field.kind === "argument" && field.type === "text")))
      attributes.fail("ByteOrder is for numbers of whole bytes");
    attributes.text("Description");
    // A guess at a checksum or a length would go to the hardware.
    if (field.kind === "checksum" || field.kind === "length") attributes.refuseUnknown();
    attributes.reportUnknown(diagnostics);
    return isLittle ? { ...field, order: "little" } : field;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, error.place ?? element.place) : error;
  }
}

/** Files write a negative constant without saying that it is signed. */
export function constantOf(attributes: Attributes, name: string, type: ValueType, bits: number): bigint {
  const value = exact(attributes, name) ?? attributes.fail(`${attributes.element.name} needs ${name}`);
  return bitsOf(name, { type: type === "unsigned" && value.numerator < 0n ? "signed" : type, bits }, value);
}

function exact(attributes: Attributes, name: string): Exact | undefined {
  return attributes.parse(name, "a number", parseExact);
}

function widthOf(attributes: Attributes, usual = 16): number {
  return attributes.integer("NumBits", 1, WIDEST_FIELD) ?? usual;
}

type Form = Pick<Argument, "type" | "bits" | "isHex" | "sizeBits" | "terminator" | "mostBits">;

function typeOf(attributes: Attributes): Form {
  const name = attributes.choice("Type", Object.keys(TYPES) as (keyof typeof TYPES)[]) ?? "UNSIGNED";
  const type = TYPES[name];
  if (type === "text") {
    const bits = attributes.integer("NumBits", 0, LAST_BIT) ?? 0;
    const sizeBits = attributes.integer("SizeBits", 8, 32);
    const mostBits = attributes.integer("MaxBits", 8, 2 ** 32);
    if ([bits, sizeBits, mostBits].some((size = 0) => size % 8 !== 0)) attributes.fail("text takes whole bytes");
    const terminator = attributes.integer("Terminator", 0, 255);
    return { type, bits, isHex: name === "BYTES" || undefined, sizeBits, terminator, mostBits };
  }
  if (type !== "float") return { type, bits: widthOf(attributes) };
  const bits = name === "FLOAT32_IEEE" ? 32 : 64;
  return widthOf(attributes, bits) === bits ? { type, bits } : attributes.fail(`${name} has ${bits} bits`);
}

function readArgument(attributes: Attributes, number: number, diagnostics: Diagnostics): Argument {
  const { children, place } = attributes.element;
  const argument: Argument = {
    kind: "argument",
    name: attributes.text("Keyword") ?? `Arg${number}`,
    description: attributes.text("Description"),
    ...typeOf(attributes),
    enums: children.map((child) => readEnum(child, diagnostics)),
    default: attributes.text("Default"),
    low: exact(attributes, "DataRangeLow"),
    high: exact(attributes, "DataRangeHigh"),
    scale: exact(attributes, "ScaleFactor"),
    offset: exact(attributes, "Offset"),
  };
  const { low, high, scale, type, enums } = argument;
  if (low && high && isBelow(high, low)) attributes.fail("DataRangeLow is above DataRangeHigh");
  if (scale?.numerator === 0n) attributes.fail("ScaleFactor cannot be 0");
  // These are refused again when they are used, so the rest of the command can stay.
  for (const value of [...enums.map(({ name }) => name), ...(argument.default ? [argument.default] : [])]) {
    try {
      if (type === "text") textBytesOf(argument, value);
      else rawValueOf(argument, value, true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.warning(place, `${value} cannot be sent: ${error.message}`);
    }
  }
  return argument;
}

function readEnum(element: XmlElement, diagnostics: Diagnostics): EnumValue {
  const attributes = new Attributes(element);
  if (!alike(element.name, "Enum")) attributes.fail(`an Arg holds only Enum elements, not ${element.name}`);
  const entry = {
    name: attributes.required("Name"),
    value: exact(attributes, "Value") ?? attributes.fail("Enum needs Value"),
    description: attributes.text("Description"),
  };
  attributes.reportUnknown(diagnostics);
  return entry;
}

function readChecksum(attributes: Attributes): Field {
  const algorithm =
    attributes.choice("Algorithm", CHECKSUM_KINDS) ??
    attributes.fail(`Checksum needs Algorithm: ${CHECKSUM_KINDS.join(", ")}`);
  const crcBits = algorithm === "CRC32" ? 32 : algorithm === "CRC16" ? 16 : undefined;
  const bits = widthOf(attributes, crcBits);
  const fromBit = attributes.integer("FromBit", 0, LAST_BIT) ?? 0;
  if (crcBits && bits !== crcBits) attributes.fail(`${algorithm} has ${crcBits} bits`);
  if (bits % 8 !== 0 || fromBit % 8 !== 0) attributes.fail("a checksum's NumBits and FromBit are multiples of 8");
  const toEnd = attributes.flag("ToEnd") ?? false;
  return { kind: "checksum", algorithm, bits, fromBit, toEnd, seed: attributes.integer("Seed", 0, 2 ** 32 - 1) };
}
