import { escapeMarkup } from "../files/xml.js";
import type { Argument, CommandDefinition, Field } from "./command-definition.js";

type Values = Readonly<Record<string, string | number | undefined>>;

function tag(name: string, values: Values, close = "/"): string {
  const attributes = Object.entries(values).map(([key, value]) =>
    value === undefined || value === "" ? "" : ` ${key}="${escapeMarkup(String(value).replace(/\s+/g, " "))}"`,
  );
  return `<${name}${attributes.join("")}${close}>`;
}

/** The lines of a command in a `.cpd` file. It may have constants, arguments and lengths. */
export function commandLines({ mnemonic, channel, critical, description, fields }: CommandDefinition): string[] {
  const own = { Mnemonic: mnemonic, Channel: channel, Critical: critical ? "Y" : undefined, Description: description };
  return [tag("Cmd", own, ""), ...fields.flatMap(fieldLines).map((line) => `  ${line}`), "</Cmd>"];
}

function fieldLines(field: Field): string[] {
  const placed = { NumBits: field.bits, StartBit: field.startBit, ByteOrder: field.order && "INTEL" };
  if (field.kind === "constant")
    return [tag("Const", { Value: `0x${field.value.toString(16).toUpperCase()}`, ...placed })];
  if (field.kind === "length")
    return [tag("CmdLen", { ...placed, FromBit: field.fromBit, UnitBits: field.unitBits, Offset: field.offset })];
  if (field.kind !== "argument") throw new TypeError(`a field of the kind ${field.kind} cannot be written`);
  const values = {
    Keyword: field.name,
    Type: typeOf(field),
    ...placed,
    SizeBits: field.sizeBits,
    Terminator: field.terminator,
    MaxBits: field.mostBits,
    Default: field.default,
    DataRangeLow: field.low?.text,
    DataRangeHigh: field.high?.text,
    ScaleFactor: field.scale?.text,
    Offset: field.offset?.text,
    Description: field.description,
  };
  const enums = field.enums.map(({ name, value }) => `  ${tag("Enum", { Name: name, Value: value.text })}`);
  return enums.length === 0 ? [tag("Arg", values)] : [tag("Arg", values, ""), ...enums, "</Arg>"];
}

function typeOf({ type, bits, isHex }: Argument): string {
  if (type === "text") return isHex ? "BYTES" : "STRING";
  return type === "float" ? `FLOAT${bits}_IEEE` : type.toUpperCase();
}
