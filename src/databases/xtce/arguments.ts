import type { Argument } from "../../commands/command-definition.js";
import { type Exact, parseExact } from "../../commands/exact-number.js";
import { legalName } from "../names.js";
import { endsOf } from "./alarm-ranges.js";
import { amountOf, type Scope } from "./criteria.js";
import type { DataType, Reading } from "./data-types.js";
import type { NumberEncoding, RunEncoding } from "./encodings.js";
import type { Node } from "./node.js";
import { dimensionsIn, lengthOf } from "./values.js";

/** A command is sent with no telemetry at hand. */
const NO_PARAMETERS: Scope = (reference) => {
  throw reference.unsupported("a size or a place that varies");
};

export function fixedAmount(holder: Node): number {
  const amount = amountOf(holder, NO_PARAMETERS);
  if (typeof amount === "number") return amount;
  throw holder.unsupported("a size or a place that varies");
}

const MOST_PARTS = 4096;

interface Part {
  readonly argument: Argument;
  readonly type: DataType;
}

/** One for each plain value that a type holds: an aggregate's members and an array's elements are arguments of their own. */
export function argumentsOf(
  name: string,
  type: DataType,
  given: Pick<Argument, "default" | "description">,
  reading: Reading,
): Part[] {
  const found: Part[] = [];
  const add = (name: string, type: DataType, own: typeof given, depth: number): void => {
    if (depth > 50 || found.length > MOST_PARTS) throw type.node.unsupported(`an argument of over ${MOST_PARTS} parts`);
    if (type.family === "aggregate") {
      for (const { node, type: inner } of type.members)
        add(
          `${name}_${node.name}`,
          inner,
          { default: node.text("initialValue"), description: node.description },
          depth + 1,
        );
    } else if (type.family === "array") {
      const list = type.child("DimensionList");
      const lengths = list && dimensionsIn(list).map((dimension) => lengthOf(dimension, NO_PARAMETERS));
      const count = lengths?.reduce<number>((product, length) => product * Number(length), 1) ?? NaN;
      if (!(count <= MOST_PARTS)) throw type.node.unsupported("an array argument of this size");
      for (let index = 0; index < count; index++) add(`${name}_${index}`, type.elementType, {}, depth + 1);
    } else {
      found.push({ argument: argumentOf(legalName(name), type, own, reading), type });
    }
  };
  add(name, type, given, 0);
  return found;
}

function argumentOf(
  name: string,
  type: DataType,
  own: Pick<Argument, "default" | "description">,
  reading: Reading,
): Argument {
  const { encoding, unit } = type;
  const transform = type.encodingNode?.child("ToBinaryTransformAlgorithm");
  if (transform) throw transform.unsupported();
  if (encoding.form === "opaque") throw encoding.cause;
  const description = [own.description ?? type.node.description, unit && `[${unit}]`].filter(Boolean).join(" ");
  const argument: Argument = {
    kind: "argument",
    name,
    description: description || undefined,
    ...(encoding.form === "number" ? numberOf(encoding, type, reading) : runOf(encoding, type)),
  };
  const initial = own.default ?? type.text("initialValue");
  return { ...argument, default: initial && valueFor(argument, type, initial) };
}

/** A value as XTCE writes it, in the form that the argument takes. */
export function valueFor({ isHex }: Argument, type: DataType, written: string): string {
  if (isHex) return `0x${written.replace(/^0x/i, "")}`;
  return type.labelled(written)[0]?.text ?? written;
}

type Form = Omit<Argument, "kind" | "name">;

function exact(value: number | bigint | undefined): Exact | undefined {
  return value === undefined ? undefined : parseExact(String(value));
}

function numberOf(
  { bits, order, type: valueType, code }: NumberEncoding,
  type: DataType,
  { diagnostics }: Reading,
): Form {
  const { node, calibrator, contextCalibrators } = type;
  if (code) throw node.unsupported(`an argument in ${code.name}`);
  if (order === "little" && bits % 8 !== 0)
    throw node.unsupported("a little-endian argument that fills no whole bytes");
  const [offset = 0, scale = 0, ...higher] = calibrator ? (calibrator.coefficients ?? []) : [0, 1];
  if (contextCalibrators || scale === 0 || higher.some(Boolean))
    throw node.unsupported("an argument's calibrator that is not linear");
  const isScaled = scale !== 1 || offset !== 0;
  if (isScaled && type.child("Encoding")) throw node.unsupported("a time argument with a scale or an offset");
  if (isScaled)
    diagnostics.warning(
      node.place,
      `the calibrator of ${node.name} is taken to lead from the value entered to the value sent; tools differ in this`,
    );
  const set = type.child("ValidRangeSet");
  const [range = type.child("ValidRange"), another] = set?.all("ValidRange") ?? [];
  if (another) throw another.unsupported("a second ValidRange");
  if (isScaled && (set ?? range)?.flag("validRangeAppliesToCalibrated") === false)
    throw (set ?? node).unsupported("a ValidRange of raw values");
  const ends = range && endsOf(range, valueType !== "float" && !isScaled);
  const end = (attribute: string, near: number | undefined): Exact | undefined =>
    parseExact(range?.text(attribute) ?? "") ?? exact(near);
  return {
    type: valueType,
    bits,
    order: order === "little" && bits > 8 ? order : undefined,
    enums: type.labels
      .filter(({ low }) => type.family !== "boolean" || low >= 0)
      .flatMap(({ text, low }) => {
        const value = exact(low);
        return value ? { name: text, value } : [];
      }),
    low: end("minInclusive", ends?.low),
    high: end("maxInclusive", ends?.high),
    scale: scale === 1 ? undefined : exact(scale),
    offset: offset === 0 ? undefined : exact(offset),
  };
}

function runOf({ form, bits, size, mostBits, terminator, sizeTagBits }: RunEncoding, { node, family }: DataType): Form {
  const width = typeof size === "object" ? fixedAmount(size) : (size ?? 0);
  if (form === "text" && (bits !== 8 || family !== "string")) throw node.unsupported("this kind of text in a command");
  if (width % 8 !== 0 || (sizeTagBits ?? 0) % 8 !== 0)
    throw node.unsupported("an argument of this kind that fills no whole bytes");
  if (form === "bytes") return { type: "text", bits: width, enums: [], isHex: true };
  return {
    type: "text",
    bits: width,
    enums: [],
    terminator,
    sizeBits: sizeTagBits,
    mostBits: width ? undefined : mostBits,
  };
}
