import { VERSION } from "../files/package-files.js";
import type { LinkCounters } from "../links/link-counters.js";
import type { RunningStation } from "../station/running-station.js";

type Labels = Readonly<Record<string, string>>;
type Series = readonly [labels: Labels, value: number | boolean];
/** A name that ends in `_total` is a counter's. Dashboards depend on the names: add, but never rename. */
type Family = readonly [name: string, help: string, series: readonly Series[]];

const LINK_COUNTERS: Readonly<Record<keyof LinkCounters, readonly [name: string, help: string]>> = {
  blocksIn: ["received_blocks", "Blocks received"],
  bytesIn: ["received_bytes", "Bytes received"],
  blocksOut: ["sent_blocks", "Blocks and commands sent"],
  bytesOut: ["sent_bytes", "Bytes sent"],
  discarded: ["discarded_frames", "Frames that came while another data source was active"],
  droppedBytes: ["dropped_bytes", "Bytes that belonged to no good frame"],
  sequenceGaps: ["sequence_gaps", "Breaks in a sequence count"],
  missingPackets: ["missing_packets", "Packets that the sequence counts show to be missing"],
  unknownApids: ["unrouted_packets", "Packets of an APID with no route"],
  wrongLengths: ["wrong_lengths", "Frames of another length than their block"],
  lostOut: ["unsent_blocks", "Blocks that a peer or the broker did not get"],
  connections: ["connections", "Connections made"],
};

export function metricsOf(station: RunningStation, isHealthy: boolean): string {
  const { manager, catalog, deck, project } = station;
  const links = station.allLinks.map(({ status }) => status);
  const byLink = (of: (link: (typeof links)[number]) => Series[1]): Series[] =>
    links.map((link) => [{ link: link.name }, of(link)]);
  const byConsumer = (key: "count" | "lost" | "bufferedBytes"): Series[] => {
    const sums = new Map<string, number>();
    for (const one of manager.consumers) sums.set(one.name, (sums.get(one.name) ?? 0) + one[key]);
    return [...sums].map(([consumer, sum]) => [{ consumer }, sum]);
  };
  const only = (value: Series[1] | null): Series[] => (value === null ? [] : [[{}, value]]);
  const arrived = catalog.blocks.filter(({ count }) => count > 0);
  const families: Family[] = [
    ["info", "The release and the project", [[{ version: VERSION, project: project.settings.name }, 1]]],
    ["healthy", "1 if /api/health finds nothing wrong", only(isHealthy)],
    [
      "data_source",
      "1 for the active one",
      manager.sources.known.map((source) => [{ source }, source === manager.sources.active]),
    ],
    ["link_connected", "1 while it has a connection", byLink(({ state }) => state === "connected")],
    ["link_waiting_bytes", "Bytes that wait to be sent", byLink(({ waitingBytes }) => waitingBytes)],
    ["link_behind_seconds", "The age of the blocks while it catches up", byLink(({ secondsBehind }) => secondsBehind)],
    ...Object.entries(LINK_COUNTERS).map(
      ([key, [name, help]]): Family => [
        `link_${name}_total`,
        help,
        byLink(({ counters }) => counters[key as keyof LinkCounters]),
      ],
    ),
    ["blocks_total", "Arrivals", arrived.map(({ name, count }) => [{ block: name }, count])],
    ["consumer_blocks_total", "Blocks worked on", byConsumer("count")],
    ["consumer_lost_blocks_total", "Blocks that did not fit into its queue", byConsumer("lost")],
    ["consumer_buffered_bytes", "Bytes in its queue", byConsumer("bufferedBytes")],
    ["buffer_bytes", "The size of the buffer that the queues share", only(manager.buffer.totalBytes)],
    ["recording", "1 while the recorder records", only(deck.recorder.isRecording)],
    ["recorder_free_bytes", "Free space where it records", only(deck.recorder.freeBytes)],
    ["resident_memory_bytes", "Memory in use, without Python's", only(process.memoryUsage.rss())],
    ["uptime_seconds", "Time since the start", only(process.uptime())],
  ];
  return families.map(textOf).join("");
}

function textOf([name, help, series]: Family): string {
  const metric = `umbilical_${name}`;
  const lines = series.map(([labels, value]) => {
    const pairs = Object.entries(labels).map(
      ([key, text]) => `${key}="${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`,
    );
    return `${metric}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${Number(value)}\n`;
  });
  return `# HELP ${metric} ${help}\n# TYPE ${metric} ${name.endsWith("_total") ? "counter" : "gauge"}\n${lines.join("")}`;
}
