import { Ear, Loader, Plug, Unplug } from "lucide-react";
import type { ReactElement } from "react";
import type { LinkCounters } from "../../src/links/link-counters";
import type { LinkStatus } from "../../src/links/link-status";
import type { LinkState } from "../../src/links/transports/transport";
import { Tag } from "../ui/controls";
import { formatBytes, formatCount } from "../ui/format";
import type { Column } from "../ui/table";

const LOOKS = {
  connected: { tone: "good", icon: Plug },
  listening: { icon: Ear },
  connecting: { tone: "caution", icon: Loader },
  disconnected: { tone: "danger", icon: Unplug },
} as const;

export function LinkTag({ state, name }: { state: LinkState; name?: string }): ReactElement {
  return <Tag {...LOOKS[state]}>{name ? `${name} ${state}` : state}</Tag>;
}

function faultColumn(title: string, counter: keyof LinkCounters, width: number): Column<LinkStatus> {
  return {
    title,
    width,
    right: true,
    cell: ({ counters }) => (
      <span className={counters[counter] > 0 ? "danger" : "muted"}>{formatCount(counters[counter])}</span>
    ),
  };
}

export const LINK_COLUMNS: readonly Column<LinkStatus>[] = [
  { title: "Link", cell: ({ name }) => name },
  { title: "State", width: 116, cell: ({ state }) => <LinkTag state={state} /> },
  { title: "Address", width: "minmax(170px, 2fr)", cell: ({ kind, address }) => `${kind} ${address}` },
  { title: "Blocks in", width: 86, right: true, cell: ({ counters }) => formatCount(counters.blocksIn) },
  { title: "Rate in", width: 86, right: true, cell: ({ bytesInPerSecond }) => `${formatBytes(bytesInPerSecond)}/s` },
  { title: "Blocks out", width: 86, right: true, cell: ({ counters }) => formatCount(counters.blocksOut) },
  faultColumn("Gaps", "sequenceGaps", 54),
  faultColumn("Missing", "missingPackets", 64),
  faultColumn("Unknown APID", "unknownApids", 100),
  faultColumn("Wrong length", "wrongLengths", 92),
  faultColumn("Bad bytes", "droppedBytes", 76),
  faultColumn("Discarded", "discarded", 76),
  faultColumn("Unsent", "lostOut", 62),
];
