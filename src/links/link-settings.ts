import type { Block } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { BIOS, NET } from "../blocks/data-sources.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import type { Configuration } from "../config/configuration.js";
import { sameName } from "../config/ini-includes.js";
import { withoutComment } from "../config/ini-syntax.js";
import type { Section } from "../config/section.js";
import { quoted } from "../files/diagnostics.js";
import { AddedFramings } from "./added-framings.js";
import type { Framing } from "./framers/framer.js";
import { FRAMING_NAMES, FRAMINGS, type FramingKind, readChecksum } from "./framing-settings.js";
import type { Intake } from "./receiver.js";
import { readRoutes } from "./route-settings.js";
import { readOutputPath, TRANSPORTS, type TransportSettings } from "./transport-settings.js";
import { lengthItemOf } from "./variable-length.js";

interface NamedFraming {
  readonly name: string;
  readonly framing: Framing;
}

export interface LinkSettings extends Intake {
  readonly name: string;
  readonly kind: string;
  readonly transport: TransportSettings;
  readonly framingName: string;
  readonly framing: Framing;
  /** The framing of what it sends. */
  readonly outgoing: NamedFraming;
  /** The files that take the raw bytes that it receives and sends. */
  readonly capture: string | undefined;
  readonly captureSent: string | undefined;
  /** The blocks that the link sends. */
  readonly sources: readonly Block[];
  /** The command channels that it carries; all, if undefined. */
  readonly channels: readonly number[] | undefined;
  /** The data source that must be active for the link to deliver; none if it always does. */
  readonly dataSource: string | undefined;
}

/** The links that `[Net]` names. One with an error is left out: half a configuration could do harm. */
export function readLinks(
  configuration: Configuration,
  catalog: Catalog,
  added = new AddedFramings(false),
): LinkSettings[] {
  const { diagnostics } = configuration;
  const links: LinkSettings[] = [];
  const seen = new Set<string>();
  for (const { key: name, value, place } of configuration.section("Net").everyEntry()) {
    if (seen.has(name.toLowerCase())) continue;
    seen.add(name.toLowerCase());
    const section = configuration.section(name);
    // One bad route costs only its own packets, so routes are read before the link's errors are counted.
    const routes = routesOf(section, configuration, catalog, added);
    const errorsBefore = diagnostics.errorCount;
    const [kind, readTransport] =
      Object.entries(TRANSPORTS).find(([word]) => sameName(word, withoutComment(value).replace(/^"(.*)"$/, "$1"))) ??
      [];
    if (!kind || !readTransport) {
      diagnostics.error(place, `a link is one of ${Object.keys(TRANSPORTS).join(", ")}, not ${quoted(value)}`);
      section.everyEntry();
    } else if (!section.exists) {
      diagnostics.error(place, `link ${name} needs a section [${name}]`);
    } else {
      const transport = readTransport(section, configuration);
      const traffic = readTraffic(section, catalog, routes, added);
      const link = {
        name,
        kind,
        transport,
        ...traffic,
        outgoing: outgoingOf(section, configuration, added) ?? { name: traffic.framingName, framing: traffic.framing },
        capture: readOutputPath(section, "Capture", configuration, transport.input),
        captureSent: readOutputPath(section, "CaptureSent", configuration, transport.input),
      };
      if (link.sources.length > 0 && transport.needsToSend)
        section.error("Source", `to send, [${section.name}] needs ${transport.needsToSend}`);
      checkCommandAccess(link, section);
      if (diagnostics.errorCount === errorsBefore) links.push(link);
    }
  }
  return links;
}

function framingOf(section: Section, added: AddedFramings): { name: string; kind: FramingKind } {
  const word = section.word("Framing");
  if (word && added.areExpected && !FRAMING_NAMES.some((name) => sameName(name, word)))
    return { name: word, kind: added.kind(word) };
  const name = section.choice("Framing", FRAMING_NAMES) ?? (section.flag("VariableLen") ? "Raw" : "Fixed");
  return { name, kind: FRAMINGS[name] };
}

function readTraffic(
  section: Section,
  catalog: Catalog,
  routes: PacketRoutes | undefined,
  added: AddedFramings,
): Omit<LinkSettings, "name" | "kind" | "transport" | "outgoing" | "capture" | "captureSent"> {
  const variableLength = section.flag("VariableLen") ?? false;
  const blocksOf = (key: string): Block[] =>
    section.list(key).flatMap(
      ({ text, place }) =>
        section.diagnostics.attempt(place, () => {
          const block = catalog.require(text);
          // A command is sent bare, whatever its block looks like.
          if (variableLength && !(key === "Source" && isCommandBlock(block.name))) lengthItemOf(block.definition);
          return block;
        }) ?? [],
    );
  const [destination, another] = blocksOf("Destination");
  if (another)
    section.error("Destination", "a link has one Destination; to sort packets into several blocks, give it Routes");

  const { name: framingName, kind } = framingOf(section, added);
  const dataSource = section.choice("DataSource", [NET, BIOS]) ?? NET;
  return {
    framingName,
    framing: kind.configure({ section, destination, routes }),
    sources: blocksOf("Source"),
    channels: section.integers("Channels", 0, 2 ** 32 - 1),
    destination,
    variableLength,
    routes,
    segments: segmentsOf(section, framingName, routes),
    dataSource: (section.flag("Exclusive") ?? true) ? dataSource : undefined,
  };
}

/** Many instruments take commands in another framing than they send their telemetry in. */
function outgoingOf(link: Section, configuration: Configuration, added: AddedFramings): NamedFraming | undefined {
  const named = link.word("Outgoing");
  if (named === undefined) return undefined;
  const section = configuration.section(named);
  if (!section.exists) link.error("Outgoing", `there is no section [${named}]`);
  const { name, kind } = framingOf(section, added);
  return { name, framing: kind.configure({ section, destination: undefined, routes: undefined }) };
}

function segmentsOf(section: Section, framingName: string, routes: PacketRoutes | undefined): Intake["segments"] {
  if (!section.flag("Reassemble")) return undefined;
  if (!routes) section.error("Reassemble", "Reassemble needs space packets: Framing=CCSDS or TM, or Routes");
  return {
    repeatedBytes: section.integer("SegmentHeader", 0, 1024) ?? 0,
    checksumBytes: (framingName === "CCSDS" && readChecksum(section)?.bytes) || 0,
  };
}

function routesOf(
  link: Section,
  configuration: Configuration,
  catalog: Catalog,
  added: AddedFramings,
): PacketRoutes | undefined {
  const named = link.word("Routes");
  if (named === undefined && !framingOf(link, added).kind.carriesPackets) return undefined;
  const section = configuration.section(named ?? "Routes");
  if (named !== undefined && !section.exists) link.error("Routes", `there is no section [${named}]`);
  return readRoutes(section, catalog);
}

function checkCommandAccess(link: LinkSettings, section: Section): void {
  const imported = [link.destination, ...(link.routes?.blocks ?? [])];
  const commands = imported.find((block) => block && isCommandBlock(block.name));
  if (commands && link.transport.openToAnyone) {
    section.error(
      "Destination",
      `${link.name} takes ${commands.name} from other machines, so it needs Allow with their addresses`,
    );
  }
}
