import { blockListing } from "../blocks/listing.js";
import { BUILT_IN } from "../blocks/system-blocks.js";
import { loadFiles } from "../project/load-definitions.js";
import { tellDiagnostics } from "./terminal.js";

export async function listing(files: string[], options: { system?: boolean }): Promise<void> {
  const { catalog, diagnostics } = (await loadFiles(files)).definitions;
  tellDiagnostics(diagnostics.all);
  const definitions = catalog.blocks.map((block) => block.definition);
  process.stdout.write(blockListing(definitions.filter(({ place }) => options.system || place.file !== BUILT_IN)));
  if (diagnostics.errorCount > 0) process.exitCode = 1;
}
