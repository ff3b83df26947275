import { ConflictError } from "../files/diagnostics.js";
import { canonicalPath, confineToProject, projectPath } from "../files/paths.js";
import type { Project } from "./project.js";

export function requireConfigurable({ settings }: Project): void {
  if (!settings.system.configurable) throw new ConflictError("this project is locked by Configurable=No");
}

/** The file that a browser may write under this name. */
export function editablePath(project: Project, name: string): string {
  requireConfigurable(project);
  return confineToProject(project.configuration.root, name);
}

/** Makes the project load a file at its next start too. */
export function addToLoad({ configuration }: Project, file: string): void {
  const config = configuration.section("Config");
  if (config.words("Load").some(({ text }) => canonicalPath(configuration.resolve(text)) === canonicalPath(file)))
    return;
  configuration.add(
    "Config",
    "Load",
    projectPath(canonicalPath(configuration.root), file).replace(/^.*[\s;#].*$/, '"$&"'),
  );
}
