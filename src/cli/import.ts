import { existsSync } from "node:fs";
import { dirname, extname, join, parse, relative } from "node:path";
import { NATIVE_EXTENSIONS } from "../databases/native-files.js";
import { writeAtomically } from "../files/atomic-write.js";
import { Diagnostics, displayPath, InputError, startOf } from "../files/diagnostics.js";
import { canonicalPath, isInside, projectPath, resolveUserPath } from "../files/paths.js";
import { readSource } from "../files/source-text.js";
import { readDatabaseFile, TABLE_EXTENSIONS, XTCE_EXTENSIONS } from "../project/database-files.js";
import { Definitions } from "../project/definitions.js";
import { desktopText, parseDesktopFile } from "../screens/desktop-file.js";
import { parseScreenFile, screenText } from "../screens/screen-file.js";
import { counted, tell, tellDiagnostics } from "./terminal.js";

const DATABASES = [...XTCE_EXTENSIONS, ...TABLE_EXTENSIONS];
const SCREENS = [".scr", ".gscr"];

const extensionOf = (file: string): string => extname(file).toLowerCase();

/** Writes files in Umbilical's own formats. It never writes over a file, and writes nothing if it would have to. */
export function importFiles(names: readonly string[], options: { output: string }): void {
  const files = [...new Set(names.map((name) => resolveUserPath(process.cwd(), name)))];
  const folder = resolveUserPath(process.cwd(), options.output);
  const stems = stemsOf(files, folder);
  const definitions = new Definitions(new Diagnostics(), true);
  const { diagnostics } = definitions;
  const outputs = new Map<string, string>();
  for (const [file, stem] of stems) {
    const texts = diagnostics.attempt(startOf(file), () => converted(file, stems, definitions)) ?? [];
    for (const [extension, text] of texts) outputs.set(stem + extension, text);
    if (texts.length === 0 && diagnostics.errorCount === 0)
      diagnostics.warning(startOf(file), "this file defines nothing to import");
  }
  tellDiagnostics(diagnostics.all);
  const taken = [...outputs].find(([path, text]) => existsSync(path) && !isAlready(path, text, files));
  if (taken)
    throw new InputError(`${displayPath(taken[0])} exists, and import overwrites nothing; name another folder with -o`);
  for (const [path, text] of outputs) {
    if (!existsSync(path)) writeAtomically(path, text);
    process.stdout.write(`${displayPath(path)}\n`);
  }
  const warnings = diagnostics.all.filter(({ severity }) => severity === "warning").length;
  tell(
    `${counted(outputs.size, "file")} written, ${counted(diagnostics.errorCount, "error")}, ${counted(warnings, "warning")}`,
  );
  if (diagnostics.errorCount > 0) process.exitCode = 1;
}

/** The same import can be run again. */
function isAlready(path: string, text: string, inputs: readonly string[]): boolean {
  return !inputs.some((input) => canonicalPath(input) === canonicalPath(path)) && readSource(path).text === text;
}

/** Each input's outputs, without their extension. Of two that would share a name the second gets a number. */
function stemsOf(files: readonly string[], folder: string): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    files.map((file) => {
      const kind = [DATABASES, SCREENS].findIndex((extensions) => extensions.includes(extensionOf(file)));
      let { name } = parse(file);
      for (let number = 2; taken.has(`${kind} ${name.toLowerCase()}`); number++) name = `${parse(file).name}_${number}`;
      taken.add(`${kind} ${name.toLowerCase()}`);
      return [file, join(folder, name)];
    }),
  );
}

function converted(file: string, stems: ReadonlyMap<string, string>, definitions: Definitions): [string, string][] {
  const { diagnostics } = definitions;
  if (DATABASES.includes(extensionOf(file))) {
    const { native, putIntoForce } = readDatabaseFile(file, definitions, diagnostics);
    putIntoForce();
    return NATIVE_EXTENSIONS.flatMap((extension) =>
      native[extension].text ? [[extension, native[extension].text]] : [],
    );
  }
  if (SCREENS.includes(extensionOf(file)))
    return [[".scr", screenText(parseScreenFile(readSource(file), diagnostics).screen)]];
  if (extensionOf(file) !== ".dt")
    throw new InputError(
      `import converts ${[...DATABASES, ...SCREENS].join(" ")} and .dt files; GSEOS's other files load as they are`,
    );
  const desktop = parseDesktopFile(readSource(file), diagnostics);
  const windows = desktop.windows.map((window) => ({
    ...window,
    file: window.file && newPathOf(window.file, file, stems),
  }));
  return [[".dt", desktopText({ ...desktop, windows })]];
}

/** A window whose screen is imported too shows the new file. Paths start from the project's root, which is above the desktop. */
function newPathOf(path: string, desktop: string, stems: ReadonlyMap<string, string>): string {
  for (let root = dirname(desktop); ; root = dirname(root)) {
    const original = resolveUserPath(root, path);
    const stem = SCREENS.includes(extensionOf(original)) ? stems.get(original) : undefined;
    // Outside that root, the output is taken to be the root of a new project.
    if (stem) return isInside(root, stem) ? projectPath(root, `${stem}.scr`) : relative(dirname(stem), `${stem}.scr`);
    if (root === dirname(root)) return path;
  }
}
