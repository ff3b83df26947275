import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../src/files/diagnostics.js";
import { loadFiles } from "../src/project/load-definitions.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { capped, EFFORT, INTERNAL_FAULT, mutationsOf } from "./support/fuzz.js";
import { DEMO, examplesIn } from "./support/manual.js";
import { fixture, lacksProgram } from "./support/needs.js";

const ownFiles = readdirSync(DEMO).filter((name) => !name.endsWith(".py"));
const others = new URL("fixtures/formats/", import.meta.url);
const SAMPLES = [
  ...ownFiles.map((name) => ({ name, text: readFileSync(join(DEMO, name), "utf8") })),
  ...readdirSync(others).map((name) => ({ name, text: readFileSync(new URL(name, others), "utf8") })),
  ...examplesIn("links.md", "scaling.md", "commands.md", "alarms.md", "formulas.md").filter(
    ({ name }) => !/\.(sh|text)$/.test(name),
  ),
];

describe("a damaged file gives diagnostics and nothing worse", () => {
  it.each(SAMPLES)("$name", { timeout: 60_000 * EFFORT }, async ({ name, text }) => {
    const folder = folderWith();
    cpSync(DEMO, folder, { recursive: true });
    const file = join(folder, name);
    await fc.assert(
      fc.asyncProperty(mutationsOf(text), async (mutated) => {
        writeFileSync(file, mutated);
        // All the reading is done before the promise is handed back, so the cap covers it.
        const loading = capped(() => loadFiles(name.endsWith(".ini") ? [file] : [file, join(folder, "tern.blk")]));
        const causes = await loading.then(
          ({ definitions }) => definitions.diagnostics.all,
          (error) => (error instanceof InputError ? [{ line: 1, message: error.message }] : Promise.reject(error)),
        );
        for (const { line, message } of causes) {
          expect(line).toBeGreaterThan(0);
          expect(message.slice(0, 2000)).not.toMatch(INTERNAL_FAULT);
          expect(message.length, message.slice(0, 150)).toBeLessThan(2000);
        }
      }),
      {
        numRuns: 30 * EFFORT,
        endOnFailure: true,
        reporter: ({ failed, errorInstance, counterexample }) => {
          if (!failed) return;
          throw new Error(
            `${errorInstance.stack.slice(0, 600)}\nin ${counterexample[0].replace(/(.{1,40}?)\1{50,}/gs, "«$1»×many").slice(0, 3000)}`,
          );
        },
      },
    );
  });
});

it.skipIf(lacksProgram("python"))("gives damaged Python 2 its diagnostics", { timeout: 120_000 * EFFORT }, async () => {
  const scripts = fc.sample(mutationsOf(fixture("language.py2")), 40 * EFFORT);
  const files = Object.fromEntries(scripts.map((text, index) => [`s${index}.py`, text]));
  const { stderr } = await umbilical(["check", ...Object.keys(files)], { cwd: folderWith(files) });
  expect(stderr).toMatch(/^(s\d+\.py:\d+:\d+: error: .*\n)+\d+ errors, 0 warnings\n$/);
});
