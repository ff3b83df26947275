import { cpSync, existsSync, readdirSync } from "node:fs";
import { displayPath, InputError } from "../files/diagnostics.js";
import { packageFile } from "../files/package-files.js";
import { causeOf } from "../files/system-errors.js";

/** Copies one of the example projects into a folder that is new or empty. */
export function copyProject(example: "demo" | "starter", folder: string): void {
  try {
    if (existsSync(folder) && readdirSync(folder).some((name) => !name.startsWith(".")))
      throw new Error("the folder is not empty");
    cpSync(packageFile("examples", example), folder, { recursive: true, force: false });
  } catch (error) {
    throw new InputError(`cannot make a project in ${displayPath(folder)}: ${causeOf(error)}`);
  }
}
