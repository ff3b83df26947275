import type { Duplex } from "node:stream";

export type LinkState = "disconnected" | "connecting" | "listening" | "connected";

/** One open way to a peer. It is over when its stream closes. */
export interface Connection {
  readonly peer: string;
  readonly stream: Duplex;
  /** Whether the peer waits when we stop reading. A serial line or a datagram does not. */
  readonly canWait: boolean;
  /** Present when each read and write is a datagram. Unless they are `spanned`, no frame continues into the next. */
  readonly datagrams?: "whole" | "spanned";
  /** It has done its work when it closes, so it is not opened again unasked. */
  readonly isLast?: boolean;
}

export const LARGEST_DATAGRAM = 65_507;

export interface TransportEvents {
  opened(connection: Connection): void;
  failed(text: string): void;
}

/** Makes a link's connections. */
export interface Transport {
  /** Where it listens or what it connects to, for people. */
  readonly address: string;
  /** The state while there is no connection. */
  readonly state: Exclude<LinkState, "connected">;
  /** Why it has no connection although it should have one. */
  readonly fault: string | undefined;
  /** Settles once it listens, or has begun to connect. Failures go to `events`. */
  start(events: TransportEvents): Promise<void>;
  /** An operator asks for a connection now. */
  connect(): void;
  /** An operator ends the connection: it is not made again unasked. */
  disconnect(): void;
  stop(): Promise<void>;
}
