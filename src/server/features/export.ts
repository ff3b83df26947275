import { Readable } from "node:stream";
import { z } from "zod";
import { RECORDER } from "../../blocks/data-sources.js";
import { encoderMaker, TABLE_FORMATS } from "../../export/formats.js";
import { LIVE_EXPORT } from "../../export/live-export-settings.js";
import { derivationOf } from "../../formulas/derivations.js";
import { SOURCE } from "../../formulas/sources.js";
import { RAW_POINTS } from "../../history/trace.js";
import type { RunningStation } from "../../station/running-station.js";
import { recordedSeries, recordedTable } from "../../station/values/recorded-values.js";
import { signalOf } from "../../station/values/signals.js";
import { jsonText, route } from "../route.js";
import { stateTopic } from "../topic.js";

const MEDIA_TYPES = {
  csv: "text/csv; charset=utf-8",
  jsonl: "application/x-ndjson",
  parquet: "application/vnd.apache.parquet",
};

/** What is being played back, or else the data path. */
async function recordingsOf({ deck, manager }: RunningStation) {
  return manager.sources.active === RECORDER ? deck.player.recordings : (await deck.recorded()).recordings;
}

export const routes = [
  route(
    "GET /api/recordings/history",
    "A value's recorded past between two times, reduced to the extremes of each bucket",
    {
      source: jsonText(SOURCE),
      from: z.coerce.number(),
      to: z.coerce.number(),
      buckets: z.coerce.number().int().min(1).max(RAW_POINTS).default(1000),
    },
    async ({ source, ...range }, { station, reply }) => {
      const { definitions } = station.project;
      signalOf(derivationOf(source, definitions));
      return recordedSeries(await recordingsOf(station), definitions, source, range, () => reply.raw.destroyed);
    },
  ),
  route(
    "GET /api/recordings/export",
    "A table of recorded items, with one row for each arrival; `items` has commas between them",
    {
      items: z.string().min(1),
      from: z.coerce.number().optional(),
      to: z.coerce.number().optional(),
      format: z.enum(TABLE_FORMATS).default("csv"),
      converted: z.stringbool().default(false),
    },
    async ({ items, format, ...request }, { station, reply }) => {
      const columns = [...new Set(items.split(","))].map((item) => ({ item, name: item }));
      const failed = (cause: string): void =>
        station.messages.postSparingly("export", "warning", "Export", () => `a cell is empty: ${cause}`);
      const table = recordedTable(
        await recordingsOf(station),
        station.project.definitions,
        { ...request, columns, withTime: true, failed },
        await encoderMaker(format),
      );
      return reply
        .type(MEDIA_TYPES[format])
        .header("content-disposition", `attachment; filename="export.${format}"`)
        .send(Readable.from(table, { objectMode: false }));
    },
  ),
  route("GET /api/export", "The settings of the live data export", {}, (_, { station }) => station.liveExport.settings),
  route("PUT /api/export", "Change the live data export", LIVE_EXPORT.shape, (settings, { station }) =>
    station.liveExport.change(settings),
  ),
  route("POST /api/export/header", "Write the live export's header to its file", {}, (_, { station }) =>
    station.liveExport.writeHeader(),
  ),
];

export const topics = {
  liveExport: stateTopic("As GET /api/export", 500, {}, (_, station) => station.liveExport.settings),
};
