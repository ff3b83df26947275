import { z } from "zod";
import type { Block } from "../../blocks/block.js";
import { bytesOf } from "../../blocks/bytes.js";
import type { Item } from "../../blocks/definition.js";
import { readItem } from "../../blocks/item-reader.js";
import { requireItem } from "../../blocks/item-reference.js";
import { blockListing } from "../../blocks/listing.js";
import { isSystemBlock } from "../../blocks/system-blocks.js";
import { placedIn } from "../../blocks/varying-layout.js";
import { InputError } from "../../files/diagnostics.js";
import { projectPath } from "../../files/paths.js";
import type { RunningStation } from "../../station/running-station.js";
import { toWire } from "../../station/values/wire-values.js";
import { name, route } from "../route.js";
import { stateTopic } from "../topic.js";

export interface BlockSummary {
  readonly name: string;
  readonly size: number;
  readonly itemCount: number;
  readonly system: boolean;
  readonly selectable: boolean;
  /** Arrivals so far. */
  readonly count: number;
  readonly rate: number;
  readonly stale: boolean;
  /** The reception time and length of the latest arrival. */
  readonly time: number | null;
  readonly length: number | null;
}

export interface BlockDetail extends BlockSummary {
  readonly file: string;
  readonly line: number;
  readonly items: readonly Item[];
}

function summaryOf({ name, definition, selectable, count, cadence, latest }: Block): BlockSummary {
  return {
    name,
    size: definition.size,
    itemCount: definition.items.length,
    system: isSystemBlock(name),
    selectable,
    count,
    rate: cadence.rate(),
    stale: cadence.isStale(),
    time: latest?.time ?? null,
    length: latest?.length ?? null,
  };
}

function detailOf(block: Block, { project }: RunningStation): BlockDetail {
  const { place, items } = block.definition;
  return { ...summaryOf(block), file: projectPath(project.configuration.root, place.file), line: place.line, items };
}

export const routes = [
  route("GET /api/blocks", "Every block, with its count, rate and staleness", {}, (_, { station }) =>
    station.catalog.blocks.map(summaryOf),
  ),
  route("GET /api/blocks/:block", "A block's layout", { block: name }, ({ block }, { station }) =>
    detailOf(station.catalog.require(block), station),
  ),
  route(
    "GET /api/blocks/:block/latest",
    "A block's latest arrival: its bytes and raw values",
    { block: name },
    (input, { station }) => {
      const block = station.catalog.require(input.block);
      const { latest, definition } = block;
      const values =
        latest && Object.fromEntries(definition.items.map((item) => [item.name, toWire(readItem(item, latest))]));
      return {
        ...summaryOf(block),
        bytes: latest ? Buffer.from(bytesOf(latest)).toString("hex") : null,
        values: values ?? null,
      };
    },
  ),
  route("GET /api/listing", "The block listing, as text", {}, (_, { station, reply }) => {
    if (!station.project.settings.system.blockListing) throw new InputError("[System] BlockListing is No");
    reply.type("text/plain; charset=utf-8");
    return blockListing(station.catalog.blocks.map((block) => block.definition));
  }),
];

export const topics = {
  bytes: stateTopic(
    "Part of a block's latest arrival in hexadecimal, from `from` or from a little before an item, and where that item lies",
    200,
    { block: name, item: name.optional(), from: z.int().min(0).optional(), length: z.int().min(1).max(16_384) },
    ({ block, length, ...wanted }, { catalog }) => {
      const { latest, definition } = catalog.require(block);
      const item = latest && wanted.item ? placedIn(requireItem(definition, wanted.item), latest) : undefined;
      const from = wanted.from ?? 16 * Math.max(0, Math.floor((item?.position ?? 0) / 128) - 2);
      return {
        from,
        item,
        length: latest?.length ?? 0,
        hex: latest ? Buffer.from(bytesOf(latest).subarray(from, from + length)).toString("hex") : "",
      };
    },
  ),
  blocks: stateTopic("As GET /api/blocks", 500, {}, (_, station) => station.catalog.blocks.map(summaryOf)),
};
