import type { MakeFraming } from "../links/added-framings.js";
import type { Level } from "../logs/message-blocks.js";
import type { Arrival, BlockValues, Station } from "./library.js";

/** A plug-in is a module whose default export is such a function. */
export type PlugIn = (station: PlugInStation) => void | Promise<void>;

export type SendBlock = (block: string, content: BlockValues | Uint8Array) => void;

export interface PlugInDecoder {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** What it sends takes the arrival's time. An exception disables it. */
  decode(arrival: Arrival, send: SendBlock): void;
}

export interface PlugInMonitor {
  readonly name: string;
  readonly inputs: readonly string[];
  /** An exception disables it. */
  check(arrival: Arrival): void;
}

export interface PlugInDataSource {
  /** Without a name it is the source `Bios`, which is active from the start unless the network is. */
  readonly name?: string;
  /**
   * Called each time that the source becomes active; `stopped` fires when it no longer is.
   * A source that can wait should await `send`, so that no consumer loses a block.
   */
  run(send: (...block: Parameters<SendBlock>) => Promise<void>, stopped: AbortSignal): void | Promise<void>;
}

/** All that a plug-in adds is taken away when it is loaded again or the station stops. */
export interface PlugInStation extends Omit<Station, "stop"> {
  addDecoder(decoder: PlugInDecoder): void;
  addMonitor(monitor: PlugInMonitor): void;
  addDataSource(source: PlugInDataSource): void;
  /** Makes `Framing = name` available to links. */
  addFraming(name: string, make: MakeFraming): void;
  post(level: Level, text: string): void;
  onStop(cleanUp: () => unknown): void;
}
