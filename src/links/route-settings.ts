import type { Catalog } from "../blocks/catalog.js";
import { PacketRoutes } from "../blocks/packet-routes.js";
import { IDLE_APID } from "../blocks/space-packet.js";
import { withoutComment } from "../config/ini-syntax.js";
import { parseInteger, type Section } from "../config/section.js";
import { InputError, quoted } from "../files/diagnostics.js";

/** Reads entries of the form `APID = Block [Variable]`, where APID may be a range such as `16-31`. They go ahead of the blocks' own conditions. */
export function readRoutes(section: Section, catalog: Catalog): PacketRoutes {
  const routes = new PacketRoutes(catalog);
  for (const { key, value, place } of section.everyEntry()) {
    section.diagnostics.attempt(place, () => {
      const [first, last = first, extra] = key.split("-").map((part) => parseInteger(part.trim()) ?? -1);
      if (
        first === undefined ||
        last === undefined ||
        extra !== undefined ||
        first < 0 ||
        last < first ||
        last > IDLE_APID
      ) {
        throw new InputError(`an APID is a number from 0 to ${IDLE_APID} or a range of them, not ${quoted(key)}`);
      }
      const [name = "", ...options] = withoutComment(value).split(/[\s,]+/);
      const unknown = options.find((option) => option.toLowerCase() !== "variable");
      if (unknown !== undefined)
        throw new InputError(`only the word Variable may follow the block, not ${quoted(unknown)}`);
      const route = { block: catalog.require(name), variable: options.length > 0 };
      for (let apid = first; apid <= last; apid++) {
        if (routes.has(apid)) throw new InputError(`APID ${apid} already has a route`);
        routes.add(apid, route);
      }
    });
  }
  return routes;
}
