import { extname } from "node:path";
import type { Instance } from "../config/instance.js";
import { Diagnostics, startOf } from "../files/diagnostics.js";
import { canonicalPath, resolveUserPath, statsOf } from "../files/paths.js";
import { Definitions } from "./definitions.js";
import { readFiles } from "./file-types.js";
import { loadProject, type Project } from "./project.js";

export function isProjectPath(path: string): boolean {
  return extname(path).toLowerCase() === ".ini" || !!statsOf(path)?.isDirectory();
}

/** Reads loose files together. When one of them is a project, the others are read as part of it. */
export async function loadFiles(
  names: readonly string[],
  instance?: Instance,
): Promise<{ definitions: Definitions; project?: Project }> {
  const paths = names.map((name) => resolveUserPath(process.cwd(), name));
  const ini = paths.find(isProjectPath);
  const project = ini === undefined ? undefined : await loadProject({ ini, instance });
  const definitions = project?.definitions ?? new Definitions(new Diagnostics(), true);
  const loaded = new Set(
    [...(project?.settings.blockFiles ?? []), ...(project?.settings.load ?? [])].map(({ path }) => canonicalPath(path)),
  );
  const others = paths.filter(
    (path) => path !== ini && !loaded.has(canonicalPath(path)) && loaded.add(canonicalPath(path)),
  );
  readFiles(
    definitions,
    others.map((path) => ({ path, place: startOf(path) })),
    { hasScripts: project?.hasScripts },
  );
  return { definitions, project };
}
