// Gets the programs that some test suites need, where it may, and otherwise says which suites will be skipped.
import { spawnSync } from "node:child_process";
import { findProgram, PROGRAMS } from "./programs.mjs";

/** @returns {(keyof typeof PROGRAMS)[]} */
function missingPrograms() {
  return /** @type {(keyof typeof PROGRAMS)[]} */ (Object.keys(PROGRAMS)).filter((name) => !findProgram(name));
}

/** @param {string[]} command @param {"inherit" | "ignore"} stdio @returns {boolean} */
function succeeds([program = "", ...words], stdio) {
  return spawnSync(program, words, { stdio, env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } }).status === 0;
}

const wanted = missingPrograms().flatMap((name) => PROGRAMS[name].packages);
const asRoot = process.getuid?.() === 0 ? [] : process.env.CI ? ["sudo", "-n"] : undefined;
if (wanted.length > 0 && asRoot && succeeds([...asRoot, "apt-get", "--version"], "ignore")) {
  console.log(`Installing ${wanted.join(", ")}...`);
  succeeds([...asRoot, "apt-get", "update", "-qq"], "inherit");
  succeeds([...asRoot, "apt-get", "install", "-y", "-qq", "--no-install-recommends", ...wanted], "inherit");
}

for (const name of missingPrograms()) {
  const { suites, packages, variable } = PROGRAMS[name];
  console.warn(
    `${name} is missing, so ${suites} will be skipped. Install it (apt-get install ${packages.join(" ")}), or give its path in ${variable}.`,
  );
  if (process.env.CI) process.exitCode = 1;
}
