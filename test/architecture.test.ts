import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, it } from "vitest";

/** The folders of src/, top to bottom, as the architecture page lists them. */
const LAYERS = [...readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `src\/(\w+)\/`/gm)].map(
  ([, name]) => name,
);

function sourcesUnder(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return files.filter((file) => /(?<!\.test|\.config)\.tsx?$/.test(file)).map((file) => join(folder, file));
}

function importsOf(file: string, withTypes: boolean): string[] {
  const found = [
    ...readFileSync(file, "utf8").matchAll(/^(?:import|export)( type)?[^;]*? from "([^"]+)";|import\("([^"]+)"\)/gm),
  ];
  return found
    .filter(([, typeOnly]) => withTypes || !typeOnly)
    .map(([, , name, lazy]) => name ?? lazy)
    .map((name) => (name.startsWith(".") ? `${normalize(join(dirname(file), name)).replace(/\.js$/, "")}.ts` : name));
}

const layerOf = (file: string) => (file.startsWith(`src${sep}`) ? LAYERS.indexOf(file.split(sep)[1]) : Infinity);

it("lists every folder of src/ on the architecture page", () => {
  expect(LAYERS.toSorted()).toEqual(readdirSync("src").sort());
});

it("imports only down the list of folders", () => {
  const upward = sourcesUnder("src").flatMap((file) =>
    importsOf(file, true)
      .filter((target) => layerOf(target) < layerOf(file))
      .map((target) => `${file} -> ${target}`),
  );
  expect(upward).toEqual([]);
});

it("shares only types and pure helpers with the browser", () => {
  const shared = new Set(
    sourcesUnder("web")
      .flatMap((file) => importsOf(file, false))
      .filter((target) => layerOf(target) !== Infinity),
  );
  for (const file of shared)
    if (layerOf(file) !== Infinity) for (const target of importsOf(file, false)) shared.add(target);
  expect([...shared].filter((target) => target.startsWith("node:"))).toEqual([]);
});
