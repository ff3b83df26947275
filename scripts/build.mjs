// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before any install.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @param {string} command */
function run(command) {
  // Output goes to standard error: `npm pack` prints its result on standard output.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** Runs a step unless `stamp` shows that it has run on these very inputs.
 * @param {string} stamp @param {string[]} inputs @param {() => void} step */
function whenChanged(stamp, inputs, step) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesUnder))
    if (!file.endsWith(".test.ts")) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  step();
  writeFileSync(stamp, digest);
}

// Without that flag npm links the package to a clone that it then deletes: https://github.com/npm/cli/issues/6984
const { _PACOTE_NO_PREPARE_: isGitClone, npm_config_global, npm_config_install_links } = process.env;
if (isGitClone && npm_config_global === "true" && npm_config_install_links !== "true") {
  console.error("To install Umbilical globally from git, add --install-links to the npm command.");
  process.exit(1);
}

whenChanged("node_modules/.umbilical-installed", ["package-lock.json"], () => {
  // As `prepare`, this follows npm's own install, except in a global install from git.
  if (process.env.npm_lifecycle_event === "prepare" && existsSync("node_modules/vite")) return;
  run(
    "npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global --location=project --prefix .",
  );
});

whenChanged("dist/.built", ["src", "web", "bench", "examples/simulator", "package-lock.json", "tsconfig.json"], () => {
  console.error("Building Umbilical...");
  rmSync("dist", { recursive: true, force: true });
  run("node node_modules/typescript/bin/tsc");
  run("node node_modules/vite/bin/vite.js build web");
  chmodSync("dist/src/cli/main.js", 0o755);
});
