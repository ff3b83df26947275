import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { WebSocket } from "ws";
import { ROUTES } from "../src/server/api.js";
import { folderWith } from "./support/folders.js";
import { screenFile } from "./support/screens.js";
import { scripted } from "./support/scripts.js";
import { clientOf } from "./support/stations.js";

const MONITOR = {
  name: "M",
  severity: "warning",
  item: "In.Value",
  condition: "Value",
  count: 1,
  timeout: 0,
  repeats: false,
  actions: [],
};
const EXPORT = { enabled: true, header: true, lineNumbers: false, blankLine: false, itemsPerRow: 0, items: [] };

/** Each route that takes a path, with the kind of file and the rest of a request that it would accept. */
const PATH_ROUTES = {
  "POST /api/batches/start": ["file", "cpb"],
  "GET /api/sound": ["file", "wav"],
  "POST /api/alarm-monitors": ["file", "new.cfg", { monitor: MONITOR }],
  "POST /api/desktop/save": ["file", "new.dt"],
  "GET /api/screen": ["file", "scr"],
  "PUT /api/screen": ["file", "new.scr", { revision: "", screen: { objects: [] } }],
  "GET /api/file": ["file", "log"],
  "PUT /api/file": ["file", "new.txt", { revision: "", text: "x" }],
  "POST /api/file/open": ["file", "qlf"],
  "POST /api/log/reload": ["file", "log"],
  "GET /api/image": ["file", "png"],
  "PUT /api/recorder/settings": ["dataPath", "new"],
  "POST /api/recorder/start": ["file", "new.rec"],
  "POST /api/playback/load": ["path", "rec"],
  "PUT /api/export": ["file", "new.txt", EXPORT],
};

it("keeps every route that takes a path inside the project, symbolic links included", async () => {
  const taking = ROUTES.filter(({ input }) => Object.keys(input.shape).some((key) => /^file$|path$/i.test(key)));
  // Stopping a batch only compares the name with those that run.
  expect(taking.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(
    [...Object.keys(PATH_ROUTES), "POST /api/batches/stop"].sort(),
  );
  const secrets = Object.fromEntries(
    ["cpb", "wav", "scr", "log", "qlf", "png", "rec"].map((kind) => [`x.${kind}`, "secret"]),
  );
  const outside = folderWith(secrets);
  const { call, folder } = await scripted();
  symlinkSync(outside, join(folder, "link"), "junction");
  for (const [route, [key, kind, rest]] of Object.entries(PATH_ROUTES)) {
    for (const way of [outside, `..\\${outside.split(/[\\/]/).at(-1)}`, "LINK"]) {
      const input = { ...rest, [key]: `${way}/x.${kind}` };
      const { body } = await (route.startsWith("GET")
        ? call(`${route}?${new URLSearchParams(input)}`)
        : call(route, input));
      expect(body.error, `${route} ${way}`).toMatch(route.endsWith("sound") ? /sound/ : /outside the project/);
    }
  }
  expect(readdirSync(outside).sort()).toEqual(Object.keys(secrets).sort());
});

it("blames a path that is too long, or that runs through a file, on the request", async () => {
  const { call } = await scripted();
  for (const [route, [key, kind, rest]] of Object.entries(PATH_ROUTES)) {
    for (const way of ["x".repeat(300), "gseos.ini"]) {
      const input = { ...rest, [key]: `${way}/x.${kind}` };
      const { status } = await (route.startsWith("GET")
        ? call(`${route}?${new URLSearchParams(input)}`)
        : call(route, input));
      expect.soft(status, `${route} ${way.slice(0, 9)}`).toBeLessThan(500);
    }
  }
});

it("does not show a viewer the files that hold tokens, by any name", async () => {
  const token = "the-operators-own-token";
  const { urls } = await scripted({}, `[Web]\nToken = ${token}`);
  const call = clientOf(urls.viewer);
  for (const { path, input } of ROUTES.filter(({ method }) => method === "GET")) {
    const { body } = await call(`GET ${path}${"file" in input.shape ? "?file=gseos.ini" : ""}`);
    expect(JSON.stringify(body), path).not.toContain(token);
  }
  const socket = new WebSocket(urls.viewer.replace("http", "ws").replace("/?", "/api/live?"));
  const answers = [];
  socket.on("message", (data) => answers.push(...JSON.parse(String(data))));
  socket.on("open", () => {
    for (const [id, topic] of ["log", "screen"].entries())
      socket.send(JSON.stringify({ op: "subscribe", id, topic, params: { file: "gseos.ini" } }));
  });
  await expect.poll(() => new Set(answers.map(({ id }) => id)).size).toBe(2);
  socket.close();
  expect(JSON.stringify(answers)).not.toContain(token);
});

it("runs no code from a screen, a desktop or a request to look at a value", async () => {
  const code = "open('ran', 'w')";
  const sources = [
    { expression: code, arguments: [] },
    { item: "In.Value", conversion: code },
  ];
  const windows = [
    { kind: "screen", file: "more/x.py", rect: [0, 0, 99, 99] },
    { kind: "editor", file: "more/x.py", rect: [0, 0, 99, 99] },
  ];
  const { call, folder, python, history } = await scripted({
    "more/x.py": code,
    "s.scr": screenFile([
      ...sources.map((source) => ({ type: "data", rect: [0, 0, 9, 9], style: "float", source })),
      { type: "button", rect: [0, 0, 9, 9], label: "", command: code },
    ]),
    "d.dt": JSON.stringify({
      format: "umbilical-desktop",
      version: 1,
      pages: ["P"],
      active: "P",
      docks: { left: 99, right: 99, bottom: 99 },
      windows,
    }),
  });
  for (const source of sources)
    expect((await call(`GET /api/reading?source=${encodeURIComponent(JSON.stringify(source))}`)).status).toBe(404);
  expect((await call("GET /api/desktop")).body.desktop.pages).toEqual(["P"]);
  await python("pass");
  expect([existsSync(join(folder, "ran")), history()]).toEqual([false, []]);
  await python(code);
  expect(readFileSync(join(folder, "ran"), "utf8")).toBe("");
});
