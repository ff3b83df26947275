import { z } from "zod";
import { RECORDER } from "../../blocks/data-sources.js";
import { ConflictError } from "../../files/diagnostics.js";
import { canonicalPath, confineToProject, isInside, projectPath, resolveUserPath } from "../../files/paths.js";
import { requireConfigurable } from "../../project/project-editing.js";
import { faultsOf } from "../../recorder/findings.js";
import type { Recording } from "../../recorder/recording.js";
import { hasRecordingName } from "../../recorder/recording-file.js";
import type { RunningStation } from "../../station/running-station.js";
import { name, route } from "../route.js";
import { stateTopic } from "../topic.js";

const BLOCK_LIST = z.array(name).nullable().optional();
const DIRECTION = z.enum(["forward", "backward"]).default("forward");
const SPEED = z
  .number()
  .positive()
  .max(1e6)
  .or(z.enum(["slow", "fast", "max"]));

/** The data path may lie outside the project, as the ini file has said so. */
function recordingPath({ project, deck }: RunningStation, path: string): string {
  const { root } = project.configuration;
  const { folder } = deck.settings;
  return confineToProject(
    isInside(canonicalPath(folder), canonicalPath(resolveUserPath(root, path))) ? folder : root,
    resolveUserPath(root, path),
  );
}

function statusOf({ deck, manager, project, commanding }: RunningStation) {
  const { recorder, player, loaded, archive, settings } = deck;
  const shown = (path: string | null | undefined): string | null =>
    path ? projectPath(project.configuration.root, path) : null;
  const { status } = recorder;
  const { last } = player;
  return {
    recording: status && { ...status, file: shown(status.file) },
    freeBytes: recorder.freeBytes,
    indexing: archive.progress && { ...archive.progress, file: shown(archive.progress.file) },
    settings: { ...settings.current },
    playback: {
      /** Rises with each load. */
      loaded: loaded?.number ?? 0,
      path: shown(loaded?.path),
      warnings: loaded?.warnings ?? [],
      isSource: manager.sources.active === RECORDER,
      direction: player.direction,
      speed: player.speed,
      scan: player.scans,
      commands: commanding.commander.duringPlayback,
      time: player.time,
      file: shown(player.currentFile),
      block: last ? { name: last.block.name, stamp: last.stamp, size: last.length } : null,
      timeBases: player.timeBases.map(({ name, value }) => ({
        name,
        value: String(value),
        text: deck.timeBaseText(name, value),
      })),
    },
  };
}

function describe({ project }: RunningStation, recordings: readonly Recording[]) {
  return recordings.map(({ path, index, times }) => ({
    file: projectPath(project.configuration.root, path),
    size: index.size,
    from: times?.from ?? null,
    to: times?.to ?? null,
    blocks: Object.values(index.blocks).map(({ name, count }) => ({ name, count })),
    marks: index.marks,
    faults: faultsOf(index),
  }));
}

export type RecordingSummary = ReturnType<typeof describe>[number];

async function readyPlayer({ deck }: RunningStation): Promise<RunningStation["deck"]["player"]> {
  if (!deck.loaded) await deck.load();
  return deck.player;
}

export const routes = [
  route("GET /api/recorder", "The state of recording and playback, and their settings", {}, async (_, { station }) => {
    await station.deck.recorder.measureFreeSpace();
    return statusOf(station);
  }),
  route("GET /api/recorder/lists", "The blocks on the record and playback lists", {}, (_, { station }) => ({
    record: station.deck.listed("record"),
    playback: station.deck.listed("playback"),
  })),
  route(
    "PUT /api/recorder/settings",
    "Change settings and write them to the ini file; a list of null is the usual one",
    {
      dataPath: name.optional(),
      prefix: z.string().optional(),
      fileSize: z.int().min(1024).optional(),
      compress: z.boolean().optional(),
      record: BLOCK_LIST,
      playback: BLOCK_LIST,
    },
    (changes, { station }) => {
      requireConfigurable(station.project);
      if (changes.dataPath !== undefined) recordingPath(station, changes.dataPath);
      station.deck.change(changes);
    },
  ),
  route(
    "POST /api/recorder/start",
    "Start recording; with a file, into that one alone",
    { file: name.optional() },
    ({ file }, { station, caller }) => {
      const extension = station.deck.settings.current.compress ? ".rec.gz" : ".rec";
      return station.deck.recorder.start(
        caller.name,
        file && recordingPath(station, hasRecordingName(file) ? file : file + extension),
      );
    },
  ),
  route("POST /api/recorder/stop", "Stop recording", {}, (_, { station, caller }) =>
    station.deck.recorder.stop(caller.name),
  ),
  route(
    "POST /api/recorder/comment",
    "Put a comment into the recording",
    { text: name },
    ({ text }, { station, caller }) => station.deck.recorder.comment(text, caller.name),
  ),
  route(
    "GET /api/recordings",
    "The recordings in the data path, with their times, blocks and marks",
    {},
    async (_, { station }) => describe(station, (await station.deck.recorded()).recordings),
  ),
  route("GET /api/playback/timeline", "The recordings in the player", {}, (_, { station }) =>
    describe(station, station.deck.player.recordings),
  ),
  route(
    "POST /api/playback/load",
    "Put a file or a folder into the player; by default the data path",
    { path: name.optional() },
    ({ path }, { station }) => station.deck.load(path && recordingPath(station, path)),
  ),
  route(
    "POST /api/playback/play",
    "Make the player the data source, and run it",
    { direction: DIRECTION },
    async ({ direction }, { station }) => (await readyPlayer(station)).play(direction === "forward" ? 1 : -1),
  ),
  route("POST /api/playback/step", "Play one block", { direction: DIRECTION }, async ({ direction }, { station }) =>
    (await readyPlayer(station)).step(direction === "forward" ? 1 : -1),
  ),
  route("POST /api/playback/pause", "Halt the player; it stays the data source", {}, (_, { station }) =>
    station.deck.player.pause(),
  ),
  route("POST /api/playback/live", "Return to the data source from before", {}, (_, { station }) =>
    station.deck.player.returnToLive(),
  ),
  route(
    "POST /api/playback/seek",
    "Go to a time, or to a value of a time base",
    {
      time: z.number().optional(),
      timeBase: name.optional(),
      value: z
        .string()
        .regex(/^-?\d{1,400}$/)
        .optional(),
    },
    async ({ time, timeBase, value }, { station }) => {
      const player = await readyPlayer(station);
      if (timeBase !== undefined && value !== undefined) player.seekTimeBase(timeBase, BigInt(value));
      else if (time !== undefined) player.seek(time);
      else throw new ConflictError("give a time, or a time base with a value");
    },
  ),
  route(
    "PUT /api/playback/options",
    "Set the speed, scan mode, and whether played-back data may send commands and mail",
    { speed: SPEED.optional(), scan: z.boolean().optional(), commands: z.boolean().optional() },
    ({ speed, scan, commands }, { station, caller }) => {
      const { player } = station.deck;
      player.speed = speed ?? player.speed;
      player.scans = scan ?? player.scans;
      if (commands === undefined) return;
      station.commanding.commander.duringPlayback = commands;
      station.messages.post(
        "warning",
        "Recorder",
        `${caller.name} ${commands ? "allows" : "forbids"} commands during playback`,
      );
    },
  ),
];

export const topics = {
  recorder: stateTopic("As GET /api/recorder", 100, {}, (_, station) => statusOf(station)),
};
