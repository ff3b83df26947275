import { type Diagnostics, InputError, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { parseXml, type XmlElement } from "../files/xml.js";
import { Attributes, alike } from "../files/xml-attributes.js";
import { type CommandDefinition, type Field, LONGEST_COMMAND } from "./command-definition.js";
import { constantOf, readField } from "./cpd-fields.js";
import { placeFields } from "./encode-command.js";

/** A command with a fault is left out whole: sending part of one could do harm. */
export function parseCommandFile(source: SourceText, diagnostics: Diagnostics): CommandDefinition[] {
  if (source.text.trim() === "") return [];
  if (!source.text.trimStart().startsWith("<")) {
    throw new InputError(
      "this is not XML; the command language of GSEOS before 6.0 was never published, so define the commands as <Cmd> elements",
      source.place(0),
    );
  }
  const root = parseXml(source);
  return (alike(root.name, "Cmd") ? [root] : root.children).flatMap((element) => {
    if (alike(element.name, "Cmd"))
      return diagnostics.attempt(element.place, () => readCommand(element, diagnostics)) ?? [];
    diagnostics.warning(element.place, `${element.name} is not a Cmd and is ignored`);
    return [];
  });
}

function readCommand(element: XmlElement, diagnostics: Diagnostics): CommandDefinition {
  const attributes = new Attributes(element);
  const mnemonic = attributes.required("Mnemonic");
  if (!/^[A-Za-z_]\w*$/.test(mnemonic))
    attributes.fail(`a mnemonic has letters, digits and _ and starts with no digit, unlike ${quoted(mnemonic)}`);
  const opcodeBits = attributes.integer("NumBits", 0, 64) ?? 16;
  const fields: Field[] = [];
  if (attributes.text("Opcode") !== undefined && opcodeBits > 0)
    fields.push({
      kind: "constant",
      bits: opcodeBits,
      value: constantOf(attributes, "Opcode", "unsigned", opcodeBits),
    });
  for (const child of element.children) {
    const number = fields.filter(({ kind }) => kind === "argument").length + 1;
    fields.push(readField(child, number, diagnostics));
  }
  const command = {
    mnemonic,
    description: attributes.text("Description") ?? "",
    channel: attributes.integer("Channel", 0, 65_535) ?? 0,
    critical: attributes.flag("Critical") ?? false,
    fields,
    arguments: fields.filter((field) => field.kind === "argument"),
    place: element.place,
  };
  checkLayout(command, diagnostics);
  attributes.reportUnknown(diagnostics);
  return command;
}

function checkLayout({ mnemonic, fields, place }: CommandDefinition, diagnostics: Diagnostics): void {
  const placed = placeFields(fields, () => 0).filter(({ bits }) => bits > 0);
  if (fields.length === 0) throw new InputError(`${mnemonic} has neither an Opcode nor a field`);
  const size = placed.reduce((end, { start, bits }) => Math.max(end, start + bits), 0);
  if (size > 8 * LONGEST_COMMAND) throw new InputError(`${mnemonic} is longer than ${LONGEST_COMMAND} bytes`);
  let end = 0;
  for (const { field, start, bits } of placed.toSorted((a, b) => a.start - b.start)) {
    if (field.kind === "padding") continue;
    if (start < end) diagnostics.warning(place, `two fields of ${mnemonic} share bit ${start}; the later one wins`);
    end = Math.max(end, start + bits);
    const from = field.kind === "copy" ? (field.fromBit ?? start - bits) : 0;
    if (from < 0 || from + bits > size) throw new InputError(`${mnemonic} repeats bits that it does not have`);
  }
}
