import type { Configuration } from "../config/configuration.js";
import { sameName } from "../config/ini-includes.js";
import { withoutComment } from "../config/ini-syntax.js";
import type { Setting } from "../config/section.js";
import { quoted } from "../files/diagnostics.js";

export interface PythonSettings {
  /** The interpreter. Without one the usual names are tried. */
  readonly program?: string;
  readonly alwaysPython2: boolean;
  /** `[PyStartup]`, as statements. */
  readonly startUp: readonly Setting[];
}

export const DEFAULT_PYTHON: PythonSettings = { alwaysPython2: false, startUp: [] };

export function readPythonSettings(configuration: Configuration): PythonSettings {
  const python = configuration.section("Python");
  const program = python.text("Program");
  const startUp = configuration
    .section("PyStartup")
    .entriesOf("Import", "Exec")
    .flatMap(({ key, value, place }) => {
      if (sameName(key, "Exec")) return value ? [{ text: value, place }] : [];
      return (withoutComment(value).match(/[^\s,]+(\s+as\s+\w+)?/g) ?? []).flatMap((module) => {
        if (/^[\w.]+(\s+as\s+\w+)?$/.test(module)) return [{ text: `import ${module.replace(/\.py$/i, "")}`, place }];
        configuration.diagnostics.error(place, `Import takes the names of modules, not ${quoted(module)}`);
        return [];
      });
    });
  return {
    program: program && /[\\/]/.test(program) ? configuration.resolve(program) : program,
    alwaysPython2: python.choice("Dialect", ["2", "3", "Auto"]) === "2",
    startUp,
  };
}
