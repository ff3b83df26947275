import { Bell, MessageSquare } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { RecordingSummary } from "../../src/server/features/recorder";
import { useFetch } from "../connection/hooks";
import { formatMoment } from "../ui/format";

const MOST_MARKS = 500;

/** The loaded files along time, with their comments and alarms. */
export function Timeline({
  loaded,
  time,
  onSeek,
}: {
  loaded: number;
  time: number | null;
  onSeek(time: number): unknown;
}): ReactElement | null {
  const files = (useFetch<RecordingSummary[]>("playback/timeline", undefined, loaded).answer ?? []).filter(
    ({ from }) => from !== null,
  );
  const [held, setHeld] = useState<number>();
  if (files.length === 0) return null;
  const start = Math.floor(Math.min(...files.map(({ from }) => from ?? Infinity)));
  const end = Math.ceil(Math.max(...files.map(({ to }) => to ?? 0)));
  const share = (length: number): string => `${(100 * length) / (end - start || 1)}%`;
  const release = (): void => {
    if (held !== undefined) onSeek(held);
    setHeld(undefined);
  };
  return (
    <div className="timeline">
      <div className="timeline-marks">
        {[
          ...files
            .flatMap(({ marks }) => marks)
            .slice(0, MOST_MARKS)
            .entries(),
        ].map(([number, mark]) => (
          <button
            key={number}
            type="button"
            className={mark.kind}
            title={`${formatMoment(mark.time)} ${mark.text}`}
            aria-label={mark.text}
            style={{ left: share(Math.min(mark.time, end) - start) }}
            onClick={() => onSeek(mark.time)}
          >
            {mark.kind === "comment" ? <MessageSquare /> : <Bell />}
          </button>
        ))}
      </div>
      <div className="timeline-files">
        {files.map(({ file, from, to }) => (
          <span key={file} style={{ left: share((from ?? 0) - start), width: share((to ?? 0) - (from ?? 0)) }} />
        ))}
        <input
          type="range"
          aria-label="Timeline"
          min={start}
          max={end}
          step={Math.max(1, Math.round((end - start) / 1000))}
          value={held ?? time ?? start}
          onChange={(event) => setHeld(Number(event.target.value))}
          onPointerUp={release}
          onKeyUp={release}
        />
      </div>
      <div className="row muted">
        <span className="grow">{formatMoment(start)}</span>
        <span className="grow">{held !== undefined && formatMoment(held)}</span>
        {formatMoment(end)}
      </div>
    </div>
  );
}
