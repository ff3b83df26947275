import type { LinkCounters } from "./link-counters.js";
import type { LinkState } from "./transports/transport.js";

export interface LinkStatus {
  readonly name: string;
  readonly kind: string;
  readonly address: string;
  readonly state: LinkState;
  /** What keeps it from working just now. */
  readonly fault: string | null;
  readonly peers: readonly string[];
  readonly framing: string;
  readonly sends: readonly string[];
  readonly receives: readonly string[];
  /** The data source that must be active for the link to deliver; null if it always does. */
  readonly dataSource: string | null;
  readonly counters: LinkCounters;
  readonly bytesInPerSecond: number;
  readonly bytesOutPerSecond: number;
  readonly blocksInPerSecond: number;
  /** Bytes that wait to be sent. */
  readonly waitingBytes: number;
  /** How old the blocks are that it delivers while it catches up with another station. */
  readonly secondsBehind: number;
}

/** What operators and scripts see of a link, or of the connection to a broker. */
export interface OperatedLink {
  readonly name: string;
  readonly state: LinkState;
  readonly status: LinkStatus;
  readonly counters: LinkCounters;
  connect(): void;
  disconnect(): void;
}
