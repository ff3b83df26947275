import { z } from "zod";
import { quoted, UnknownNameError } from "../../files/diagnostics.js";
import { Histogram } from "../../histograms/histogram.js";
import type { HookStatus } from "../../scripting/inventory.js";
import type { RunningStation } from "../../station/running-station.js";
import { name, route } from "../route.js";
import { feedTopic, stateTopic } from "../topic.js";

const LONGEST_UPDATE = 60_000;
const CODE = z.string().max(100_000);

/** Decoders and monitors, in Python and in the engine. The engine's have negative ids. */
function hooksOf({
  manager,
  scripts,
}: RunningStation): (HookStatus & { histogram?: { range: number; autoscale: boolean } })[] {
  const inEngine = [...manager.decoders.installed].map(({ id, decoder, enabled, count, fault }) => ({
    id: -id,
    kind: decoder.outputs.length > 0 ? ("decoder" as const) : ("monitor" as const),
    name: decoder.name,
    doc: decoder.doc ?? "",
    histogram: decoder instanceof Histogram ? { range: decoder.range, autoscale: decoder.autoscale } : undefined,
    enabled,
    count,
    inputs: decoder.inputs.map((block) => block.name),
    outputs: decoder.outputs.map((block) => block.name),
    fault: enabled ? null : (fault ?? null),
  }));
  return [...scripts.host.status.hooks, ...inEngine];
}

function statusOf(station: RunningStation) {
  return { ...station.scripts.host.status, hooks: hooksOf(station) };
}

export const routes = [
  route(
    "GET /api/python",
    "Python's state, with every decoder, monitor, sequencer and task",
    {},
    async (_, { station }) => {
      await station.scripts.host.refresh();
      return statusOf(station);
    },
  ),
  route(
    "POST /api/python/restart",
    "Load the scripts into a new Python; sequencers stay stopped",
    {},
    (_, { station, caller }) => station.restartPython(caller.name),
  ),
  route(
    "POST /api/python/interrupt",
    "Raise KeyboardInterrupt in a task (by id), the `console`, the running `hook`, or `all` of them",
    { target: name.default("all") },
    ({ target }, { station }) => station.scripts.host.tell("interrupt", { target }),
  ),
  route(
    "POST /api/hooks/:id/:action",
    "Enable, disable or delete a decoder or a monitor, or reset its count",
    { id: z.coerce.number(), action: z.enum(["enable", "disable", "reset", "delete"]) },
    ({ id, action }, { station }) => {
      if (id > 0) return station.scripts.host.call("controlHook", { id, action });
      const installed = [...station.manager.decoders.installed].find((other) => other.id === -id);
      if (!installed) throw new UnknownNameError(`there is no decoder or monitor ${quoted(String(id))}`);
      if (action === "delete") installed.remove();
      else if (action === "reset") installed.count = 0;
      else Object.assign(installed, { enabled: action === "enable", fault: undefined });
      return undefined;
    },
  ),
  route(
    "PUT /api/hooks/:id/histogram",
    "Clear a histogram, or set its range or autoscaling",
    {
      id: z.coerce.number(),
      clear: z.boolean().optional(),
      range: z.number().min(0).optional(),
      autoscale: z.boolean().optional(),
    },
    ({ id, clear, range, autoscale }, { station }) => {
      const histogram = [...station.manager.decoders.installed].find((other) => other.id === -id)?.decoder;
      if (!(histogram instanceof Histogram)) throw new UnknownNameError("that is no histogram");
      histogram.range = range ?? histogram.range;
      histogram.autoscale = autoscale ?? histogram.autoscale;
      if (clear) histogram.clear();
    },
  ),
  route(
    "POST /api/sequencers/:id/:action",
    "Start, stop or delete a sequencer; `interrupt` also ends one that never waits",
    { id: z.coerce.number(), action: z.enum(["start", "stop", "interrupt", "delete"]) },
    async (request, { station, caller }) => {
      const { host } = station.scripts;
      const { name = request.id } = (await host.refresh()).sequencers.find(({ id }) => id === request.id) ?? {};
      await host.call("controlSequencer", request);
      station.messages.post("info", "Python", `${caller.name}: ${request.action} sequencer ${name}`);
    },
  ),
  route(
    "POST /api/console",
    "Run Python in the console; gives its exception, if any",
    { text: CODE },
    async ({ text }, { station, caller }) => ({
      fault: await station.scripts.enter(text, caller.name),
    }),
  ),
  route("POST /api/console/complete", "The names that can end a text", { text: CODE }, (request, { station }) =>
    station.scripts.host.call("complete", request),
  ),
  route(
    "POST /api/console/incomplete",
    "Whether a statement needs more lines",
    { text: CODE },
    (request, { station }) => station.scripts.host.call("needsMore", request),
  ),
  route(
    "GET /api/console",
    "The console's latest text, or that after an id",
    { after: z.coerce.number().default(0) },
    ({ after }, { station }) => station.console.backlog.after(after),
  ),
  route("DELETE /api/console", "Empty the console's window; its file keeps all", {}, (_, { station }) =>
    station.console.backlog.clear(),
  ),
];

export const topics = {
  python: stateTopic("As GET /api/python", 250, {}, (_, station) => statusOf(station)),
  console: feedTopic("The console's latest text, then each new piece; of a flood, only the end", {}, (_, station) => {
    const read = station.console.backlog.reader();
    return {
      poll() {
        const update = read();
        let room = LONGEST_UPDATE;
        const cut = update?.entries.findLastIndex(({ text }) => {
          room -= text.length;
          return room < 0;
        });
        const entries = update?.entries.slice(Math.max(0, cut ?? 0)) ?? [];
        return update && { first: (cut ?? 0) > 0 ? (entries[0]?.id ?? 0) : update.first, entries };
      },
    };
  }),
};
