import type { Block } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { isCommandBlock, isSystemBlock } from "../blocks/system-blocks.js";
import type { Configuration } from "../config/configuration.js";
import { sameName } from "../config/ini-includes.js";
import type { Section, Setting } from "../config/section.js";
import { quoted } from "../files/diagnostics.js";
import type { LinkSettings } from "../links/link-settings.js";
import { type BrokerSettings, readBrokerSettings } from "./broker-settings.js";

export interface PublishSettings {
  readonly blocks: readonly Block[];
  readonly spoolBytes: number;
  /** What the broker keeps. A limit that is absent is left as the broker has it. */
  readonly keepBytes: number | undefined;
  readonly keepDays: number | undefined;
  readonly replicas: number | undefined;
}

export interface FollowSettings {
  readonly stations: readonly string[];
  /** In lower case; all, if undefined. */
  readonly blocks: readonly string[] | undefined;
  /** Where to begin the first time. A time is in milliseconds since 1970. */
  readonly from: "Now" | "Start" | number;
  readonly resumes: boolean;
}

export interface NatsSettings {
  readonly broker: BrokerSettings;
  /** What others call this station. Empty if it neither publishes nor takes commands. */
  readonly name: string;
  readonly publish: PublishSettings | undefined;
  readonly follow: FollowSettings | undefined;
  readonly accepts: { readonly python: boolean } | undefined;
  readonly commandTo: { readonly station: string; readonly expiry: number } | undefined;
}

export const NATS = "Nats";
const STATION_NAME = /^[\w-]{1,32}$/;
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?Z?$/i;

/** `[Nats]`. With an error in it there is none, as with a link. */
export function readNatsSettings(
  configuration: Configuration,
  catalog: Catalog,
  links: readonly LinkSettings[],
): NatsSettings | undefined {
  const section = configuration.section(NATS);
  if (!section.exists) return undefined;
  const errorsBefore = section.diagnostics.errorCount;
  const publish = readPublishing(section, catalog);
  const python = section.flag("AcceptPython") ?? false;
  const accepts = section.flag("AcceptCommands") ? { python } : undefined;
  if (python && !accepts) section.error("AcceptPython", "AcceptPython needs AcceptCommands=Yes");
  if (publish || accepts) section.require("Name");
  const [name = "", owner] = ["Name", "CommandTo"].map((key) => {
    const text = section.word(key);
    return text && stationName({ text, place: section.placeOf(key) }, section);
  });
  const expiry = 1000 * (section.number("CommandExpiry", 0.01, 600) ?? 2);
  const settings: NatsSettings = {
    broker: readBrokerSettings(section, configuration),
    name,
    publish,
    follow: readFollowing(section),
    accepts,
    commandTo: owner ? { station: owner, expiry } : undefined,
  };
  checkRoles(settings, section, links);
  return section.diagnostics.errorCount === errorsBefore ? settings : undefined;
}

function readPublishing(section: Section, catalog: Catalog): PublishSettings | undefined {
  const named = section.list("Publish");
  const blocks = named.flatMap(({ text, place }) =>
    text === "*"
      ? catalog.blocks.filter(({ name }) => !isSystemBlock(name) && !isCommandBlock(name))
      : (section.diagnostics.attempt(place, () => catalog.require(text)) ?? []),
  );
  const settings = {
    blocks: [...new Set(blocks)],
    spoolBytes: section.size("Spool") ?? 2 ** 30,
    keepBytes: section.size("Keep"),
    keepDays: section.number("KeepDays", 0.01, 36_500),
    replicas: section.integer("Replicas", 1, 5),
  };
  for (const [key, bytes] of Object.entries({ Spool: settings.spoolBytes, Keep: settings.keepBytes }))
    if (bytes !== undefined && bytes < 2 ** 20) section.error(key, `${key} must be at least 1MB`);
  return named.length > 0 ? settings : undefined;
}

function readFollowing(section: Section): FollowSettings | undefined {
  const stations = section.list("Follow").map((setting) => stationName(setting, section));
  const blocks = section.list("Blocks").map(({ text }) => text.toLowerCase());
  const settings = {
    stations: stations.filter((name, index) => stations.findIndex((other) => sameName(other, name)) === index),
    blocks: blocks.length > 0 && !blocks.includes("*") ? blocks : undefined,
    from: section.parse("From", "Now, Start or a time in UTC, as in 2027-01-05T14:00", startOf) ?? "Now",
    resumes: section.flag("Resume") ?? true,
  };
  return stations.length > 0 ? settings : undefined;
}

function startOf(text: string): FollowSettings["from"] | undefined {
  const word = (["Now", "Start"] as const).find((option) => sameName(option, text));
  const [, day, clock = "00:00"] = TIME.exec(text) ?? [];
  const time = Date.parse(`${day}T${clock}Z`);
  return word ?? (day && Number.isFinite(time) && new Date(time).toISOString().startsWith(day) ? time : undefined);
}

function stationName({ text, place }: Setting, section: Section): string {
  if (!STATION_NAME.test(text))
    section.diagnostics.error(place, `a station's name has up to 32 letters, digits, _ and -, not ${quoted(text)}`);
  return text;
}

function checkRoles(settings: NatsSettings, section: Section, links: readonly LinkSettings[]): void {
  const { broker, name, publish, follow, accepts, commandTo } = settings;
  if (!publish && !follow && !accepts && !commandTo)
    section.error("Publish", `[${section.name}] needs Publish, Follow, AcceptCommands or CommandTo`);
  if (publish && follow?.stations.some((station) => sameName(station, name)))
    section.error("Follow", "a station cannot follow itself");
  if (accepts && commandTo) section.error("CommandTo", "a station either accepts commands or passes them on, not both");
  if (accepts && broker.isOpenToAnyone)
    section.error("AcceptCommands", "to take commands through a broker on another machine, it needs credentials");
  const commanding = links.find(({ sources }) => sources.some((block) => isCommandBlock(block.name)));
  if (commandTo && commanding)
    section.error("CommandTo", `commands cannot go both to ${commandTo.station} and out on link ${commanding.name}`);
}
