import type { CommandDefinition } from "../../commands/command-definition.js";
import { placeFields } from "../../commands/encode-command.js";
import { startsWithPacketHeader } from "../database.js";
import { Assembly, type Named } from "./assembly.js";
import type { Reading } from "./data-types.js";
import type { Node } from "./node.js";
import { lineageOf } from "./space-system.js";

/** Throws where any part of the command is not supported: a part of one could do harm. */
export function commandOf(node: Node, mnemonic: string, reading: Reading): CommandDefinition {
  const { references, diagnostics } = reading;
  const lineage = lineageOf(node, (derived) => {
    const base = derived.child("BaseMetaCommand");
    return base && references.require("command", base, "metaCommandRef");
  }).reverse();
  const assembly = new Assembly(lineage, reading);
  const container = lineage.map((command) => command.child("CommandContainer")).find(Boolean);
  if (!container) throw node.unsupported("a command with no CommandContainer");
  assembly.addContainer(container, 0);
  if (assembly.fields.length === 0) throw node.unsupported("a command with no entries");
  for (const argument of assembly.unplaced)
    diagnostics.warning(argument.place, `${argument.name} is in no entry of ${mnemonic}, and is not sent`);
  for (const term of assembly.unmet)
    diagnostics.warning(term.place, `${term.text("parameterRef")} is in no entry of the command, and is not sent`);
  const fields = inCallOrder(withPacketLength(assembly.fields, assembly.placeOfLength ?? node, reading));
  const level = lineage
    .map((command) => command.child("DefaultSignificance"))
    .find(Boolean)
    ?.text("consequenceLevel");
  return {
    mnemonic,
    description: node.description ?? "",
    channel: 0,
    critical: !/^(none|normal)$/i.test(level ?? "none"),
    fields,
    arguments: fields.filter((field) => field.kind === "argument"),
    place: node.place,
  };
}

/** Databases leave a space packet's length at zero, for the sending software to fill in. */
function withPacketLength(fields: readonly Named[], node: Node, { diagnostics }: Reading): readonly Named[] {
  const placed = placeFields(fields, () => 0).map(({ field, start, bits }) => ({
    field,
    name: (field as Named).label,
    position: start,
    bits,
  }));
  const length = placed.find(({ position, bits }) => position === 32 && bits === 16)?.field as Named | undefined;
  const isBlank = length?.isParameter || (length?.kind === "constant" && length.value === 0n);
  if (!length || !isBlank || length.order || !/len/i.test(length.label) || !startsWithPacketHeader(placed))
    return fields;
  diagnostics.warning(
    node.place,
    `${length.label} is left blank here, so each command gets its packet's true length instead`,
  );
  const computed = {
    kind: "length",
    label: length.label,
    startBit: length.startBit,
    bits: 16,
    fromBit: 48,
    unitBits: 8,
    offset: -1,
  } as const;
  return fields.map((field) => (field === length ? computed : field));
}

/** A call gives the arguments in the order of their fields, so these are put in the order of the argument list. */
function inCallOrder(fields: readonly Named[]): readonly Named[] {
  const turns = fields.flatMap(({ turn }) => turn ?? []);
  const isInOrder = turns.every((turn, index) => turn >= (turns[index - 1] ?? 0));
  if (isInOrder || fields.slice(0, -1).some(({ bits }) => bits === 0)) return fields;
  return placeFields(fields, () => 0)
    .map(({ field, start }) => ({ ...(field as Named), startBit: start }))
    .sort((a, b) => (a.turn ?? -1) - (b.turn ?? -1));
}
