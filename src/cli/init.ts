import { copyProject } from "./copy-project.js";

export function init(folder: string): void {
  copyProject("starter", folder);
  process.stdout.write(
    `Made a project in ${folder}. Start it with:\n  umbilical run ${/\s/.test(folder) ? `"${folder}"` : folder}\n`,
  );
}
