import { extname } from "node:path";
import type { Block, Sample } from "../blocks/block.js";
import { PacketRoutes } from "../blocks/packet-routes.js";
import { csvEncoder } from "../export/csv.js";
import { jsonLinesEncoder } from "../export/json-lines.js";
import { rawField } from "../export/table.js";
import { InputError } from "../files/diagnostics.js";
import { loadFiles } from "../station/load-definitions.js";
import type { Project } from "../station/project.js";
import { PacketReader } from "./packet-reader.js";
import { openInput, writeOutput } from "./streams.js";
import { counted, tell, tellDiagnostics } from "./terminal.js";

export interface DecodeOptions {
  readonly load?: string[];
  readonly block: string;
  readonly framing?: "fixed" | "ccsds";
  readonly apid?: number;
  readonly format?: "csv" | "jsonl";
  readonly output?: string;
}

export async function decode(input: string, options: DecodeOptions): Promise<void> {
  const { definitions, project } = await loadFiles(options.load ?? []);
  tellDiagnostics(definitions.diagnostics.all);
  if (definitions.diagnostics.errorCount > 0) throw new InputError("the definitions have errors");
  const block = definitions.catalog.require(options.block);
  const routes = routesFor(block, options, project);
  const reader = new PacketReader(definitions.catalog, routes ? { routes } : { destination: block });
  const fields = block.definition.items.map((item) => rawField(item.name, item));
  const format = options.format ?? (extname(options.output ?? "").toLowerCase() === ".jsonl" ? "jsonl" : "csv");
  const encoder = format === "csv" ? csvEncoder(fields) : jsonLinesEncoder(fields);
  // A bar would be torn apart by rows that go to the same terminal.
  const { chunks } = openInput(input, options.output !== undefined || !process.stdout.isTTY);

  let rows = 0;
  async function* pieces(batches: AsyncIterable<Sample[]>): AsyncGenerator<string | Uint8Array> {
    yield encoder.begin();
    for await (const batch of batches) {
      const wanted = batch.filter((sample) => sample.block === block);
      rows += wanted.length;
      yield encoder.rows(wanted);
    }
    yield encoder.end();
  }
  await writeOutput(options.output, [input, ...(options.load ?? [])], pieces(reader.read(chunks)));
  for (const warning of reader.warnings()) tell(`${input}: warning: ${warning}`);
  if (rows === 0) tell(`${input}: warning: it holds no ${block.name} block`);
  else if (process.stderr.isTTY) tell(`${counted(rows, "block")} decoded`);
}

function routesFor(
  block: Block,
  { framing, apid }: DecodeOptions,
  project: Project | undefined,
): PacketRoutes | undefined {
  if (framing === "fixed" && apid !== undefined) throw new InputError("--apid needs --framing ccsds");
  if (framing === "fixed") return undefined;
  const ofProject = project?.links.find((link) => link.routes?.blocks.includes(block))?.routes;
  if (apid === undefined && (ofProject || framing === undefined)) return ofProject;
  const routes = new PacketRoutes();
  const route = { block, variable: false };
  if (apid === undefined) routes.addForAll(route);
  else routes.add(apid, route);
  return routes;
}
