import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { loadProject } from "../../src/project/project.js";
import { RunningStation } from "../../src/station/running-station.js";

// Each folder and process that a benchmark makes is cleared away at its exit.
process.setMaxListeners(0);

export function temporaryFolder(files: Readonly<Record<string, string | Uint8Array>>): string {
  const folder = mkdtempSync(join(tmpdir(), "umbilical-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function stationOf(files: Readonly<Record<string, string>>): Promise<RunningStation> {
  const station = new RunningStation(await loadProject({ ini: temporaryFolder(files) }));
  await station.start();
  await station.loaded;
  return station;
}
