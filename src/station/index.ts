/** Umbilical's public library. What is not exported here may change in any release. */

export type { Column } from "../blocks/columns.js";
export type { CommandRecord } from "../commands/command-record.js";
export type { Diagnostic } from "../files/diagnostics.js";
export type { Framer, FrameSink, Framing } from "../links/framers/framer.js";
export type {
  Arrival,
  BlockDefinitions,
  BlockLayout,
  BlockValues,
  ItemValue,
  Station,
  StationOptions,
} from "./library.js";
export { loadDefinitions, startStation } from "./library.js";
export type { PlugIn, PlugInDataSource, PlugInDecoder, PlugInMonitor, PlugInStation } from "./plug-in-api.js";
