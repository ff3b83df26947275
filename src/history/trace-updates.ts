import type { Series } from "./min-max.js";
import type { Trace } from "./trace.js";

export interface TraceWindow {
  readonly axis: "time" | "arrival";
  /** How far back to go from the newest point: milliseconds, or samples. */
  readonly span: number;
  readonly buckets: number;
}

export interface TraceUpdate extends Series {
  /** These points replace all that the reader holds from this x on; with `null`, everything. */
  readonly from: number | null;
}

/** A function that gives a trace's window at first, and then what has changed in it. */
export function followTrace(trace: Trace, { axis, span, buckets }: TraceWindow): () => TraceUpdate | undefined {
  const width = span / buckets;
  const bucketStart = (x: number): number => Math.floor(x / width) * width;
  let sent: { epoch: number; length: number; newest: number } | undefined;
  return () => {
    if (sent?.epoch === trace.epoch && sent.length === trace.length) return undefined;
    const newest = axis === "time" ? (trace.newestTime ?? 0) : trace.length - 1;
    const resumeAt = sent?.epoch === trace.epoch ? sent.newest : undefined;
    // The newest bucket was sent half full, so it is sent again.
    const from = bucketStart(Math.max(newest - span, resumeAt ?? Number.NEGATIVE_INFINITY));
    const whole = resumeAt === undefined || resumeAt < from;
    sent = { epoch: trace.epoch, length: trace.length, newest };
    const series = trace[axis === "time" ? "byTime" : "byArrival"](from, Number.POSITIVE_INFINITY, width);
    return { from: whole ? null : from, ...series };
  };
}
