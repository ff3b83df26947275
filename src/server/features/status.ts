import { RECORDER } from "../../blocks/data-sources.js";
import type { SystemSettings } from "../../config/project-settings.js";
import { ConflictError, type Diagnostic, quoted, UnknownNameError } from "../../files/diagnostics.js";
import { VERSION } from "../../files/package-files.js";
import { projectPath } from "../../files/paths.js";
import type { LinkState } from "../../links/transports/transport.js";
import type { PrinterSettings } from "../../screens/printer-settings.js";
import type { RunningStation } from "../../station/running-station.js";
import type { Role } from "../access.js";
import { name, route } from "../route.js";
import { stateTopic } from "../topic.js";

/** What stays the same while a station runs. */
export interface SessionInfo {
  readonly role: Role;
  readonly umbilicalVersion: string;
  readonly project: { readonly name: string; readonly title: string; readonly version: string };
  readonly instance: number | string;
  readonly system: SystemSettings;
  readonly printer: PrinterSettings;
  readonly hasSplashImage: boolean;
}

export interface StationStatus {
  readonly source: string;
  readonly sources: readonly string[];
  readonly links: readonly { readonly name: string; readonly state: LinkState; readonly fault: string | null }[];
  readonly blocksPerSecond: number;
  readonly bytesPerSecond: number;
  /** Blocks that a consumer or a connected peer did not get. */
  readonly lostBlocks: number;
  /** Sequence gaps, unknown APIDs and wrong lengths. */
  readonly packetFaults: number;
  /** What a script has put in the status bar. */
  readonly text: string;
  /** Rises when the project's definitions change. */
  readonly revision: number;
  /** Rises with each piece of text in the console. */
  readonly consoleActivity: number;
  /** How many kinds of file scripts have added. */
  readonly fileTypes: number;
  /** What is wrong with Python, if anything. */
  readonly python: "hung" | "crashed" | "missing" | "stuck" | null;
  readonly problems: { readonly errors: number; readonly warnings: number };
}

function statusOf({ manager, allLinks, project, cues, catalog, scripts, files }: RunningStation): StationStatus {
  const { state, stuckHook } = scripts.host.status;
  const all = allLinks.map((link) => link.status);
  const total = (of: (link: (typeof all)[number]) => number): number => all.reduce((sum, link) => sum + of(link), 0);
  const errors = project.diagnostics.all.filter(({ severity }) => severity === "error").length;
  return {
    source: manager.sources.active,
    sources: manager.sources.known,
    links: all.map(({ name, state, fault }) => ({ name, state, fault })),
    blocksPerSecond: total((link) => link.blocksInPerSecond),
    bytesPerSecond: total((link) => link.bytesInPerSecond),
    lostBlocks: manager.buffer.lost + total(({ counters }) => counters.lostOut),
    packetFaults: total(({ counters }) => counters.sequenceGaps + counters.unknownApids + counters.wrongLengths),
    text: cues.statusText,
    fileTypes: files.scriptTypes.length,
    revision: project.definitions.revision,
    consoleActivity: catalog.system("ConsoleOut").count,
    python: state === "hung" || state === "crashed" || state === "missing" ? state : stuckHook ? "stuck" : null,
    problems: { errors, warnings: project.diagnostics.all.length - errors },
  };
}

function problemsOf({ project }: RunningStation): Diagnostic[] {
  return project.diagnostics.all.map((problem) => ({
    ...problem,
    file: projectPath(project.configuration.root, problem.file),
  }));
}

const tasksOf = ({ manager }: RunningStation) => ({ buffer: manager.buffer, consumers: manager.consumers });

export const routes = [
  route(
    "GET /api/session",
    "The project, the instance and the caller's role",
    {},
    (_, { station, caller }): SessionInfo => {
      const { name, title, version, system } = station.project.settings;
      return {
        role: caller.role,
        umbilicalVersion: VERSION,
        project: { name, title, version },
        instance: station.project.configuration.instance,
        system,
        printer: station.project.printer,
        hasSplashImage: !!station.project.settings.splashImage,
      };
    },
  ),
  route("GET /api/status", "The data source, link states, rates and losses", {}, (_, { station }) => statusOf(station)),
  route("GET /api/problems", "What is wrong with the project's files", {}, (_, { station }) => problemsOf(station)),
  route("GET /api/tasks", "The buffer, and each consumer's counters", {}, (_, { station }) => tasksOf(station)),
  route("PUT /api/source", "Choose the active data source", { source: name }, ({ source }, { station }) => {
    const { sources } = station.manager;
    if (!sources.known.includes(source)) throw new UnknownNameError(`there is no data source ${quoted(source)}`);
    if (source === RECORDER && station.deck.recorder.isRecording) throw new ConflictError("stop recording first");
    sources.enable(source);
  }),
];

export const topics = {
  clock: stateTopic(
    "The station's time, and that of the playback if one is the data source",
    100,
    {},
    (_, { manager, deck }) => ({
      now: Math.floor(Date.now() / 100) * 100,
      playback: manager.sources.active === RECORDER ? deck.player.time : null,
    }),
  ),
  status: stateTopic("As GET /api/status", 250, {}, (_, station) => statusOf(station)),
  problems: stateTopic("As GET /api/problems", 1000, {}, (_, station) => problemsOf(station)),
  tasks: stateTopic("As GET /api/tasks", 500, {}, (_, station) => tasksOf(station)),
};
