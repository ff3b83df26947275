import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../src/files/package-files.js";
import { median, report } from "./rig/measuring.js";
import { temporaryFolder } from "./rig/projects.js";
import { StationProcess } from "./rig/station-process.js";

const startUp = await median(5, async () => {
  const started = performance.now();
  const demo = await StationProcess.start(["demo"]);
  await demo.whenArrived("Spectrum", 1);
  const seconds = (performance.now() - started) / 1000;
  await demo.stop();
  return seconds;
});
report("Demo: start to its first decoded block (target 1.5)", startUp, "s");

const demo = await StationProcess.start(["demo"]);
await sleep(20_000);
report("  memory of all its processes (target 200)", demo.megabytes, "MB");
await demo.stop();

const folder = temporaryFolder({ "package.json": "{}" });
const npm = (words: string, cwd: string): string => execSync(`npm ${words} --silent`, { cwd, encoding: "utf8" }).trim();
const packed = npm(`pack --ignore-scripts --pack-destination "${folder}"`, packageFile());
npm(`install --prefer-offline --no-audit --no-fund ./${packed}`, folder);
const installed = readdirSync(join(folder, "node_modules"), { recursive: true, withFileTypes: true }).filter((entry) =>
  entry.isFile(),
);
const bytes = installed.reduce((sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size, 0);
report("  installed, with its dependencies (target 80)", bytes / 2 ** 20, "MB");
