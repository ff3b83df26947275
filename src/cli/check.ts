import { parseInstance } from "../config/instance.js";
import { type Diagnostic, InputError, startOf } from "../files/diagnostics.js";
import { resolveUserPath } from "../files/paths.js";
import { isProjectPath, loadFiles } from "../project/load-definitions.js";
import { checkScripts } from "../scripting/check-scripts.js";
import { DEFAULT_PYTHON } from "../scripting/python-settings.js";
import { checkImports } from "../station/python/missing-modules.js";
import { counted, tell, tellDiagnostics } from "./terminal.js";

export async function check(files: string[], options: { instance?: string }): Promise<void> {
  const instance = options.instance === undefined ? undefined : parseInstance(options.instance);
  // Loose files are checked with the first project; every further project stands alone.
  const furtherProjects = files.filter((file) => isProjectPath(resolveUserPath(process.cwd(), file))).slice(1);
  const groups = [files.filter((file) => !furtherProjects.includes(file)), ...furtherProjects.map((ini) => [ini])];
  const found: Diagnostic[] = [];
  for (const group of groups) {
    try {
      const { definitions, project } = await loadFiles(group, instance);
      const expressions = [
        ...definitions.formulas.all,
        ...definitions.monitors.all.map(({ condition, place }) => ({ ...condition, place })),
      ]
        .filter(({ expression }) => !expression.tree)
        .map(({ expression, place }) => ({ ...place, python: expression.python }));
      await checkScripts(
        [...definitions.scripts],
        expressions,
        project?.python ?? DEFAULT_PYTHON,
        definitions.diagnostics,
      );
      if (project) checkImports(project, definitions.diagnostics);
      found.push(...definitions.diagnostics.all);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.push({
        ...(error.place ?? startOf(group.find(isProjectPath) ?? "")),
        severity: "error",
        message: error.message,
      });
    }
  }
  tellDiagnostics(found);
  const errors = found.filter(({ severity }) => severity === "error").length;
  tell(`${counted(errors, "error")}, ${counted(found.length - errors, "warning")}`);
  if (errors > 0) process.exitCode = 1;
}
