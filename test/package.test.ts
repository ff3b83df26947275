import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { startUmbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";

const run = (program: string, words: string[], cwd: string) =>
  promisify(execFile)(program, words, { cwd, shell: process.platform === "win32" });

const PROGRAM = `import { type Arrival, loadDefinitions, startStation } from "umbilical";
const layout = (await loadDefinitions(["a.blk"])).block("A");
console.log(layout.decode(layout.encode({ x: -2 })), layout.decodeColumns(Uint8Array.of(1, 255)).get("x"));
const station = await startStation();
station.watch("A", (arrival: Arrival) => console.log(arrival.stamp, arrival.value("x")));
station.send("A", { x: 5 });
await station.stop();
`;

it("installs from its tarball, runs the demo there, and imports as a typed library", { timeout: 300_000 }, async () => {
  const folder = folderWith({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "strict": true, "module": "nodenext", "target": "es2022", "types": [] } }',
    "program.ts": PROGRAM,
    "gseos.ini": "[Config]\nBlkFiles=a.blk",
    "a.blk": "A { x,,,8 SIGNED }",
  });
  const tarball = (
    await run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder], ".")
  ).stdout.trim();
  await run(
    "npm",
    ["install", "--engine-strict", "--no-audit", "--no-fund", "--prefer-offline", `./${tarball}`],
    folder,
  );

  await run("node", [resolve("node_modules/typescript/bin/tsc")], folder).catch((error) =>
    expect.unreachable(error.stdout),
  );
  expect((await run("node", ["program.js"], folder)).stdout.replace(/\p{Cc}\[\d+m/gu, "")).toBe(
    "{ x: -2 } Int8Array(2) [ 1, -1 ]\n1 5\n",
  );

  const demo = await startUmbilical(["demo"], {
    main: join(folder, "node_modules/umbilical/dist/src/cli/main.js"),
    cwd: folder,
  });
  await expect.poll(async () => (await demo.call("GET /api/items/HK.Mode")).body.raw).toBe(2);
  expect((await demo.call("GET /")).body).toContain("/assets/");
  expect((await demo.call("GET /api/problems")).body).toEqual([]);
});
