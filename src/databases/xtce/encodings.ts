import { type ByteOrder, type Encoding, WIDEST_ITEM } from "../../blocks/definition.js";
import { MOST_DATA_BITS } from "../database.js";
import type { Node, Unsupported } from "./node.js";

export interface NumberEncoding extends Encoding {
  readonly form: "number";
  /** For a code that no item reads: its name, and the formula that makes a number of its bits. */
  readonly code?: { readonly name: string; readonly formula: string };
}

/** Bytes or a text. */
export interface RunEncoding {
  readonly form: "bytes" | "text";
  /** The bits of one element. */
  readonly bits: number;
  readonly order: ByteOrder;
  /** The bits that it takes up, or the element that tells them. */
  readonly size?: Node | number;
  readonly mostBits: number;
  readonly terminator?: number;
  /** The bits of a count of bytes ahead of it. */
  readonly sizeTagBits?: number;
}

/** Bits that cannot be read, but can be passed over. */
export interface OpaqueEncoding {
  readonly form: "opaque";
  readonly bits: number;
  readonly cause: Unsupported;
}

export type DataEncoding = NumberEncoding | RunEncoding | OpaqueEncoding;

const LARGEST_SIZE = 2 ** 29;

export function encodingOf(node: Node): DataEncoding {
  if (node.is("StringDataEncoding")) return textEncoding(node);
  if (node.is("BinaryDataEncoding"))
    return { form: "bytes", bits: 8, order: "big", size: node.requiredChild("SizeInBits"), mostBits: MOST_DATA_BITS };
  const isFloat = node.is("FloatDataEncoding");
  const bits = node.integer("sizeInBits", 1, LARGEST_SIZE) ?? (isFloat ? 32 : 8);
  const opaque = (what: string): OpaqueEncoding => ({ form: "opaque", bits, cause: node.unsupported(what) });
  const order = orderOf(node);
  if (!order) return opaque("this order of bits or bytes");
  const written = node.text("encoding") ?? (isFloat ? "IEEE754" : "unsigned");
  const name = written.toLowerCase().replace(/[-_]/g, "").replace("compliment", "complement");
  if (bits > WIDEST_ITEM) {
    if (isFloat) return opaque(`a float of ${bits} bits`);
    return { form: "bytes", bits: 8, order: "big", size: bits, mostBits: bits };
  }
  const plain = { form: "number", bits, order } as const;
  if (isFloat && name.startsWith("ieee754") && (bits === 32 || bits === 64)) return { ...plain, type: "float" };
  if (!isFloat && name === "unsigned") return { ...plain, type: "unsigned" };
  if (!isFloat && (name === "twoscomplement" || name === "signed")) return { ...plain, type: "signed" };
  const formula = formulaFor(name, bits);
  if (!formula) return opaque(`the encoding ${written} with ${bits} bits`);
  return { ...plain, type: "unsigned", code: { name: written, formula } };
}

function formulaFor(name: string, bits: number): string | undefined {
  const half = 2n ** BigInt(bits - 1);
  const digits = (width: number): string =>
    Array.from(
      { length: Math.ceil(bits / width) },
      (_, at) => `(Raw >> ${at * width} & 15) * ${10n ** BigInt(at)}`,
    ).join(" + ");
  if (name === "signmagnitude") return `Raw if Raw < ${half} else ${half} - Raw`;
  if (name === "onescomplement") return `Raw if Raw < ${half} else Raw - ${2n * half - 1n}`;
  if (name === "bcd") return digits(8);
  if (name === "packedbcd") return digits(4);
  if (/^mil(std)?1750a$/.test(name) && bits === 32) return "(signed32(Raw) >> 8) * 2.0 ** (signed8(Raw) - 23)";
  if (/^mil(std)?1750a$/.test(name) && bits === 48)
    return "(signed32(Raw >> 16) >> 8 << 16 | Raw & 0xFFFF) * 2.0 ** (signed8(Raw >> 16) - 39)";
  if (!name.startsWith("ieee754") || bits !== 16) return undefined;
  const finite = "(Raw & 1023 | 1024) * 2.0 ** ((Raw >> 10 & 31) - 25) if Raw & 0x7C00 else (Raw & 1023) * 2.0 ** -24";
  return `(-1 if Raw >> 15 else 1) * ((${finite}) if Raw & 0x7C00 != 0x7C00 else nan if Raw & 1023 else inf)`;
}

/** XTCE 1.1 lists the significance of each byte; 1.2 names the order, or lists it too. */
function orderOf(node: Node): ByteOrder | undefined {
  const listed = node
    .child("ByteOrderList")
    ?.all("Byte")
    .map((byte) => byte.required("byteSignificance"));
  const written = listed?.join(",") ?? node.text("byteOrder") ?? "mostSignificantByteFirst";
  const ranks = written.split(",").map(Number);
  const isBig =
    /^mostSignificantByteFirst$/i.test(written) || ranks.every((rank, at) => rank === ranks.length - 1 - at);
  const isLittle = /^leastSignificantByteFirst$/i.test(written) || ranks.every((rank, at) => rank === at);
  const bitOrder = node.choice("bitOrder", ["mostSignificantBitFirst", "leastSignificantBitFirst"]);
  if (isBig && bitOrder !== "leastSignificantBitFirst") return "big";
  return isLittle ? "little" : undefined;
}

function textEncoding(node: Node): RunEncoding {
  const charset = node.text("encoding") ?? "UTF-8";
  if (!/^(utf-?(8|16([bl]e)?)|(us-)?ascii|iso-8859-1|windows-1252)$/i.test(charset))
    throw node.unsupported(`the encoding ${charset}`);
  const isWide = charset.includes("16");
  const order =
    isWide && (/le$/i.test(charset) || (!/be$/i.test(charset) && orderOf(node) === "little")) ? "little" : "big";
  const holder = node.child("Variable") ?? node.requiredChild("SizeInBits");
  const part = (name: string): Node | undefined => holder.child(name) ?? node.child(name);
  const ending = part("TerminationChar");
  const tag = part("LeadingSize");
  // XTCE 1.2 demands a size even of a text that ends by itself, so files for Yamcs name this stand-in.
  const dynamic = holder.child("DynamicValue");
  const isStandIn = dynamic?.child("ParameterInstanceRef")?.text("parameterRef") === "_yamcs_ignore";
  if (isStandIn) dynamic?.dismiss();
  const isSized = (dynamic && !isStandIn) || holder.child("DiscreteLookupList") || holder.child("FixedValue");
  const size = holder.child("Fixed") ?? (isSized ? holder : undefined);
  if (!size && !ending && !tag) node.fail("a string needs a size, a TerminationChar or a LeadingSize");
  return {
    form: "text",
    bits: isWide ? 16 : 8,
    order,
    size,
    mostBits: holder.integer("maxSizeInBits", 1, LARGEST_SIZE) ?? MOST_DATA_BITS,
    terminator: ending && terminatorOf(ending, isWide, order),
    sizeTagBits: tag && (tag.integer("sizeInBitsOfSizeTag", 1, 32) ?? 16),
  };
}

function terminatorOf(node: Node, isWide: boolean, order: ByteOrder): number {
  const digits = node.content.replace(/^0x/i, "") || "00";
  if (!/^[\da-f]+$/i.test(digits)) node.fail("a TerminationChar is given in hexadecimal");
  if (digits.length > (isWide ? 4 : 2)) throw node.unsupported("a TerminationChar of several bytes");
  const value = Number.parseInt(digits, 16);
  return order === "little" && digits.length > 2 ? (value >> 8) | ((value & 0xff) << 8) : value;
}
