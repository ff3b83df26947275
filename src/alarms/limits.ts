// The browser uses this file too, so it imports only types.
import type { Value } from "../blocks/definition.js";

export interface Bounds {
  readonly redLow?: number;
  readonly yellowLow?: number;
  readonly yellowHigh?: number;
  readonly redHigh?: number;
}

/** `invalid` is NaN, or a conversion that failed. */
export type LimitState = "ok" | "redLow" | "yellowLow" | "yellowHigh" | "redHigh" | "invalid";

export const LIMIT_WORDS: Readonly<Record<LimitState, string>> = {
  ok: "within limits",
  redLow: "red low",
  yellowLow: "yellow low",
  yellowHigh: "yellow high",
  redHigh: "red high",
  invalid: "invalid",
};

/** A value exactly on a limit is inside it. */
export function limitStateOf({ redLow, yellowLow, yellowHigh, redHigh }: Bounds, value: Value): LimitState {
  if (Number.isNaN(value)) return "invalid";
  if (redHigh !== undefined && value > redHigh) return "redHigh";
  if (redLow !== undefined && value < redLow) return "redLow";
  if (yellowHigh !== undefined && value > yellowHigh) return "yellowHigh";
  return yellowLow !== undefined && value < yellowLow ? "yellowLow" : "ok";
}
