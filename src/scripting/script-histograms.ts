import { z } from "zod";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import type { InstalledDecoder } from "../blocks/decoder-chain.js";
import { resolveElement, resolveItem } from "../blocks/item-reference.js";
import { ConflictError } from "../files/diagnostics.js";
import { type Axis, Histogram } from "../histograms/histogram.js";
import type { ScriptHost } from "./script-host.js";
import { service } from "./service.js";

const AXIS = z.object({ source: z.string(), low: z.number(), high: z.number() });
const OPTIONAL = z.number().optional();

interface Entry {
  readonly histogram: Histogram;
  installed: InstalledDecoder;
}

/** The histograms that scripts make. They run in the engine, and end with the host that made them. */
export function provideHistograms(host: ScriptHost, manager: BlockManager, catalog: Catalog): void {
  const entries = new Map<number, Entry>();
  const axisOf = ({ source, low, high }: z.output<typeof AXIS>): Axis => ({
    source: resolveItem(catalog, source),
    low,
    high,
  });
  const remove = (id: number): void => {
    entries.get(id)?.installed.remove();
    entries.delete(id);
  };
  host.on("ended", () => {
    for (const id of entries.keys()) remove(id);
  });
  host.provide({
    addHistogram: service(
      {
        id: z.number(),
        name: z.string(),
        axes: z.tuple([AXIS, AXIS.optional()]),
        destination: z.string(),
        range: z.number(),
        eventCount: z.string().nullable(),
      },
      ({ id, name, axes: [x, y], destination, range, eventCount }) => {
        const histogram = new Histogram({
          name,
          x: axisOf(x),
          y: y && axisOf(y),
          destination: resolveItem(catalog, destination),
          eventCount: eventCount ? resolveElement(catalog, eventCount) : undefined,
        });
        histogram.range = range;
        entries.set(id, { histogram, installed: manager.decoders.add(histogram) });
        return [...histogram.inputs, ...histogram.outputs].map(({ handle }) => handle);
      },
    ),
    removeHistogram: service({ id: z.number() }, ({ id }) => remove(id)),
    controlHistogram: service(
      {
        id: z.number(),
        enabled: OPTIONAL,
        count: OPTIONAL,
        autoscale: OPTIONAL,
        range: OPTIONAL,
        clear: OPTIONAL,
        listed: OPTIONAL,
      },
      ({ id, enabled, count, autoscale, range, clear, listed }) => {
        const entry = entries.get(id);
        if (!entry) throw new ConflictError("the histogram was deleted");
        if (listed !== undefined) setListed(entry, !!listed, manager);
        const { histogram, installed } = entry;
        if (enabled !== undefined) installed.enabled = !!enabled;
        if (count !== undefined) installed.count = count;
        if (autoscale !== undefined) histogram.autoscale = !!autoscale;
        if (range !== undefined) histogram.range = range;
        if (clear) histogram.clear();
        return {
          enabled: installed.enabled,
          count: installed.count,
          autoscale: histogram.autoscale,
          range: histogram.range,
        };
      },
    ),
  });
}

function setListed(entry: Entry, listed: boolean, { decoders }: BlockManager): void {
  const { enabled, count } = entry.installed;
  if (!listed) entry.installed.remove();
  else if (!decoders.installed.has(entry.installed))
    entry.installed = Object.assign(decoders.add(entry.histogram), { enabled, count });
}
