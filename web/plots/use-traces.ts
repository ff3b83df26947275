import { useEffect, useEffectEvent, useRef } from "react";
import type { Source } from "../../src/formulas/sources";
import type { Series } from "../../src/history/min-max";
import type { TraceUpdate, TraceWindow } from "../../src/history/trace-updates";
import { live } from "../connection/live";

function applyUpdate(series: Series, { from, x, y }: TraceUpdate, span: number): Series {
  const kept = from === null ? 0 : series.x.findLastIndex((position) => position < from) + 1;
  const merged = { x: [...series.x.slice(0, kept), ...x], y: [...series.y.slice(0, kept), ...y] };
  const oldest = (merged.x.at(-1) ?? 0) - span;
  // One point beyond the edge stays, so that the line reaches it.
  const start = Math.max(0, merged.x.findIndex((position) => position >= oldest) - 1);
  return { x: merged.x.slice(start), y: merged.y.slice(start) };
}

/** Keeps the live window of each source, outside React, and calls back when one has changed. */
export function useTraces(
  sources: readonly Source[],
  window: TraceWindow | undefined,
  changed: (error?: string) => void,
): { current: Series[] } {
  const traces = useRef<Series[]>([]);
  const report = useEffectEvent(changed);
  const key = window && JSON.stringify({ sources, window });
  useEffect(() => {
    if (key === undefined) return;
    const wanted = JSON.parse(key) as { sources: Source[]; window: TraceWindow };
    traces.current = wanted.sources.map(() => ({ x: [], y: [] }));
    const cancels = wanted.sources.map((source, index) =>
      live.subscribe(
        "trace",
        { source, ...wanted.window },
        {
          update(update) {
            traces.current[index] = applyUpdate(traces.current[index] ?? { x: [], y: [] }, update, wanted.window.span);
            report();
          },
          error: (text) => report(text),
        },
      ),
    );
    return () => {
      for (const cancel of cancels) cancel();
    };
  }, [key]);
  return traces;
}
