import { z } from "zod";
import { searchItems } from "../../blocks/item-search.js";
import { causeOf } from "../../files/system-errors.js";
import { derivationOf } from "../../formulas/derivations.js";
import { SOURCE, type Source } from "../../formulas/sources.js";
import { RAW_POINTS } from "../../history/trace.js";
import type { TraceLease } from "../../history/trace-store.js";
import { followTrace } from "../../history/trace-updates.js";
import type { RunningStation } from "../../station/running-station.js";
import { Probe, type Reading } from "../../station/values/probes.js";
import { signalOf } from "../../station/values/signals.js";
import { jsonText, name, route } from "../route.js";
import { type Feed, feedTopic, renewed } from "../topic.js";

const MOST_VALUES = 5000;

const axis = z.enum(["time", "arrival"]).default("time");

/** Sends the readings that have changed, each under its index in the request. */
function readingsFeed(sources: readonly Source[], station: RunningStation): Feed<Record<number, Reading>> {
  let changed: Record<number, Reading> | undefined;
  const note = (index: number, reading: Reading): void => {
    changed ??= {};
    changed[index] = reading;
  };
  const watched = sources.flatMap((source, index) => {
    try {
      return { index, probe: new Probe(station, source), version: -1, isBusy: false };
    } catch (error) {
      note(index, { state: "unknown", error: causeOf(error) });
      return [];
    }
  });
  return {
    poll() {
      for (const entry of watched) {
        const { version } = entry.probe;
        if (version === entry.version || entry.isBusy) continue;
        entry.version = version;
        const reading = entry.probe.read();
        entry.isBusy = reading instanceof Promise;
        if (reading instanceof Promise) {
          void reading.then((late) => {
            note(entry.index, late);
            entry.isBusy = false;
          });
        } else {
          note(entry.index, reading);
        }
      }
      const update = changed;
      changed = undefined;
      return update;
    },
    close() {
      for (const { probe } of watched) probe.close();
    },
  };
}

function readOnce(station: RunningStation, source: Source): Reading | Promise<Reading> {
  const probe = new Probe(station, source);
  probe.close();
  return probe.read();
}

function leaseTrace(station: RunningStation, source: Source): TraceLease {
  return station.traces.lease(signalOf(derivationOf(source, station.project.definitions)));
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
    "The latest reading of Block.Item, Block.Item[3] or Block.Item[0:8]: raw, converted, named and against its limits",
    { item: name, conversion: z.string().optional() },
    (source, { station }) => readOnce(station, source),
  ),
  route(
    "GET /api/reading",
    "The latest reading of an item or an expression",
    { source: jsonText(SOURCE) },
    ({ source }, { station }) => readOnce(station, source),
  ),
  route(
    "GET /api/history",
    "A value's past between two times or arrivals, reduced to the extremes of each bucket",
    {
      source: jsonText(SOURCE),
      axis,
      from: z.coerce.number(),
      to: z.coerce.number(),
      buckets: z.coerce.number().int().min(1).max(RAW_POINTS).default(1000),
    },
    ({ source, axis, from, to, buckets }, { station }) => {
      const { trace, release } = leaseTrace(station, source);
      release();
      return trace[axis === "time" ? "byTime" : "byArrival"](from, to, (to - from) / buckets);
    },
  ),
];

export const topics = {
  values: feedTopic(
    "Readings that have changed, by their index in `sources`",
    { sources: z.array(SOURCE).max(MOST_VALUES) },
    ({ sources }, station) => renewed(station, () => readingsFeed(sources, station)),
  ),
  trace: feedTopic(
    "A value's history, reduced to `buckets`, then its new points; each update replaces all from `from` on",
    { source: SOURCE, axis, span: z.number().positive().max(1e10), buckets: z.int().min(1).max(RAW_POINTS) },
    ({ source, ...window }, station) =>
      renewed(station, () => {
        const { trace, release } = leaseTrace(station, source);
        return { poll: followTrace(trace, window), close: release };
      }),
  ),
};
