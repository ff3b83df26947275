import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostics, InputError, type Place } from "../../files/diagnostics.js";
import { packageFile } from "../../files/package-files.js";
import { readSource } from "../../files/source-text.js";
import type { Project } from "../../project/project.js";

const MOST_FOLDERS = 5000;
/** Prints those of its arguments that the host could not import. It runs none of their code. */
const FINDER = `
import importlib.util, sys
from umbilical_host.py2.library import _RENAMED
sys.path.append("modules")
known = {"__main__", "gseos", "sequencer", *_RENAMED}
print(*(name for name in sys.argv[1:] if name not in known and not importlib.util.find_spec(name)))
`;

export function adviceFor(module: string): string {
  if (/^gseos/i.test(module)) return `Umbilical has no ${module}; docs/migration.md lists the modules that it has`;
  if (/^(win32|pywin|pythoncom|_?winreg|msvcrt)/i.test(module)) return `${module} exists only on Windows`;
  return `install ${module} for the Python that runs the scripts, or put it in the project`;
}

interface Import {
  readonly module: string;
  readonly place: Place;
}

/** Warns of each module that is imported as a script loads, and is neither in the project nor installed. */
export function checkImports({ definitions, python }: Project, diagnostics: Diagnostics): void {
  const pending = [
    ...python.startUp.flatMap(({ text, place }) => modulesIn(text).map((module) => ({ module, place }))),
    ...[...definitions.scripts].flatMap(importsOf),
  ];
  if (pending.length === 0) return;
  // Scripts add their own folders to the path, so a module anywhere in the project may be the one.
  const own = modulesUnder(definitions.root, definitions.scripts);
  const followed = new Set(definitions.scripts);
  for (const { module } of pending)
    for (const file of own.get(module) ?? [])
      if (!followed.has(file) && followed.add(file)) pending.push(...importsOf(file));
  const outside = pending.filter(({ module }) => !own.has(module));
  const missing = notInstalled([...new Set(outside.map(({ module }) => module))], python.program);
  for (const { module, place } of outside)
    if (missing.includes(module)) diagnostics.warning(place, `there is no module ${module}; ${adviceFor(module)}`);
}

/** An import that is indented may be guarded, or never reached. */
function modulesIn(line: string): string[] {
  const [, from, list = ""] = /^(?:from\s+(\w+)[\w.]*\s+import\b|import\s+([^#;]+))/.exec(line) ?? [];
  return from ? [from] : list.split(",").flatMap((part) => /^\s*(\w+)/.exec(part)?.[1] ?? []);
}

function importsOf(file: string): Import[] {
  try {
    const code = readSource(file).text.replace(/("""|''')[\s\S]*?\1/g, (text) => text.replace(/[^\n]/g, ""));
    return code
      .split("\n")
      .flatMap((text, index) =>
        modulesIn(text).map((module) => ({ module, place: { file, line: index + 1, column: 1 } })),
      );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** By name, the source files of each module and package. */
function modulesUnder(root: string, scripts: ReadonlySet<string>): Map<string, string[]> {
  const modules = new Map<string, string[]>();
  const folders = new Set([root, ...[...scripts].map((file) => join(file, ".."))]);
  const extension = process.platform === "win32" ? /\.(pyw?|pyd)$/i : /\.(pyw?|so)$/i;
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const [name = ""] = entry.name.split(".");
      const path = join(folder, entry.name);
      if (entry.isDirectory() && name !== "" && folders.size < MOST_FOLDERS) folders.add(path);
      if (entry.isDirectory() || extension.test(entry.name))
        modules.set(name, [...(modules.get(name) ?? []), ...(/\.pyw?$/i.test(entry.name) ? [path] : [])]);
    }
  }
  return modules;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** With no Python there is no answer, and the check of the scripts' syntax has said so. */
function notInstalled(modules: readonly string[], named: string | undefined): string[] {
  const chosen = process.env.UMBILICAL_PYTHON || named;
  for (const program of modules.length === 0 ? [] : chosen ? [chosen] : ["python3", "python", "py"]) {
    const options = { cwd: packageFile("python"), encoding: "utf8", timeout: 20_000, windowsHide: true } as const;
    const { status, stdout } = spawnSync(program, ["-c", FINDER, ...modules], options);
    if (status === 0) return stdout.split(/\s+/);
  }
  return [];
}
