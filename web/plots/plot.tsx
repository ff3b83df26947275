import "./plot.css";
import { ChevronLeft, ChevronRight, Pause, Play, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Source } from "../../src/formulas/sources";
import type { Series } from "../../src/history/min-max";
import { api } from "../connection/api";
import { classes, IconButton, Tag } from "../ui/controls";
import { formatMoment } from "../ui/format";
import { useStore } from "../ui/store";
import { theme } from "../ui/theme";
import { textOf } from "../ui/toasts";
import { Chart, type ChartLook, type Interval } from "./chart";
import { useTraces } from "./use-traces";

export interface PlotProps {
  readonly label: string;
  readonly sources: readonly Source[];
  /** Milliseconds, or arrivals. */
  readonly span: number;
  readonly look: ChartLook;
  /** What to show while live, given the newest and oldest x. The default fits the data, up to the span. */
  follow?(newest: number, oldest: number): Interval;
  /** Redraws this often even with no new data, for a `follow` that moves with the clock. */
  readonly refresh?: number;
}

/** What the station still has in memory, and ahead of that what the recordings have. */
async function pastOf(
  source: Source,
  { axis, ...range }: { axis: string; from: number; to: number; buckets?: number },
): Promise<Series> {
  const query = { source: JSON.stringify(source), ...range };
  const recent = await api.get<Series>("history", { ...query, axis });
  const start = recent.x[0] ?? range.to;
  if (axis !== "time" || start - range.from < (range.to - range.from) / 100) return recent;
  const recorded = await api.get<Series>("recordings/history", { ...query, to: start - 0.001 });
  // The station may have been off in between.
  const gap = recorded.x.length > 0 && start - (recorded.x.at(-1) ?? 0) > 2000 ? [start - 0.001] : [];
  return { x: [...recorded.x, ...gap, ...recent.x], y: [...recorded.y, ...gap.map(() => null), ...recent.y] };
}

/** Live traces that can be paused, zoomed by dragging, and scrolled back in time. */
export function Plot({ label, sources, span, look, follow, refresh }: PlotProps): ReactElement {
  const container = useRef<HTMLElement>(null);
  const readout = useRef<HTMLOutputElement>(null);
  const chart = useRef<Chart>(undefined);
  const past = useRef<Series[]>([]);
  const frame = useRef(0);
  const [buckets, setBuckets] = useState<number>();
  const [held, setHeld] = useState<Interval>();
  const [note, setNote] = useState<string | undefined>("No data yet");

  const draw = useEffectEvent(() => {
    const shown = held ? past.current : traces.current;
    const filled = shown.filter(({ x }) => x.length > 0);
    const newest = Math.max(...filled.map(({ x }) => x.at(-1) ?? 0));
    const oldest = Math.min(...filled.map(({ x }) => x[0] ?? 0));
    const fitted: Interval = [Math.max(newest - span, Math.min(oldest, newest - 1)), newest];
    chart.current?.draw(shown, held ?? (filled.length === 0 ? [0, span] : (follow?.(newest, oldest) ?? fitted)));
    container.current?.setAttribute("data-points", String(shown.reduce((sum, { x }) => sum + x.length, 0)));
    setNote(filled.length > 0 ? undefined : held ? "No data in this range" : "No data yet");
  });
  const drawSoon = useEffectEvent(() => {
    cancelAnimationFrame(frame.current);
    frame.current = requestAnimationFrame(() => draw());
  });
  const traces = useTraces(sources, buckets ? { axis: look.axis, span, buckets } : undefined, (error) => {
    if (error) setNote(error);
    else if (!held) drawSoon();
  });
  const hold = (interval: Interval | undefined): void => {
    if (!held) past.current = [...traces.current];
    setHeld(interval);
  };
  const zoomed = useEffectEvent(hold);

  const lookKey = JSON.stringify([look, useStore(theme)]);
  useEffect(() => {
    const box = container.current;
    if (!box) return;
    const [wanted] = JSON.parse(lookKey) as [ChartLook];
    const created = new Chart(box, wanted, {
      zoomed: (interval) => zoomed(interval),
      pointed(x, values = []) {
        const where = x === undefined ? "" : wanted.axis === "time" ? formatMoment(x) : `#${Math.round(x)}`;
        if (readout.current) readout.current.value = [where, ...values.map((value) => value ?? "–")].join("  ");
      },
    });
    const observer = new ResizeObserver(() => {
      if (box.clientWidth === 0) return;
      created.resize(box.clientWidth, box.clientHeight);
      setBuckets(2 ** Math.ceil(Math.log2(Math.min(4096, Math.max(box.clientWidth, box.clientHeight)))));
    });
    observer.observe(box);
    chart.current = created;
    drawSoon();
    return () => {
      cancelAnimationFrame(frame.current);
      observer.disconnect();
      created.destroy();
    };
  }, [lookKey]);

  useEffect(() => {
    if (!refresh || held) return;
    const timer = setInterval(() => drawSoon(), refresh);
    return () => clearInterval(timer);
  }, [refresh, held]);

  const sourcesKey = JSON.stringify(sources);
  useEffect(() => {
    drawSoon();
    if (!held) return;
    let wanted = true;
    const query = { axis: look.axis, from: held[0], to: held[1], buckets };
    const requests = (JSON.parse(sourcesKey) as Source[]).map((source) => pastOf(source, query));
    Promise.all(requests).then(
      (series) => {
        if (!wanted) return;
        past.current = series;
        drawSoon();
      },
      (error: unknown) => wanted && setNote(textOf(error)),
    );
    return () => {
      wanted = false;
    };
  }, [held, sourcesKey, look.axis, buckets]);

  /** Moves by a share of the width shown, and scales around the middle. */
  const move = (shift: number, scale: number): void => {
    const [from, to] = chart.current?.interval ?? [0, 1];
    const middle = (from + to) / 2 + shift * (to - from);
    hold([middle - ((to - from) * scale) / 2, middle + ((to - from) * scale) / 2]);
  };

  return (
    <figure ref={container} className={classes("plot fill", held && "held")} aria-label={label}>
      {note && <div className="empty">{note}</div>}
      <output ref={readout} className="plot-readout mono" aria-live="off" />
      <div className="plot-tools row">
        {held && <Tag tone="caution">Paused</Tag>}
        <IconButton icon={ChevronLeft} label="Earlier" onClick={() => move(-0.5, 1)} />
        <IconButton icon={ChevronRight} label="Later" onClick={() => move(0.5, 1)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => move(0, 2)} />
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => move(0, 0.5)} />
        {held ? (
          <IconButton icon={Play} label="Back to live" onClick={() => hold(undefined)} />
        ) : (
          <IconButton icon={Pause} label="Pause" onClick={() => move(0, 1)} />
        )}
      </div>
    </figure>
  );
}
