import { join } from "node:path";
import { Sample } from "../../src/blocks/block.js";
import { resolveItem } from "../../src/blocks/item-reference.js";
import { PacketRoutes } from "../../src/blocks/packet-routes.js";
import { parseCall } from "../../src/commands/command-call.js";
import { encodeCommand } from "../../src/commands/encode-command.js";
import { loadFiles } from "../../src/project/load-definitions.js";
import { fieldFor } from "../../src/station/values/recorded-values.js";
import { folderWith } from "./folders.js";

export const tag = (name: string, attributes = "", ...inner: string[]) =>
  `<${name} ${attributes}>${inner.join("")}</${name}>`;

export const integer = (name: string, bits: number, encoding = "", inner = "", after = "") =>
  tag(
    "IntegerParameterType",
    `name="${name}"`,
    tag("IntegerDataEncoding", `sizeInBits="${bits}" ${encoding}`, inner),
    after,
  );

export const fixed = (value: number) => tag("FixedValue", "", String(value));

export const dynamic = (parameter: string, slope = 1, intercept = 0) =>
  tag(
    "DynamicValue",
    "",
    `<ParameterInstanceRef parameterRef="${parameter}"/><LinearAdjustment slope="${slope}" intercept="${intercept}"/>`,
  );

export const dimensions = (...lasts: string[]) =>
  tag(
    "DimensionList",
    "",
    ...lasts.map((last) => tag("Dimension", "", tag("StartingIndex", "", fixed(0)), tag("EndingIndex", "", last))),
  );

export const comparison = (parameter: string, value: string | number, more = "") =>
  `<Comparison parameterRef="${parameter}" value="${value}" ${more}/>`;

export const entry = (parameter: string, ...inner: string[]) =>
  tag("ParameterRefEntry", `parameterRef="${parameter}"`, ...inner);

export const base = (name: string, ...criteria: string[]) =>
  tag(
    "BaseContainer",
    `containerRef="${name}"`,
    criteria.length > 0 ? tag("RestrictionCriteria", "", ...criteria) : "",
  );

/** An entry may be just the name of a parameter. */
export const container = (name: string, entries: string[], after = "", attributes = "") =>
  `${tag("SequenceContainer", `name="${name}" ${attributes}`, tag("EntryList", "", ...entries.map((one) => (one.startsWith("<") ? one : entry(one)))), after)}\n`;

interface Parts {
  name?: string;
  types?: string[];
  /** The type of each. u1 to u64 need no definition. */
  parameters?: Record<string, string>;
  containers?: string[];
  more?: string;
}

/** Each type and each container has a line of its own. The types start at line 2. */
export function xtce({ name = "Craft", types = [], parameters = {}, containers = [], more = "" }: Parts): string {
  const plain = [1, 2, 3, 4, 8, 11, 12, 14, 16, 32, 64].map((bits) => integer(`u${bits}`, bits));
  const named = Object.entries(parameters).map(
    ([own, type]) => `<Parameter name="${own}" parameterTypeRef="${type}"/>`,
  );
  const sets = [
    tag("ParameterTypeSet", "", ...plain, "\n", types.join("\n")),
    tag("ParameterSet", "", "\n", ...named),
    tag("ContainerSet", "", "\n", ...containers),
  ];
  return tag("SpaceSystem", `name="${name}"`, tag("TelemetryMetaData", "", ...sets), more);
}

export const HEADER = { Version: "u3", Kind: "u1", Flag: "u1", Apid: "u11", Flags: "u2", Count: "u14", Length: "u16" };

/** Loads definition files, and gives ways to try them on bytes in hexadecimal. */
export async function loaded(files: Record<string, string | Uint8Array>) {
  const folder = folderWith(files);
  const { definitions } = await loadFiles(Object.keys(files).map((name) => join(folder, name)));
  const { catalog, dictionary, diagnostics, meanings } = definitions;
  const sampleOf = (name: string, hex: string) =>
    Sample.of(catalog.require(name), Buffer.from(hex.replaceAll(" ", ""), "hex"), 0, { name: "Test" });
  const values = (converted: boolean) => (name: string, hex: string) => {
    const request = { columns: [], converted, withTime: false, failed: () => {} };
    const sample = sampleOf(name, hex);
    return Object.fromEntries(
      sample.block.definition.items.map((item) => [
        item.name,
        fieldFor(definitions, catalog, { name, item: `${name}.${item.name}` }, request).read(sample),
      ]),
    );
  };
  return {
    definitions,
    faults: diagnostics.all.map(({ line, severity, message }) => `${line} ${severity}: ${message}`),
    raw: values(false),
    converted: values(true),
    item: (name: string) => resolveItem(catalog, name).item,
    limits: (name: string) =>
      meanings.limited.find(({ converter }) => converter.reference.name === name)?.limits.bounds,
    route: (hex: string) => new PacketRoutes(catalog).route(sampleOf("UnroutedPacket", hex))?.block.name,
    command(text: string) {
      const call = parseCall(text, dictionary);
      return call && Buffer.from(encodeCommand(call.command, call.values)).toString("hex");
    },
  };
}
