import { once } from "node:events";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { z } from "zod";
import { ROUTES, TOPICS } from "../src/server/api.js";
import { folderWith } from "./support/folders.js";
import { EFFORT, INTERNAL_FAULT } from "./support/fuzz.js";
import { servedStation } from "./support/stations.js";

const TEXTS = [
  ...[
    "HK",
    "HK.Mode",
    "HK.BusVolts",
    "Events.Energy",
    "Events.Energy[3]",
    "Events.Energy[5:2]",
    "Events.Energy[0:999:0]",
  ],
  ...[
    "EU",
    "Watts",
    "Bus",
    "OnOff",
    "Overview",
    "NOOP(1)",
    "HV_SET",
    "NOOP(",
    "Value > 1",
    "Uptime",
    "Net",
    "Recorder",
  ],
  ...[
    "status.scr",
    "tern.qlf",
    "tern.dt",
    "warm-up.cpb",
    "new.rec",
    "new.cfg",
    "tern.blk/x",
    "Data",
    "logs",
    "..",
    "../x.scr",
    ".",
  ],
  ...[
    "",
    " ",
    "1",
    "-1",
    "1e99",
    "__proto__",
    "constructor",
    "\0",
    "\n",
    "%",
    "'",
    "\u{1F6F0}",
    "x".repeat(300),
    "{}",
    '{"item":"HK.Mode"}',
  ],
];
const NUMBERS = [0, 1, 2, -1, 0.5, 100, 65_536, 2 ** 31, 2 ** 53 - 1, 1e300, -1e300, 1e-300, Date.now()];
const ANYTHING = fc.constantFrom(null, true, [], {}, ...TEXTS, ...NUMBERS);

/** Mostly what a JSON schema allows, so that the requests get past the validation. */
function valueFor(schema): fc.Arbitrary<unknown> {
  // No mail: its host could be anywhere.
  const choices = (schema.anyOf ?? schema.oneOf)?.filter((choice) => choice.properties?.kind?.const !== "email");
  if (choices) return fc.oneof(...choices.map(valueFor));
  if ("const" in schema || schema.enum) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  if (schema.prefixItems) return fc.tuple(...schema.prefixItems.map(valueFor));
  if (schema.type === "array") return fc.array(valueFor(schema.items), { maxLength: 3 });
  if (schema.type === "boolean") return fc.boolean();
  if (schema.type === "string") return fc.constantFrom(...TEXTS);
  if (schema.type === "number" || schema.type === "integer")
    return fc.constantFrom(
      schema.minimum ?? 1,
      schema.maximum ?? 1,
      ...NUMBERS.filter((n) => !(n < schema.minimum || n > schema.maximum)),
    );
  if (!schema.properties) return ANYTHING;
  const fields = Object.entries(schema.properties).map(([key, field]) => [
    key,
    fc.oneof({ arbitrary: valueFor(field), weight: 30 }, ANYTHING),
  ]);
  return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
}

const inputsFor = (shape) =>
  fc.sample(valueFor(z.toJSONSchema(shape, { io: "input", unrepresentable: "any" })), 25 * EFFORT);

async function demoStation() {
  const outer = folderWith({
    "project/gseos.ini":
      "[Config]\nBlkFiles = tern.blk\nLoad = tern.qlf tern.tr tern.alarm tern.cpd tern.dt\n[Command]\nConfirmCritical = No",
  });
  cpSync(new URL("../examples/demo", import.meta.url), join(outer, "project"), { recursive: true, force: false });
  const bench = await servedStation(join(outer, "project"));
  await bench.call("POST /api/recorder/start", {});
  for (const block of ["HK", "Events", "HK"]) bench.send(block, {});
  await bench.call("POST /api/recorder/stop", {});
  return { ...bench, outer };
}

it("answers any request with a result or a cause, and writes nothing outside the project", {
  timeout: 120_000 * EFFORT,
}, async () => {
  const { call, outer, messages } = await demoStation();
  const faults = new Map();
  let accepted = 0;
  for (const { method, path, input } of ROUTES) {
    for (const fields of inputsFor(input).slice(0, Object.keys(input.shape).length > 0 ? undefined : 1)) {
      const rest = { ...(fields as object) };
      const asText = (value) => (typeof value === "object" ? JSON.stringify(value) : String(value));
      const address = path.replace(/:(\w+)/g, (_, key) => [encodeURIComponent(asText(rest[key])), delete rest[key]][0]);
      const query = new URLSearchParams(Object.entries(rest).map(([key, value]) => [key, asText(value)]));
      const hasBody = method === "POST" || method === "PUT";
      const { status, body } = await call(`${method} ${address}?${hasBody ? "" : query}`, hasBody ? rest : undefined);
      const cause = (body.error ?? "").replace("received undefined", "");
      accepted += Number(status === 200);
      if (status >= 500 || INTERNAL_FAULT.test(cause))
        faults.set(
          `${method} ${path} ${status} ${cause.slice(0, 30)}`,
          `${cause.slice(0, 200)} ${JSON.stringify(fields).slice(0, 300)}`,
        );
    }
  }
  expect(Object.fromEntries(faults)).toEqual({});
  expect(messages().filter((text) => INTERNAL_FAULT.test(text))).toEqual([]);
  expect(accepted).toBeGreaterThan(200);
  expect(readdirSync(outer)).toEqual(["project"]);
});

it("answers any subscription with updates or a cause", { timeout: 60_000 * EFFORT }, async () => {
  const { urls } = await demoStation();
  const socket = new WebSocket(urls.viewer.replace("http", "ws").replace("/?", "/api/live?"));
  onTestFinished(() => socket.close());
  const answers = [];
  socket.on("message", (data) => answers.push(...JSON.parse(String(data))));
  await once(socket, "open");
  let id = 0;
  for (const [topic, { params }] of Object.entries(TOPICS))
    for (const input of inputsFor(params).slice(0, Object.keys(params.shape).length > 0 ? 400 : 1))
      socket.send(JSON.stringify({ op: "subscribe", id: ++id, topic, params: input }));
  socket.send(JSON.stringify({ op: "subscribe", id: 0, topic: "clock" }));
  await expect.poll(() => answers.find((answer) => answer.id === 0)).toHaveProperty("update");
  expect(answers.filter(({ error }) => INTERNAL_FAULT.test(error?.replace("received undefined", "") ?? ""))).toEqual(
    [],
  );
});
