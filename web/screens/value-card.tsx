import { type ReactElement, useEffect, useReducer } from "react";
import { createPortal } from "react-dom";
import { LIMIT_WORDS } from "../../src/alarms/limits";
import type { Source } from "../../src/formulas/sources";
import type { Each } from "../../src/station/values/probes";
import type { WireValue } from "../../src/station/values/wire-values";
import { dataTime } from "../connection/shared";
import { ReadingState } from "../telemetry/reading-text";
import { Field } from "../ui/fields";
import { formatDuration } from "../ui/format";
import { nameOf } from "./objects/object-view";
import type { ReadingBoard } from "./reading-board";

const brief = (values: Each<WireValue>): string =>
  Array.isArray(values) ? `${values.slice(0, 6).join(" ")}${values.length > 6 ? " …" : ""}` : String(values ?? "–");

/** All that is known of the value under the pointer. */
export function ValueCard({
  source,
  board,
  near,
}: {
  source: Source;
  board: ReadingBoard;
  near: DOMRect;
}): ReactElement {
  const [, tick] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(tick, 200);
    return () => clearInterval(timer);
  }, []);
  const reading = board.get(source);
  const { raw, value, conversion, bounds, time, error } = reading ?? {};
  const limits = Object.entries(bounds ?? {}).map(
    ([name, limit]) => `${LIMIT_WORDS[name as keyof typeof LIMIT_WORDS]} ${limit}`,
  );
  const place = near.bottom > innerHeight - 170 ? { bottom: innerHeight - near.top + 4 } : { top: near.bottom + 4 };
  return createPortal(
    <div
      className="value-card menu column"
      role="tooltip"
      style={{ left: Math.min(near.left, innerWidth - 330), ...place }}
    >
      <div className="row">
        <strong className="grow">{nameOf(source)}</strong>
        <ReadingState reading={reading} />
      </div>
      {raw !== undefined && <Field label="Raw">{brief(raw)}</Field>}
      {value !== undefined && <Field label={conversion ?? "Value"}>{brief(value)}</Field>}
      {limits.length > 0 && <Field label="Limits">{limits.join(", ")}</Field>}
      {time !== undefined && <Field label="Age">{formatDuration(dataTime() - time)}</Field>}
      {error && <span className="danger">{error}</span>}
    </div>,
    document.body,
  );
}
