import { Ear, Loader, Plug, TriangleAlert, Unplug } from "lucide-react";
import type { ReactElement } from "react";
import type { LinkCounters } from "../../src/links/link-counters";
import type { LinkStatus } from "../../src/links/link-status";
import type { LinkState } from "../../src/links/transports/transport";
import { Tag } from "../ui/controls";
import { formatBytes, formatCount, formatDuration } from "../ui/format";
import type { Column } from "../ui/table";

const LOOKS = {
  connected: { tone: "good", icon: Plug },
  listening: { icon: Ear },
  connecting: { tone: "caution", icon: Loader },
  disconnected: { tone: "danger", icon: Unplug },
} as const;

export function LinkTag({
  state,
  name,
  fault,
}: {
  state: LinkState;
  name?: string;
  fault?: string | null;
}): ReactElement {
  const isImpaired = state === "connected" && !!fault;
  const word = isImpaired ? "impaired" : state;
  return (
    <Tag {...(isImpaired ? { tone: "caution", icon: TriangleAlert } : LOOKS[state])}>
      {name ? `${name} ${word}` : word}
    </Tag>
  );
}

const FAULTS: readonly (readonly [title: string, counter: keyof LinkCounters, width: number])[] = [
  ["Gaps", "sequenceGaps", 54],
  ["Missing", "missingPackets", 64],
  ["Unknown APID", "unknownApids", 100],
  ["Wrong length", "wrongLengths", 92],
  ["Bad bytes", "droppedBytes", 76],
  ["Discarded", "discarded", 76],
  ["Unsent", "lostOut", 62],
];

/** All that is amiss in one cell, as a narrow window shows none of the counters' own columns. */
function Condition({ fault, counters, secondsBehind, waitingBytes, peers, kind }: LinkStatus): ReactElement {
  const faults = [
    ...(fault ? [fault] : []),
    ...FAULTS.flatMap(([title, counter]) =>
      counters[counter] > 0 ? `${title} ×${formatCount(counters[counter])}` : [],
    ),
  ];
  const text = [
    ...(secondsBehind > 0 ? [`${formatDuration(1000 * secondsBehind)} behind`] : []),
    ...(waitingBytes > 0 ? [`${formatBytes(waitingBytes)} to send`] : []),
    ...faults,
    ...(kind === "Server" ? peers : []),
  ].join(" · ");
  return (
    <span className={faults.length > 0 ? "danger" : "muted"} title={text}>
      {text}
    </span>
  );
}

export const LINK_COLUMNS: readonly Column<LinkStatus>[] = [
  { title: "Link", cell: ({ name }) => name },
  { title: "State", width: 116, cell: ({ state, fault }) => <LinkTag state={state} fault={fault} /> },
  { title: "Rate in", width: 86, right: true, cell: ({ bytesInPerSecond }) => `${formatBytes(bytesInPerSecond)}/s` },
  { title: "Rate out", width: 86, right: true, cell: ({ bytesOutPerSecond }) => `${formatBytes(bytesOutPerSecond)}/s` },
  { title: "Condition", width: "minmax(260px, 4fr)", cell: (link) => <Condition {...link} /> },
  { title: "Address", width: "minmax(176px, 2fr)", cell: ({ kind, address }) => `${kind} ${address}` },
  { title: "Blocks in", width: 86, right: true, cell: ({ counters }) => formatCount(counters.blocksIn) },
  { title: "Blocks out", width: 86, right: true, cell: ({ counters }) => formatCount(counters.blocksOut) },
  ...FAULTS.map(
    ([title, counter, width]): Column<LinkStatus> => ({
      title,
      width,
      right: true,
      cell: ({ counters }) => (
        <span className={counters[counter] > 0 ? "danger" : "muted"}>{formatCount(counters[counter])}</span>
      ),
    }),
  ),
];
