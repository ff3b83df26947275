import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseInstance } from "../config/instance.js";
import { displayPath } from "../files/diagnostics.js";
import { resolveUserPath } from "../files/paths.js";
import { readUserFile } from "../files/source-text.js";
import { loadProject } from "../project/project.js";
import { RunningStation } from "../station/running-station.js";
import { tellDiagnostics, whenAskedToStop } from "./terminal.js";

export interface UnattendedOptions {
  readonly ini?: string;
  readonly instance?: string;
}

const INTERRUPTED = 130;

/** Throws at once for a script that cannot be read, before any link is opened. */
export function scriptPath(name: string): string {
  const file = resolveUserPath(process.cwd(), name);
  readUserFile(file);
  return file;
}

/**
 * Runs `work` in a station with no browser, and exits with the status that it gives. With no project the
 * station has only the system's blocks. `work` starts the station, once it listens to what it needs.
 */
export async function unattended(
  options: UnattendedOptions,
  work: (station: RunningStation) => Promise<number>,
  afterwards: (wasInterrupted: boolean) => number = () => 0,
): Promise<never> {
  const interruption = whenAskedToStop().then(() => INTERRUPTED);
  const withoutFile = options.ini === undefined && !existsSync(resolveUserPath(process.cwd(), "gseos.ini"));
  const instance = options.instance === undefined ? undefined : parseInstance(options.instance);
  const project = await loadProject({ ini: options.ini, instance, withoutFile });
  tellDiagnostics(project.diagnostics.all);
  const logFolder = withoutFile ? mkdtempSync(join(tmpdir(), "umbilical-")) : undefined;
  const station = new RunningStation(project, { logFolder, awaitsScript: true });
  station.dialogs.patience = 0;
  let status: number;
  try {
    status = await Promise.race([work(station), interruption]);
  } finally {
    await station.stop();
    if (logFolder) rmSync(logFolder, { recursive: true, force: true });
  }
  const closing = afterwards(status === INTERRUPTED);
  await new Promise((flushed) => process.stdout.write("", flushed));
  process.exit(status || closing);
}

/** Runs a script until it, its sequencers, its batches and its commands have ended. Gives its exit status. */
export async function runScript(
  station: RunningStation,
  file: string,
  words: readonly string[],
  isTest: boolean,
): Promise<number> {
  const { host } = station.scripts;
  const { batches, commander } = station.commanding;
  let status = await host.call<number>("runScript", { file, name: displayPath(file), arguments: words, isTest });
  if (status !== 0 && batches.running.length > 0) batches.stop();
  while (status === 0) {
    if (!(await batches.finished())) status = 1;
    await Promise.all(commander.underWay);
    await Promise.race([station.manager.whenIdle(), sleep(2000, undefined, { ref: false })]);
    const hadSequencers = await host.call<boolean>("finishSequencers");
    if (!hadSequencers && batches.running.length === 0 && commander.underWay.size === 0) break;
  }
  return status;
}
