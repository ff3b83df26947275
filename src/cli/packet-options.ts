import type { Block } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { conditionOf } from "../blocks/packet-conditions.js";
import { PacketRoutes } from "../blocks/packet-routes.js";
import { type Diagnostic, InputError } from "../files/diagnostics.js";
import type { Definitions } from "../project/definitions.js";
import { loadFiles } from "../project/load-definitions.js";
import type { Project } from "../project/project.js";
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
  const { diagnostics, xtceFiles } = loaded.definitions;
  tellDiagnostics(diagnostics.all);
  // A fault in a mission's database costs only its own container or command, and the others are sound.
  const isGrave = ({ severity, file, message }: Diagnostic): boolean =>
    severity === "error" && !(xtceFiles.has(file) && /is left out$|are not listed$/.test(message));
  if (diagnostics.all.some(isGrave)) throw new InputError("the definitions have errors");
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
  const { isPacket, when } = block?.definition.traits ?? {};
  const isRoutedTo = (routes: PacketRoutes): boolean => !block || routes.names(block);
  const ofProject = project?.links.find(({ routes }) => routes && isRoutedTo(routes))?.routes;
  if (block && (framing === "fixed" || (framing === undefined && apid === undefined && !ofProject && !isPacket)))
    return new PacketReader(catalog, { destination: block });
  if (apid === undefined && ofProject) return new PacketReader(catalog, { routes: ofProject });
  if (!block) return new PacketReader(catalog, { routes: new PacketRoutes(catalog) });
  // The block takes every packet that meets its condition, also those that a narrower one would get on a link.
  const condition = when === undefined ? undefined : conditionOf(block.definition);
  const routes = new PacketRoutes();
  const only = apid ?? condition?.apid;
  if (only !== undefined) routes.add(only, { block, variable: false, condition });
  else routes.addForAll({ block, variable: false, condition });
  return new PacketReader(catalog, { routes });
}
