import type { PointerEvent as ReactPointerEvent } from "react";

export interface Drag {
  move(dx: number, dy: number, event: PointerEvent): void;
  /** `moved` is false for a plain click. */
  end(moved: boolean, event: PointerEvent): void;
}

const SLACK = 3;

/** Follows the pointer from a press to its release. */
export function startDrag(press: ReactPointerEvent, drag: Drag): void {
  const listening = new AbortController();
  const { signal } = listening;
  let moved = false;
  const end = (event: PointerEvent): void => {
    listening.abort();
    drag.end(moved, event);
  };
  addEventListener(
    "pointermove",
    (event) => {
      const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
      moved ||= Math.hypot(dx, dy) > SLACK;
      if (moved) drag.move(dx, dy, event);
    },
    { signal },
  );
  addEventListener("pointerup", end, { signal });
  addEventListener("pointercancel", end, { signal });
}

export const EDGES = ["n", "s", "e", "w", "nw", "ne", "sw", "se"] as const;
export type Edge = (typeof EDGES)[number];
type Box = [left: number, top: number, width: number, height: number];

/** A box with one edge or corner pulled. `snap` places the edge that moves. */
export function resized(
  [x, y, width, height]: Box,
  edge: Edge,
  dx: number,
  dy: number,
  least: readonly [number, number],
  snap = Math.round,
): Box {
  const left = edge.includes("w") ? Math.min(Math.max(0, snap(x + dx)), x + width - least[0]) : x;
  const top = edge.includes("n") ? Math.min(Math.max(0, snap(y + dy)), y + height - least[1]) : y;
  const right = edge.includes("e") ? Math.max(snap(x + width + dx), x + least[0]) : x + width;
  const bottom = edge.includes("s") ? Math.max(snap(y + height + dy), y + least[1]) : y + height;
  return [left, top, right - left, bottom - top];
}
