import { z } from "zod";
import { searchItems } from "../../blocks/item-search.js";
import { causeOf } from "../../files/system-errors.js";
import { RAW_POINTS } from "../../history/trace.js";
import { followTrace } from "../../history/trace-updates.js";
import { type Probe, probeFor, type Reading } from "../../station/probes.js";
import type { RunningStation } from "../../station/running-station.js";
import { jsonText, name, route } from "../route.js";
import { type Feed, feedTopic } from "../topic.js";

export const MOST_VALUES = 5000;

const source = z.strictObject({ item: name });
const axis = z.enum(["time", "arrival"]).default("time");

/** Sends the readings that have changed, each under its index in the request. */
function readingsFeed(
  sources: readonly z.output<typeof source>[],
  station: RunningStation,
): Feed<Record<number, Reading>> {
  const watched = sources.map((entry): { probe: Probe | string; sent?: string } => {
    try {
      return { probe: probeFor(station, entry) };
    } catch (error) {
      return { probe: causeOf(error) };
    }
  });
  return {
    poll() {
      const changed: Record<number, Reading> = {};
      let any = false;
      for (const [index, entry] of watched.entries()) {
        const { probe } = entry;
        const version = typeof probe === "string" ? probe : probe.version();
        if (version === entry.sent) continue;
        entry.sent = version;
        changed[index] = typeof probe === "string" ? { state: "unknown", error: probe } : probe.read();
        any = true;
      }
      return any ? changed : undefined;
    },
  };
}

export const routes = [
  route(
    "GET /api/items",
    "Items whose names hold every word of a search",
    { search: z.string().max(200), limit: z.coerce.number().int().min(1).max(5000).default(200) },
    ({ search, limit }, { station }) => searchItems(station.catalog, search, limit),
  ),
  route(
    "GET /api/items/:item",
    "The latest reading of Block.Item, Block.Item[3] or Block.Item[0:8]",
    { item: name },
    (input, { station }) => probeFor(station, input).read(),
  ),
  route(
    "GET /api/history",
    "A value's past between two times or arrivals, reduced to the extremes of each bucket",
    {
      source: jsonText(source),
      axis,
      from: z.coerce.number(),
      to: z.coerce.number(),
      buckets: z.coerce.number().int().min(1).max(RAW_POINTS).default(1000),
    },
    ({ source: wanted, axis, from, to, buckets }, { station }) => {
      const { trace, release } = station.traces.lease(probeFor(station, wanted).signal());
      release();
      return trace[axis === "time" ? "byTime" : "byArrival"](from, to, (to - from) / buckets);
    },
  ),
];

export const topics = {
  values: feedTopic(
    "Readings that have changed, by their index in `sources`",
    { sources: z.array(source).max(MOST_VALUES) },
    ({ sources }, station) => readingsFeed(sources, station),
  ),
  trace: feedTopic(
    "A value's history, reduced to `buckets`, then its new points; each update replaces all from `from` on",
    {
      source,
      axis,
      span: z.number().positive().max(1e10),
      buckets: z.int().min(1).max(RAW_POINTS),
    },
    ({ source: wanted, ...window }, station) => {
      const { trace, release } = station.traces.lease(probeFor(station, wanted).signal());
      return { poll: followTrace(trace, window), close: release };
    },
  ),
};
