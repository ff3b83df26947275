// Lints and formats every Python file with Ruff, which comes from npm as WebAssembly. --write applies the format.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";

const SETTINGS = { "line-length": 120, "target-version": "py39" };
const RULES = ["E", "F", "W", "B", "UP", "SIM", "RET", "PIE", "C4"];
/** @param {string[]} select @param {string[]} ignore */
const linter = (select, ignore) =>
  new Workspace({ ...SETTINGS, lint: { select, ignore: [...ignore, "SIM905"] } }, PositionEncoding.Utf16);
// The GSEOS modules exist to pass names on.
/** @type {[RegExp, Workspace][]} */
const LINTERS = [
  [/^python\/modules\//, linter([...RULES, "ANN"], ["ANN401", "F401"])],
  [/(^|\/)test[_/]/, linter(RULES, [])],
];
const USUAL_LINTER = linter([...RULES, "ANN"], ["ANN401"]);

const listed = execFileSync("git", ["ls-files", "--cached", "--others", "--exclude-standard", "*.py"], {
  encoding: "utf8",
});
let faults = 0;
for (const file of listed.split("\n").filter(existsSync)) {
  const ruff = LINTERS.find(([pattern]) => pattern.test(file))?.[1] ?? USUAL_LINTER;
  const source = readFileSync(file, "utf8");
  const formatted = ruff.format(source);
  const writes = process.argv.includes("--write");
  /** @type {{ start_location: { row: number, column: number }, code: string, message: string }[]} */
  const findings = ruff.check(writes ? formatted : source);
  const found = findings.map(({ start_location: at, code, message }) => `${at.row}:${at.column}: ${code} ${message}`);
  if (formatted !== source && writes) writeFileSync(file, formatted);
  else if (formatted !== source) found.push("1:1: not formatted; run npm run format");
  for (const fault of found) console.error(`${file}:${fault}`);
  faults += found.length;
}
process.exitCode = Number(faults > 0);
