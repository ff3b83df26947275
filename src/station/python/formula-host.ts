import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Definitions } from "../../project/definitions.js";
import { loadProject, type Project } from "../../project/project.js";
import { RunningStation } from "../running-station.js";

/**
 * Starts Python with the project's scripts, only for the formulas that need it. The station behind it has
 * no link, and the scripts send no command and start no sequencer. Gives the way to end it.
 */
export async function startFormulaHost(
  definitions: Definitions,
  known: Project | undefined,
): Promise<() => Promise<void>> {
  const project = known ?? (await loadProject({ withoutFile: true }));
  const logFolder = mkdtempSync(join(tmpdir(), "umbilical-"));
  const station = new RunningStation({ ...project, definitions, links: [] }, { logFolder, awaitsScript: true });
  const stop = async (): Promise<void> => {
    await station.stop();
    rmSync(logFolder, { recursive: true, force: true });
  };
  station.dialogs.patience = 0;
  try {
    await station.scripts.runStartUp(true);
    for (const file of definitions.scripts) await station.scripts.load(file, true);
    await station.scripts.host.start();
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
