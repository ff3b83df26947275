import { extname } from "node:path";
import { encoderMaker, TABLE_FORMATS, type TableFormat } from "../export/formats.js";
import type { Field, TableEncoder } from "../export/table.js";
import { InputError } from "../files/diagnostics.js";
import type { Definitions } from "../project/definitions.js";
import type { Project } from "../project/project.js";
import { definitionsIn } from "../project/recorded-definitions.js";
import { faultsOf } from "../recorder/findings.js";
import type { Recording } from "../recorder/recording.js";
import { fieldFor, recordedTable, type TableRequest } from "../station/values/recorded-values.js";
import { openData } from "./data-input.js";
import { loadStrictly, type PacketOptions, packetReaderFor } from "./packet-options.js";
import { writeOutput } from "./streams.js";
import { counted, tell } from "./terminal.js";

export interface DecodeOptions extends PacketOptions {
  readonly block: string;
  readonly items?: string;
  readonly eu?: boolean;
  readonly time?: boolean;
  readonly from?: number;
  readonly to?: number;
  readonly format?: TableFormat;
  readonly output?: string;
}

export async function decode(input: string, options: DecodeOptions): Promise<void> {
  const { definitions: loaded, project } = await loadStrictly(options);
  const format =
    options.format ??
    TABLE_FORMATS.find((known) => `.${known}` === extname(options.output ?? "").toLowerCase()) ??
    "csv";
  if (format === "parquet" && !options.output && process.stdout.isTTY)
    throw new InputError("Parquet is binary; name a file with -o");
  // A bar would be torn apart by rows that go to the same terminal.
  const data = await openData(input, options.output !== undefined || !process.stdout.isTTY);
  const recordings = "recordings" in data ? data.recordings : [];
  if (!("recordings" in data) && (options.time || options.from !== undefined || options.to !== undefined))
    throw new InputError("--time, --from and --to are for recordings; raw packets have no reception time");
  const { definitions, areOwn } = chooseDefinitions(loaded, recordings, options);
  const block = definitions.catalog.require(options.block);
  const warnings = new Set<string>();
  const names = options.items?.split(",") ?? block.definition.items.map(({ name }) => name);
  const request: TableRequest = {
    ...options,
    columns: names.map((name) => ({
      name,
      item: name.includes(".") && "recordings" in data ? name : `${block.name}.${name}`,
    })),
    converted: !!options.eu,
    withTime: !!options.time,
    ownLayouts: areOwn,
    failed: (cause) => warnings.size < 20 && warnings.add(`some cells are empty: ${cause}`),
  };

  let rows = 0;
  const makeEncoder = await encoderMaker(format);
  const encoderFor = (fields: readonly Field[]): TableEncoder => {
    const encoder = makeEncoder(fields);
    return {
      ...encoder,
      rows(samples) {
        rows += samples.length;
        return encoder.rows(samples);
      },
    };
  };
  async function* fromPackets(
    chunks: AsyncIterable<Uint8Array>,
    fields: readonly Field[],
  ): AsyncGenerator<string | Uint8Array> {
    const reader = packetReaderFor(definitions.catalog, block, options, project);
    const encoder = encoderFor(fields);
    yield encoder.begin();
    for await (const batch of reader.read(chunks)) {
      const wanted = batch.filter((sample) => sample.block === block);
      for (const field of fields) await field.prepare?.(wanted);
      yield encoder.rows(wanted);
    }
    yield encoder.end();
    for (const warning of reader.warnings()) warnings.add(warning);
  }

  const fields = request.columns.map((column) => fieldFor(definitions, definitions.catalog, column, request));
  if ("chunks" in data) packetReaderFor(definitions.catalog, block, options, project);
  const stopPython = await pythonIfNeeded(definitions === loaded && !!options.eu, definitions, block.name, project);
  try {
    const pieces =
      "chunks" in data ? fromPackets(data.chunks, fields) : recordedTable(recordings, definitions, request, encoderFor);
    await writeOutput(options.output, [input, ...recordings.map(({ path }) => path), ...(options.load ?? [])], pieces);
  } finally {
    await stopPython?.();
  }
  for (const { path, index } of recordings) for (const fault of faultsOf(index)) tell(`${path}: warning: ${fault}`);
  for (const warning of warnings) tell(`${input}: warning: ${warning}`);
  if (rows === 0) tell(`${input}: warning: it holds no ${block.name} block`);
  else if (process.stderr.isTTY) tell(`${counted(rows, "block")} decoded`);
}

/** Loaded definitions go ahead of those that a recording carries: they may be the corrected ones. */
function chooseDefinitions(
  loaded: Definitions,
  recordings: readonly Recording[],
  { block, load }: DecodeOptions,
): { definitions: Definitions; areOwn: boolean } {
  const name = loaded.catalog.find(block)?.name;
  const carrier = recordings.findLast(({ layouts }) =>
    layouts.some((layout) => layout.name.toLowerCase() === block.toLowerCase()),
  );
  if (load && name) {
    for (const recording of recordings.filter((one) => one.differences(loaded.catalog).includes(name)))
      tell(`${recording.path}: warning: ${name} was recorded with another layout; leave out --load to use that one`);
    return { definitions: loaded, areOwn: true };
  }
  const source = carrier ?? recordings.at(-1);
  if (source && load)
    for (const layout of source.layouts)
      if (!loaded.catalog.find(layout.name)) loaded.catalog.define([layout], loaded.diagnostics);
  loaded.changed();
  return { definitions: source && !load ? definitionsIn(source) : loaded, areOwn: false };
}

async function pythonIfNeeded(
  mayRun: boolean,
  definitions: Definitions,
  block: string,
  project: Project | undefined,
): Promise<(() => Promise<void>) | undefined> {
  const { formulas } = definitions;
  const isNeeded =
    mayRun && formulas.conversionsInBlock(block).some((formula) => !formulas.calculation(formula).isImmediate);
  return isNeeded
    ? (await import("../station/python/formula-host.js")).startFormulaHost(definitions, project)
    : undefined;
}
