import type { Value } from "../../blocks/definition.js";
import type { Diagnostics } from "../../files/diagnostics.js";
import { narrowed } from "../../formulas/operands.js";
import { type Calibrator, calibratorOf, polynomial } from "./calibrators.js";
import { type DataEncoding, encodingOf } from "./encodings.js";
import type { Node } from "./node.js";
import { lineageOf, type References } from "./space-system.js";

/** What every part of the reader needs. */
export interface Reading {
  readonly references: References;
  readonly diagnostics: Diagnostics;
  /** What is left for the whole file. Containers that hold each other can multiply without end. */
  readonly budget: { entries: number };
}

export interface Label {
  readonly text: string;
  readonly low: Value;
  readonly high: Value;
}

const ENCODING_KIND = /^(integer|float|string|binary)dataencoding$/;

/** The type of a parameter or of an argument, with what it inherits. Its parts are read when asked for. */
export class DataType {
  private static readonly known = new WeakMap<Node, DataType>();
  private readonly lineage: readonly Node[];
  private knownEncoding: DataEncoding | undefined;

  private constructor(
    readonly node: Node,
    private readonly references: References,
  ) {
    this.lineage = lineageOf(node, (type) =>
      type.text("baseType") ? typeNode(type, "baseType", references) : undefined,
    ).reverse();
  }

  /** The type that an attribute names. */
  static of(from: Node, attribute: string, references: References): DataType {
    const node = typeNode(from, attribute, references);
    const type = DataType.known.get(node) ?? new DataType(node, references);
    DataType.known.set(node, type);
    return type;
  }

  /** Such as `integer` or `absolutetime`. */
  get family(): string {
    return this.node.kind.replace(/(parameter|argument|agument|data)type$/, "");
  }

  child(name: string): Node | undefined {
    return this.lineage.map((type) => type.child(name)).find(Boolean);
  }

  text(attribute: string): string | undefined {
    return this.lineage.map((type) => type.text(attribute)).find(Boolean);
  }

  get elementType(): DataType {
    return DataType.of(this.node, "arrayTypeRef", this.references);
  }

  get members(): { readonly node: Node; readonly type: DataType }[] {
    const members = this.child("MemberList")?.all("Member") ?? [];
    return members.map((node) => ({ node, type: DataType.of(node, "typeRef", this.references) }));
  }

  /** A time has its encoding one level down. */
  get encodingNode(): Node | undefined {
    for (const type of this.lineage) {
      const found = (type.child("Encoding") ?? type).children.find(({ kind }) => ENCODING_KIND.test(kind));
      if (found) return found.read();
    }
    return undefined;
  }

  get encoding(): DataEncoding {
    if (this.knownEncoding) return this.knownEncoding;
    const node = this.encodingNode;
    if (!node) throw this.node.unsupported(`a type with no encoding, as ${this.node.name} is,`);
    this.knownEncoding = encodingOf(node);
    return this.knownEncoding;
  }

  get unit(): string | undefined {
    const units = (this.child("UnitSet")?.all("Unit") ?? []).filter(
      (unit) => unit.content && !/^raw$/i.test(unit.text("form") ?? ""),
    );
    const written = units.map((unit) => {
      const [factor, power] = [unit.text("factor") ?? "1", unit.text("power") ?? "1"];
      return `${Number(factor) === 1 ? "" : `${factor} `}${unit.content}${Number(power) === 1 ? "" : `^${power}`}`;
    });
    return written.join(" ") || this.timeUnit;
  }

  private get timeUnit(): string | undefined {
    if (!this.family.endsWith("time")) return undefined;
    const reference = this.child("ReferenceTime");
    const origin = reference?.child("Epoch")?.content ?? reference?.child("OffsetFrom")?.text("parameterRef");
    return `${this.child("Encoding")?.text("units") ?? "seconds"}${origin ? ` since ${origin}` : ""}`;
  }

  /** A time's scale and offset apply after its calibrator. */
  get calibrator(): Calibrator | undefined {
    const holder = this.encodingNode?.child("DefaultCalibrator") ?? this.child("DefaultCalibrator");
    const inner = holder && calibratorOf(holder);
    const time = this.child("Encoding");
    const [offset, scale] = [time?.number("offset") ?? 0, time?.number("scale") ?? 1];
    if (offset === 0 && scale === 1) return inner;
    const scaling = polynomial([offset, scale]);
    return inner ? { formula: (raw) => scaling.formula(inner.formula(raw)) } : scaling;
  }

  get contextCalibrators(): Node | undefined {
    return this.encodingNode?.child("ContextCalibratorList") ?? this.child("ContextCalibratorList");
  }

  get labels(): Label[] {
    if (this.family === "boolean") {
      const { bits, type } = { bits: 1, type: "unsigned", ...(this.encodingNode && this.encoding) };
      const one = this.text("oneStringValue") ?? "True";
      const highest = narrowed(2n ** BigInt(Math.min(bits, 64) - (type === "signed" ? 1 : 0)) - 1n);
      return [
        { text: this.text("zeroStringValue") ?? "False", low: 0, high: 0 },
        { text: one, low: 1, high: highest || 1 },
        ...(type === "signed" ? [{ text: one, low: narrowed(-BigInt(highest) - 1n), high: -1 }] : []),
      ];
    }
    return (this.child("EnumerationList")?.all("Enumeration") ?? []).map((entry) => {
      const low = entry.parse("value", "a number", exactValue) ?? entry.fail("Enumeration needs value");
      return { text: entry.text("label") ?? "", low, high: entry.parse("maxValue", "a number", exactValue) ?? low };
    });
  }

  /** The values of a label. Booleans also answer to true and false. */
  labelled(text: string): Label[] {
    const { labels } = this;
    const exact = labels.filter((label) => label.text === text);
    if (exact.length > 0 || this.family !== "boolean") return exact;
    const [zero, ...ones] = labels;
    const means = (word: string, label?: Label): boolean =>
      [word, label?.text.toLowerCase()].includes(text.toLowerCase());
    return means("true", ones[0]) ? ones : zero && means("false", zero) ? [zero] : [];
  }
}

/** Arguments' types are often defined among those of parameters, and the other way round. */
function typeNode(from: Node, attribute: string, references: References): Node {
  let isOfArgument = false;
  for (let node: Node | undefined = from; node; node = node.parent)
    isOfArgument ||= node.is("ArgumentTypeSet") || node.is("Argument");
  const [own, other] = isOfArgument
    ? (["argument type", "parameter type"] as const)
    : (["parameter type", "argument type"] as const);
  const reference = from.required(attribute);
  return (
    references.find(own, from, reference) ??
    references.find(other, from, reference) ??
    references.require(own, from, attribute)
  );
}

/** A number with all its digits. */
export function exactValue(text: string): Value | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]{1,32}|0b[01]{1,64}|0o[0-7]{1,32}|\d{1,40})$/i.exec(text) ?? [];
  if (digits) return narrowed(BigInt(digits) * (sign === "-" ? -1n : 1n));
  return text !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}
