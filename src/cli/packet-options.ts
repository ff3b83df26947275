import type { Block } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { PacketRoutes } from "../blocks/packet-routes.js";
import { InputError } from "../files/diagnostics.js";
import type { Definitions } from "../station/definitions.js";
import { loadFiles } from "../station/load-definitions.js";
import type { Project } from "../station/project.js";
import { PacketReader } from "./packet-reader.js";
import { tellDiagnostics } from "./terminal.js";

/** How a file of raw packets is to be read. */
export interface PacketOptions {
  readonly load?: string[];
  readonly framing?: "fixed" | "ccsds";
  readonly apid?: number;
}

export async function loadStrictly({
  load = [],
}: PacketOptions): Promise<{ definitions: Definitions; project?: Project }> {
  const loaded = await loadFiles(load);
  tellDiagnostics(loaded.definitions.diagnostics.all);
  if (loaded.definitions.diagnostics.errorCount > 0) throw new InputError("the definitions have errors");
  return loaded;
}

/** With no block it reads space packets, by the project's routes where there are any. */
export function packetReaderFor(
  catalog: Catalog,
  block: Block | undefined,
  { framing, apid }: PacketOptions,
  project?: Project,
): PacketReader {
  if (framing === "fixed" && apid !== undefined) throw new InputError("--apid needs --framing ccsds");
  if (!block && (framing === "fixed" || apid !== undefined))
    throw new InputError("name the packets' block with --block");
  const ofProject = project?.links.find(({ routes }) => routes && (!block || routes.blocks.includes(block)))?.routes;
  if (block && (framing === "fixed" || (framing === undefined && apid === undefined && !ofProject)))
    return new PacketReader(catalog, { destination: block });
  if (apid === undefined && ofProject) return new PacketReader(catalog, { routes: ofProject });
  const routes = new PacketRoutes();
  if (block && apid !== undefined) routes.add(apid, { block, variable: false });
  else if (block) routes.addForAll({ block, variable: false });
  return new PacketReader(catalog, { routes });
}
