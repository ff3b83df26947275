import type { Cursor } from "../../blocks/definition.js";
import { ARRIVED_SIZE, evaluate, namesIn, parseRule } from "../../blocks/rule.js";
import { amountOf, type Operand, plus, ruleOfAmount, ruleOfMatch, type Scope } from "./criteria.js";
import { DataType, exactValue, type Reading } from "./data-types.js";
import { Layout } from "./layout.js";
import { type Node, Unsupported } from "./node.js";
import type { ParameterPath } from "./space-system.js";
import { type Laying, layValue } from "./values.js";

/** A condition or a size names a parameter that the packet does not hold. */
export class NotInPacket extends Unsupported {}

export function keyOf({ parameter: { place }, members }: ParameterPath): string {
  return [`${place.file}:${place.line}:${place.column}`, ...members].join("/");
}

/** Turns the entries of containers into the items of one block. */
export class EntryWalker implements Laying {
  readonly references;
  readonly diagnostics;
  readonly layout: Layout;
  private readonly open: Node[] = [];
  /** Where the cursor was when an entry was placed from the end. */
  private aheadOfTrailer: Cursor | undefined;

  constructor(
    private readonly top: Node,
    { references, diagnostics, budget }: Reading,
  ) {
    this.references = references;
    this.diagnostics = diagnostics;
    this.layout = new Layout(top.place, budget);
  }

  scope =
    (within: readonly string[] = []): Scope =>
    (reference) => {
      const written = reference.required("parameterRef").replaceAll(".", "/");
      const member = within.map((key) => this.layout.latest(`${key}/${written}`)).find(Boolean);
      const path = member ? undefined : this.references.parameter(reference);
      const item = path ? this.layout.latest(keyOf(path)) : member;
      if (!item?.source) return this.constantOf(reference, path);
      if (item.isArray) throw reference.unsupported(`a condition or size by ${item.name}, which is no single number,`);
      return { text: item.name, type: item.source.type };
    };

  /** Throws at an entry that is not supported, and leaves the layout as it was ahead of that one. */
  layContainer(container: Node, origin: Cursor = { position: 0 }): void {
    if (this.open.includes(container)) container.fail(`${container.name} holds itself`);
    if (this.open.length > 100) container.fail("containers nest over 100 deep");
    this.open.push(container);
    for (const entry of container.child("EntryList")?.all() ?? []) {
      const undo = this.layout.mark();
      try {
        this.layEntry(entry, origin);
      } catch (error) {
        undo();
        throw error;
      }
    }
    this.open.pop();
    if (this.aheadOfTrailer && this.open.length === 0 && container !== this.top) {
      // What inherits from a container with a trailer lies between its head and that trailer.
      this.layout.moveTo(this.aheadOfTrailer);
      this.aheadOfTrailer = undefined;
    }
    const size = container.child("BinaryEncoding")?.child("SizeInBits");
    const bits = size && amountOf(size, this.scope());
    const { position, after } = this.layout.cursor;
    if (typeof bits === "object") throw size?.unsupported("a container's size that varies");
    if (
      bits &&
      origin.position + bits > position &&
      after === origin.after &&
      (this.open.length > 0 || container === this.top)
    )
      this.layout.skip(origin.position + bits - position);
  }

  private layEntry(entry: Node, origin: Cursor): void {
    const { layout } = this;
    layout.place = entry.place.file === this.top.place.file ? entry.place : this.top.place;
    const condition = entry.child("IncludeCondition");
    const rule = condition && ruleOfMatch(condition, this.scope());
    const isDecided = !rule || namesIn(parseRule(rule)).length === 0;
    if (rule && isDecided && !evaluate(parseRule(rule), () => undefined)) {
      entry.dismiss();
      return;
    }
    if (!isDecided) layout.conditions.push(rule);
    const location = entry.child("LocationInContainerInBits");
    if (location) this.locate(location, entry, origin);
    this.layRepeats(entry);
    if (!isDecided) layout.conditions.pop();
  }

  private layRepeats(entry: Node): void {
    const repeat = entry.child("RepeatEntry");
    if (!repeat) {
      this.layOne(entry);
      return;
    }
    const offset = repeat.child("Offset");
    const gap = offset ? (offset.number("offsetSizeInBits") ?? amountOf(offset, this.scope())) : 0;
    if (typeof gap !== "number" || gap < 0) throw repeat.unsupported("this Offset between repeats");
    this.layout.repeat(repeat, amountOf(repeat.requiredChild("Count"), this.scope()), gap, () => this.layOne(entry));
  }

  private layOne(entry: Node): void {
    if (entry.is("ContainerRefEntry")) {
      const inner = this.references.require("container", entry, "containerRef");
      if (inner.child("BaseContainer"))
        this.diagnostics.warning(
          entry.place,
          `only the own entries of ${inner.name} are put here, not those of its base`,
        );
      this.layContainer(inner, this.layout.cursor);
    } else if (entry.is("ParameterRefEntry") || entry.is("ArrayParameterRefEntry")) {
      const path = this.references.parameter(entry);
      const { parameter, members } = path;
      const name = [parameter.name, ...members].join("_");
      const description = entry.text("shortDescription") ?? parameter.description;
      const dimensions = entry.child("DimensionList");
      layValue({ name, key: keyOf(path), type: this.typeOf(path, entry), description, within: [], dimensions }, this);
    } else if (entry.kind.endsWith("segmentrefentry") || entry.is("StreamSegmentEntry")) {
      this.diagnostics.warning(entry.place, `${entry.unsupported().message}, so its bits are passed over`);
      this.layout.skip(entry.integer("sizeInBits", 0, 2 ** 29) ?? entry.fail("a segment needs sizeInBits"));
    } else {
      throw entry.unsupported();
    }
  }

  private locate(location: Node, entry: Node, origin: Cursor): void {
    const { layout } = this;
    const from =
      location.choice("referenceLocation", ["containerStart", "containerEnd", "previousEntry", "nextEntry"]) ??
      "previousEntry";
    const offset = amountOf(location, this.scope());
    const isConditional = layout.conditions.length > 0;
    if (from === "previousEntry" && (typeof offset === "object" || offset >= 0)) {
      layout.skip(offset);
    } else if (
      from === "containerStart" &&
      origin.after === undefined &&
      (typeof offset === "object" || isConditional)
    ) {
      const start = plus(offset, origin.position);
      layout.startRule = typeof start === "number" ? String(start) : ruleOfAmount(start);
    } else if (from === "containerEnd" && typeof offset === "number" && this.open.length === 1) {
      // From the end, a location is that of the entry's own end.
      const [undo, start] = [layout.mark(), layout.cursor.position];
      const first = layout.items.length;
      this.layRepeats(entry);
      const bits = layout.cursor.position - start;
      const varies = layout.items
        .slice(first)
        .some(({ countRule, terminator }) => (countRule ?? terminator) !== undefined);
      undo();
      if (varies) throw location.unsupported("an entry of varying size that is placed from the end");
      if (offset === bits)
        this.diagnostics.warning(
          location.place,
          `as XTCE has it, this entry ends ${bits} bits ahead of the container's end; write 0 if it is the last`,
        );
      this.aheadOfTrailer ??= layout.cursor;
      layout.startRule = `${ARRIVED_SIZE} * 8 - ${Math.abs(offset) + bits}`;
    } else {
      const base = from === "containerStart" ? origin : from === "previousEntry" ? layout.cursor : undefined;
      if (!base || typeof offset === "object" || isConditional)
        throw location.unsupported(`this location from ${from}`);
      const position = base.position + offset;
      if (base.after !== undefined && (base.after !== layout.cursor.after || position < layout.cursor.position))
        throw location.unsupported("a location back among entries whose positions vary");
      layout.moveTo({ position, after: base.after });
    }
  }

  private typeOf({ parameter, members }: ParameterPath, from: Node): DataType {
    return members.reduce(
      (type, name) =>
        type.members.find(({ node }) => node.name === name)?.type ??
        from.fail(`${type.node.name} has no member ${name}`),
      DataType.of(parameter, "parameterTypeRef", this.references),
    );
  }

  /** A parameter that is set on the ground has its initial value here, always. */
  private constantOf(reference: Node, path: ParameterPath | undefined): Operand {
    const name = reference.required("parameterRef");
    const type = path && this.typeOf(path, reference);
    const source = path?.parameter.child("ParameterProperties")?.text("dataSource") ?? "";
    const initial = path?.parameter.text("initialValue") ?? type?.text("initialValue") ?? "";
    const value = type?.labelled(initial)[0]?.low ?? exactValue(initial);
    if (!type || value === undefined || !/^(constant|local|ground)$/i.test(source)) {
      reference.dismiss();
      throw new NotInPacket(
        `${name} is not in the packet at this point, and values from elsewhere are not supported`,
        reference.place,
      );
    }
    if (!/^constant$/i.test(source))
      this.diagnostics.warning(reference.place, `${name} is taken to keep its initial value, ${initial}`);
    return { text: String(value), type, isConstant: true };
  }
}
