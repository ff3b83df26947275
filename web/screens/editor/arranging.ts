import type { Rect, ScreenObject } from "../../../src/screens/screen";

type Objects = readonly ScreenObject[];

export function boundsOf(objects: Objects): Rect {
  const left = objects.reduce((least, { rect }) => Math.min(least, rect[0]), Infinity);
  const top = objects.reduce((least, { rect }) => Math.min(least, rect[1]), Infinity);
  const right = objects.reduce((most, { rect }) => Math.max(most, rect[0] + rect[2]), 0);
  return [left, top, right - left, objects.reduce((most, { rect }) => Math.max(most, rect[1] + rect[3]), 0) - top];
}

export function withRects(objects: Objects, selected: readonly number[], change: (rect: Rect) => Rect): ScreenObject[] {
  const chosen = new Set(selected);
  return objects.map((object, index) => (chosen.has(index) ? { ...object, rect: change(object.rect) } : object));
}

export function pick(objects: Objects, selected: readonly number[]): ScreenObject[] {
  return selected.toSorted((a, b) => a - b).flatMap((index) => objects[index] ?? []);
}

/** They stop together at the sheet's top and left edges. */
export function moved(objects: Objects, selected: readonly number[], dx: number, dy: number): ScreenObject[] {
  const [left, top] = boundsOf(pick(objects, selected));
  return withRects(objects, selected, ([x, y, width, height]) => [
    x + Math.max(dx, -Math.max(0, left)),
    y + Math.max(dy, -Math.max(0, top)),
    width,
    height,
  ]);
}

/** `share` is 0 for the left or top edges, 0.5 for the middles and 1 for the far edges. */
export function aligned(objects: Objects, selected: readonly number[], axis: 0 | 1, share: number): ScreenObject[] {
  const bounds = boundsOf(pick(objects, selected));
  const size = axis === 0 ? 2 : 3;
  return withRects(
    objects,
    selected,
    (rect) => rect.with(axis, Math.round(bounds[axis] + share * (bounds[size] - rect[size]))) as Rect,
  );
}

/** The topmost object at a point. A frame with nothing inside is taken only by its edge, so that one can drag a box within it. */
export function objectAt(objects: Objects, x: number, y: number): number {
  return objects.findLastIndex(({ type, background, rect: [left, top, width, height] }) => {
    const within = (margin: number): boolean =>
      x >= left - margin && x <= left + width + margin && y >= top - margin && y <= top + height + margin;
    const isHollow =
      ["rectangle", "roundedRectangle"].includes(type) && (background ?? "transparent") === "transparent";
    return isHollow ? within(4) && !within(-5) : within(type === "line" ? 4 : 0);
  });
}

export function objectsIn(objects: Objects, [x, y, width, height]: Rect): number[] {
  return objects.flatMap(({ rect }, index) =>
    rect[0] >= x && rect[1] >= y && rect[0] + rect[2] <= x + width && rect[1] + rect[3] <= y + height ? index : [],
  );
}
