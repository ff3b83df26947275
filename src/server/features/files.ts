import { existsSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { z } from "zod";
import { writeAtomically } from "../../files/atomic-write.js";
import { InputError, quoted, UnknownNameError } from "../../files/diagnostics.js";
import { decodeText, detectEncoding, encodeText } from "../../files/encoding.js";
import { packageFile } from "../../files/package-files.js";
import { canonicalPath, confineToProject, projectPath, statsOf } from "../../files/paths.js";
import { requireRevision, revisionOf } from "../../files/revisions.js";
import { readSource, readUserFile } from "../../files/source-text.js";
import { FILE_TYPES, fileTypeOf } from "../../project/file-types.js";
import { addToLoad, editablePath } from "../../project/project-editing.js";
import { OPEN_MODES, type Opening } from "../../station/file-opener.js";
import type { RunningStation } from "../../station/running-station.js";
import { name, route } from "../route.js";

const IMAGE_TYPES: Readonly<Record<string, string>> = {
  ".bmp": "image/bmp",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
};
const MOST_FILES = 20_000;
const PASSED_OVER = /^(\.|node_modules$|__pycache__$|indices$)/;

/** Breadth first, so that a huge folder of data cannot crowd out the project's own files. */
function filesUnder(root: string): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (files.length + folders.length > MOST_FILES) break;
    for (const entry of entriesOf(folder)) (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
  }
  return files.map((file) => projectPath(root, file)).sort((a, b) => a.localeCompare(b));
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter((entry) => !PASSED_OVER.test(entry.name));
  } catch {
    return [];
  }
}

function inProject({ project }: RunningStation, file: string): string {
  return confineToProject(project.configuration.root, file);
}

function withShortPaths({ project }: RunningStation, { loaded, diagnostics }: Opening): Opening {
  const root = canonicalPath(project.configuration.root);
  return {
    loaded,
    diagnostics: diagnostics.map((found) => ({ ...found, file: projectPath(root, canonicalPath(found.file)) })),
  };
}

/** The project may know the file by another route, through a link; a second name would make it a second file. */
function asProjectKnows({ project: { settings } }: RunningStation, path: string): string {
  return [...settings.blockFiles, ...settings.load].find((named) => canonicalPath(named.path) === path)?.path ?? path;
}

export const routes = [
  route("GET /api/files", "The names of the project's files", {}, (_, { station }) =>
    filesUnder(station.project.configuration.root),
  ),
  route(
    "GET /api/file-types",
    "The kinds of file that can be opened, with those that scripts have added",
    {},
    (_, { station }) => ({
      builtIn: FILE_TYPES.map(({ label, extensions }) => ({ label, extensions })),
      added: station.files.scriptTypes,
    }),
  ),
  {
    ...route(
      "GET /api/file",
      "A text file with its revision; for operators only",
      { file: name },
      ({ file }, { station }) => {
        const path = inProject(station, file);
        return { text: readSource(path).text, revision: revisionOf(path), canLoad: !!fileTypeOf(path) };
      },
    ),
    operatorOnly: true,
  },
  route(
    "PUT /api/file",
    "Save a text file in its own encoding and line ends, unless it is no longer at this revision",
    { file: name, revision: z.string(), text: z.string() },
    ({ file, revision, text }, { station }) => {
      const path = editablePath(station.project, file);
      requireRevision(path, revision);
      const old = existsSync(path) ? readUserFile(path) : new Uint8Array();
      const encoding = detectEncoding(old);
      writeAtomically(
        path,
        encodeText(text.replaceAll("\n", /\r\n|\n/.exec(decodeText(old, encoding))?.[0] ?? "\n"), encoding),
      );
      return { revision: revisionOf(path) };
    },
  ),
  route(
    "POST /api/file/open",
    "Load a file, or load it again. With an error in it, what ran before goes on. `keep` adds it to Load",
    { file: name, mode: z.enum(OPEN_MODES).default("open"), page: name.optional(), keep: z.boolean().default(false) },
    async ({ file, mode, page, keep }, { station, caller }) => {
      const path = asProjectKnows(station, keep ? editablePath(station.project, file) : inProject(station, file));
      if (page) station.workspace.change({ action: "activatePage", page });
      const opening = await station.files.open(path, mode, { name: caller.name });
      station.workspace.noteRecent(path);
      if (keep && opening.loaded) addToLoad(station.project, path);
      return withShortPaths(station, opening);
    },
  ),
  route("POST /api/log/reload", "Show a log as its file now is", { file: name }, ({ file }, { station }) =>
    station.logs.reload(inProject(station, file)),
  ),
  route(
    "GET /api/image",
    "An image of the project's; the splash image, if none is named",
    { file: name.optional() },
    ({ file }, { station, reply }) => {
      const path = file === undefined ? station.project.settings.splashImage : inProject(station, file);
      if (!path || !statsOf(path)) throw new UnknownNameError(`there is no image ${quoted(file ?? "")}`);
      const type = IMAGE_TYPES[extname(path).toLowerCase()];
      if (!type) throw new InputError("an image is BMP, PNG, JPEG or GIF");
      return reply.type(type).header("cache-control", "private, max-age=10").send(readUserFile(path));
    },
  ),
  route("GET /api/docs", "The manual's pages, as Markdown by name", {}, () =>
    Object.fromEntries(
      readdirSync(packageFile("docs"))
        .filter((page) => page.endsWith(".md"))
        .map((page) => [page, readSource(packageFile("docs", page)).text]),
    ),
  ),
];
