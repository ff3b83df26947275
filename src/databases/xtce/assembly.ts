import { rawValueOf, textBytesOf } from "../../commands/argument-values.js";
import { type Argument, type Field, LONGEST_COMMAND } from "../../commands/command-definition.js";
import { InputError } from "../../files/diagnostics.js";
import { freeName, legalName } from "../names.js";
import { argumentsOf, fixedAmount, valueFor } from "./arguments.js";
import { termsIn } from "./criteria.js";
import { DataType, type Reading } from "./data-types.js";
import type { Node } from "./node.js";
import { lineageOf } from "./space-system.js";

/** A field with the name that XTCE gives it, and the turn of its argument in a call. */
export type Named = Field & { readonly label: string; readonly turn?: number; readonly isParameter?: boolean };

/** Gathers a command's fields from its containers. */
export class Assembly {
  readonly fields: Named[] = [];
  /** The comparisons that no entry has taken up. */
  readonly unmet = new Set<Node>();
  placeOfLength: Node | undefined;
  /** The command's own first, then those that it inherits. */
  private readonly declared: readonly Node[];
  private readonly placed = new Set<Node>();
  private readonly assigned = new Map<string, Node>();
  /** The values that restriction criteria give to parameters, by the name of each part. */
  private readonly demanded = new Map<Node, Map<string, Node>>();
  private readonly names = new Set<string>();
  private nextStart: number | undefined;
  private steps = 0;

  constructor(
    private readonly lineage: readonly Node[],
    private readonly reading: Reading,
  ) {
    this.declared = lineage.flatMap((command) => command.child("ArgumentList")?.all("Argument") ?? []);
    for (const command of lineage.toReversed())
      for (const one of command.child("BaseMetaCommand")?.child("ArgumentAssignmentList")?.all("ArgumentAssignment") ??
        []) {
        const name = one.required("argumentName");
        if (!this.declared.some((argument) => argument.name === name))
          one.fail(`there is no argument ${name} to assign`);
        this.assigned.set(name, one);
      }
  }

  get unplaced(): Node[] {
    return this.declared.filter((argument) => !this.placed.has(argument) && !this.assigned.has(argument.name));
  }

  addContainer(container: Node, depth: number): void {
    if (depth > 50) container.fail(`${container.name} holds itself`);
    const lineage = lineageOf(container, (derived) => {
      const base = derived.child("BaseContainer");
      const criteria = base?.child("RestrictionCriteria");
      for (const term of criteria ? termsIn(criteria) : []) {
        if (!term.is("Comparison") || (term.text("comparisonOperator") ?? "==") !== "==")
          throw term.unsupported("a command's restriction that gives no one value");
        const { parameter, members } = this.reading.references.parameter(term);
        const name = legalName([parameter.name, ...members].join("_"));
        const parts = this.demanded.get(parameter) ?? new Map<string, Node>();
        if (parts.has(name)) continue;
        this.demanded.set(parameter, parts.set(name, term));
        this.unmet.add(term);
      }
      return base && this.containerAt(base, derived);
    });
    for (const entry of lineage.flatMap((level) => level.child("EntryList")?.all() ?? [])) this.addEntry(entry, depth);
  }

  private containerAt(reference: Node, other?: Node): Node {
    const { references } = this.reading;
    const path = reference.required("containerRef");
    const inherited = this.lineage
      .map((command) => command.child("CommandContainer"))
      .find((own) => own !== other && own?.text("name") === path.split("/").at(-1));
    return (
      inherited ??
      references.find("command container", reference, path) ??
      references.require("container", reference, "containerRef")
    );
  }

  private addEntry(entry: Node, depth: number): void {
    const condition = entry.child("IncludeCondition");
    if (condition) throw condition.unsupported("an IncludeCondition in a command");
    const location = entry.child("LocationInContainerInBits");
    if (location) this.locate(location, depth);
    const repeat = entry.child("RepeatEntry");
    if (repeat?.child("Offset")) throw repeat.unsupported("an Offset between repeats in a command");
    for (let left = repeat ? fixedAmount(repeat.requiredChild("Count")) : 1; left > 0; left--) {
      if (++this.steps > LONGEST_COMMAND) entry.fail("this command has too many entries");
      if (entry.is("FixedValueEntry")) this.addFixed(entry);
      else if (entry.is("ContainerRefEntry")) this.addContainer(this.containerAt(entry), depth + 1);
      else if (entry.is("ArgumentRefEntry") || entry.is("ArrayArgumentRefEntry")) this.addArgument(entry);
      else if (entry.is("ParameterRefEntry")) this.addParameter(entry);
      else throw entry.unsupported();
    }
  }

  private locate(location: Node, depth: number): void {
    const from = (location.text("referenceLocation") ?? "previousEntry").toLowerCase();
    const offset = fixedAmount(location);
    if (from === "containerstart" && depth === 0 && offset >= 0) this.nextStart = offset;
    else if (from === "previousentry" && offset >= 0) this.addBits("", offset, 0n, location);
    else throw location.unsupported("this location in a command");
  }

  private addFixed(entry: Node): void {
    const digits = entry.required("binaryValue").replace(/^0x/i, "");
    if (!/^[\da-f]+$/i.test(digits)) entry.fail("binaryValue is given in hexadecimal");
    const bits = entry.integer("sizeInBits", 0, 8 * LONGEST_COMMAND) ?? 8 * Math.ceil(digits.length / 2);
    this.addBits(entry.text("name") ?? "", bits, BigInt(`0x${digits}`), entry);
  }

  private addArgument(entry: Node): void {
    const name = (entry.text("argumentRef") ?? entry.required("parameterRef")).split("/").at(-1);
    const argument = this.declared.find((one) => one.name === name) ?? entry.fail(`there is no argument ${name}`);
    const assignment = this.assigned.get(argument.name);
    if (entry.child("DimensionList")) throw entry.unsupported("an array argument that is sized by its entry");
    if (this.placed.has(argument) && !assignment) throw entry.unsupported("an argument that is sent twice");
    this.placed.add(argument);
    const type = DataType.of(argument, "argumentTypeRef", this.reading.references);
    this.addValue(argument, type, (_, isWhole) => {
      if (assignment && !isWhole) throw assignment.unsupported("a fixed value for an aggregate or an array");
      return assignment && [assignment, assignment.untrimmed("argumentValue") ?? ""];
    });
  }

  /** One that nothing gives a value is asked for, like an argument. */
  private addParameter(entry: Node): void {
    const parameter = this.reading.references.require("parameter", entry, "parameterRef");
    const type = DataType.of(parameter, "parameterTypeRef", this.reading.references);
    this.addValue(parameter, type, (part, isWhole) => {
      const demand = this.demanded.get(parameter)?.get(part.name);
      if (demand) this.unmet.delete(demand);
      const value = demand?.required("value") ?? (isWhole ? part.default : undefined);
      return value === undefined ? undefined : [demand ?? parameter, value];
    });
  }

  private addValue(
    node: Node,
    type: DataType,
    fixedValueOf: (part: Argument, isWhole: boolean) => [Node, string] | undefined,
  ): void {
    const given = { default: node.text("initialValue"), description: node.description };
    const parts = argumentsOf(legalName(node.name), type, given, this.reading);
    const isParameter = !this.declared.includes(node);
    const turn = isParameter ? this.declared.length : this.declared.indexOf(node);
    for (const { argument: part, type: own } of parts) {
      const fixed = fixedValueOf(part, own === type);
      if (fixed) {
        this.addConstant(part, valueFor(part, own, fixed[1]), fixed[0]);
      } else {
        const name = freeName(part.name, this.names);
        this.names.add(name);
        this.push({ ...part, name, label: name, turn, isParameter }, node);
      }
    }
  }

  private addConstant(argument: Argument, value: string, node: Node): void {
    try {
      if (argument.type !== "text") {
        const { name, bits, order } = argument;
        this.push({ kind: "constant", label: name, bits, order, value: rawValueOf(argument, value, false) }, node);
        return;
      }
      const bytes = Buffer.from(textBytesOf(argument, value));
      this.addBits(argument.name, 8 * bytes.length, BigInt(`0x0${bytes.toString("hex")}`), node);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, node.place) : error;
    }
  }

  /** The lowest bits of a value, in pieces that a command file can hold. */
  private addBits(label: string, count: number, value: bigint, node: Node): void {
    if (count > 8 * LONGEST_COMMAND) node.fail(`a command has at most ${LONGEST_COMMAND} bytes`);
    for (let left = count; left > 0; left -= 256) {
      const bits = Math.min(left, 256);
      this.push({ kind: "constant", label, bits, value: BigInt.asUintN(bits, value >> BigInt(left - bits)) }, node);
    }
  }

  private push(field: Named, node?: Node): void {
    this.fields.push({ ...field, startBit: this.nextStart });
    this.nextStart = undefined;
    if (/len/i.test(field.label) && field.bits === 16) this.placeOfLength ??= node;
  }
}
