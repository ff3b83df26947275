import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { ROUTES, TOPICS } from "../src/server/api.js";
import { loopbackCertificate } from "./support/certificates.js";
import { lacksProgram } from "./support/needs.js";
import { clientOf, servedStation } from "./support/stations.js";

const PROJECT = { "gseos.ini": "[Config]\nBlkFiles=a.blk", "a.blk": "HK { Wide,,,64; Real,,,32 FLOAT; List[3],,,8 }" };

async function rawGet(url: string, options: https.RequestOptions = {}) {
  const [response] = await once((url.startsWith("https") ? https : http).get(url, options), "response");
  return response.resume() as http.IncomingMessage;
}

const socketUrl = (url: string) => url.replace("http", "ws").replace("/?", "/api/live?");

async function follow(url: string, ...requests: unknown[]) {
  const socket = new WebSocket(socketUrl(url));
  const received: { id: number; update?; error?: string }[] = [];
  socket.on("message", (data) => received.push(...JSON.parse(String(data))));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  for (const request of requests) socket.send(typeof request === "string" ? request : JSON.stringify(request));
  return received;
}

describe("values", () => {
  it("are exact in JSON, and absent rather than invented", async () => {
    const { call, send } = await servedStation(PROJECT);
    expect((await call("GET /api/items/HK.Wide")).body).toMatchObject({ state: "never" });
    send("HK", { Wide: 2n ** 64n - 1n, Real: Number.NaN, List: [1, 2, 3] });
    expect((await call("GET /api/blocks/HK/latest")).body.values).toEqual({
      Wide: "18446744073709551615",
      Real: "NaN",
      List: [1, 2, 3],
    });
    send("HK", new Uint8Array(9));
    expect((await call("GET /api/items/HK.Real")).body).toMatchObject({ state: "absent", raw: null });
    expect((await call("GET /api/blocks")).body.at(-1)).toMatchObject({ name: "HK", size: 15, count: 2, length: 9 });
  });

  it("come coalesced over the WebSocket, while a trace has every sample", async () => {
    const { urls, send } = await servedStation(PROJECT);
    const source = { item: "HK.List[1]" };
    const received = await follow(
      urls.viewer,
      { op: "subscribe", id: 1, topic: "values", params: { sources: [source] } },
      { op: "subscribe", id: 2, topic: "trace", params: { source, axis: "arrival", span: 1000, buckets: 1000 } },
    );
    await expect.poll(() => received).toHaveLength(2);
    for (let n = 0; n < 200; n++) send("HK", { List: [0, n] });
    await expect
      .poll(() => received.slice(2))
      .toMatchObject([{ update: { 0: { raw: 199 } } }, { update: { y: [...Array(200).keys()] } }]);
  });
});

it("answers a bad request with its cause", async () => {
  const { call, urls } = await servedStation(PROJECT);
  expect(await call("GET /api/blocks/HX")).toEqual({
    status: 404,
    body: { error: 'there is no block "HX"; did you mean HK?' },
  });
  expect(await call("PUT /api/source", { source: 5 })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining("source:") },
  });
  const received = await follow(urls.viewer, "{", { op: "subscribe", id: 3, topic: "constructor" });
  await expect
    .poll(() => received)
    .toEqual([
      { id: null, error: expect.any(String) },
      { id: 3, error: 'there is no topic "constructor"' },
    ]);
});

it("documents every route and topic (`npx vitest run test/api -u` rewrites the page)", async () => {
  const document = (await (await servedStation(PROJECT)).call("GET /api/openapi.json")).body;
  expect(Object.values(document.paths).flatMap((path) => Object.keys(path as object))).toHaveLength(ROUTES.length);
  const names = (fields: object = {}) => Object.keys(fields).join(", ");
  const page = [
    "# API reference\n\nMade from the definitions in `src/server/features/`. [API](api.md) explains how to call.\n",
    "| Route | Input | Purpose |\n|---|---|---|",
    ...ROUTES.map(
      ({ method, path, input, summary }) => `| \`${method} ${path}\` | ${names(input.shape)} | ${summary} |`,
    ),
    "\n| Topic | Parameters | Updates |\n|---|---|---|",
    ...Object.entries(TOPICS).map(
      ([name, { summary }]) => `| \`${name}\` | ${names(document["x-topics"][name].params.properties)} | ${summary} |`,
    ),
  ];
  await expect(`${page.join("\n")}\n`).toMatchFileSnapshot("../docs/api-reference.md");
});

describe("access", () => {
  it("needs a token for every route, the page and the WebSocket", async () => {
    const { urls } = await servedStation(PROJECT);
    const wrong = urls.operator.replace(/token=.*/, "token=wrong");
    for (const { method, path } of [...ROUTES, { method: "GET", path: "/" }, { method: "GET", path: "/assets/x.js" }]) {
      expect((await clientOf(wrong)(`${method} ${path}`)).status, path).toBe(401);
    }
    await expect(once(new WebSocket(socketUrl(wrong)), "open")).rejects.toThrow("401");
    expect(urls.operator).toMatch(/^http:\/\/127\.0\.0\.1:/);
  });

  it("refuses a viewer every change, before its body is parsed", async () => {
    const { urls } = await servedStation(PROJECT);
    const { origin, search } = new URL(urls.viewer);
    for (const { method, path } of ROUTES.filter((route) => route.method !== "GET")) {
      const response = await fetch(origin + path + search, {
        method,
        headers: { "content-type": "application/json" },
        body: "{",
      });
      expect(response.status, path).toBe(403);
    }
  });

  it("refuses a foreign Host or Origin even with the token", async () => {
    const { urls } = await servedStation(PROJECT, { hosts: ["bench.test"] });
    const statusWith = async (headers) => (await rawGet(urls.operator, { headers })).statusCode;
    expect(await statusWith({ host: "other.test" })).toBe(403);
    expect(await statusWith({ host: "bench.test:80" })).toBe(200);
    expect(await statusWith({ origin: "http://127.0.0.1:1" })).toBe(403);
    await expect(
      once(new WebSocket(socketUrl(urls.operator), { origin: "http://other.test" }), "open"),
    ).rejects.toThrow("403");
  });

  it("sends a strict policy, and a cookie that scripts cannot read", async () => {
    const { headers } = await rawGet((await servedStation(PROJECT)).urls.viewer);
    expect(headers["content-security-policy"]).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/,
    );
    expect(headers["content-security-policy"]).not.toContain("unsafe");
    expect(headers["set-cookie"]?.[0]).toContain("HttpOnly; SameSite=Strict");
  });

  it("takes configured tokens, but no weak one", async () => {
    const { urls, problems } = await servedStation({
      "gseos.ini": "[Web]\nToken=short\nViewerToken=sixteen-or-more-signs",
    });
    expect(urls.viewer).toContain("token=sixteen-or-more-signs");
    expect(urls.operator).toMatch(/token=[\w-]{32}$/);
    expect(problems()[0]).toContain("Token needs at least 16");
  });

  it.skipIf(lacksProgram("openssl"))("offers TLS, and never falls back from half a set-up", async () => {
    const { certificate, key } = loopbackCertificate();
    const { urls } = await servedStation({ "gseos.ini": `[Web]\nCertificate=${certificate}\nKey=${key}` });
    expect((await rawGet(urls.viewer, { ca: readFileSync(certificate) })).headers["set-cookie"]?.[0]).toContain(
      "Secure",
    );
    await expect(servedStation({ "gseos.ini": `[Web]\nCertificate=${certificate}` })).rejects.toThrow(
      "cannot set up TLS",
    );
  });
});
