import { type PointerEvent, type ReactElement, useState } from "react";
import type { Rect, ScreenObject } from "../../../src/screens/screen";
import { classes } from "../../ui/controls";
import { EDGES, type Edge, resized, startDrag } from "../../ui/drag";
import { moved, objectAt, objectsIn, withRects } from "./arranging";
import { DRAGGED } from "./dropping";

interface Props {
  readonly objects: readonly ScreenObject[];
  readonly selected: readonly number[];
  readonly zoom: number;
  /** 1 when nothing snaps. */
  readonly grid: number;
  readonly isDrawing: boolean;
  onSelect(indices: number[]): void;
  /** While a drag goes on; with nothing at its end. */
  onPreview(objects: ScreenObject[] | undefined): void;
  onChange(objects: ScreenObject[]): void;
  onDraw(rect: Rect, isRising: boolean): void;
  onDrop(data: string, at: [number, number]): void;
  onOpen(): void;
}

/** Lies over the screen and takes every press, so that arranging a button cannot fire it. */
export function EditLayer({ objects, selected, zoom, grid, isDrawing, ...on }: Props): ReactElement {
  const [band, setBand] = useState<Rect>();
  const snap = (length: number): number => Math.round(length / grid) * grid;
  const pointOf = ({
    clientX,
    clientY,
    currentTarget,
  }: {
    clientX: number;
    clientY: number;
    currentTarget: Element;
  }): [number, number] => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return [(clientX - left) / zoom, (clientY - top) / zoom];
  };
  const reshape = (
    press: PointerEvent,
    change: (dx: number, dy: number) => ScreenObject[],
    clicked?: () => void,
  ): void => {
    let last: ScreenObject[] | undefined;
    startDrag(press, {
      move(dx, dy) {
        last = change(dx / zoom, dy / zoom);
        on.onPreview(last);
      },
      end() {
        on.onPreview(undefined);
        if (last) on.onChange(last);
        else clicked?.();
      },
    });
  };
  const span = (press: PointerEvent, [x, y]: [number, number], kept: readonly number[]): void => {
    const place = (length: number): number => Math.max(0, isDrawing ? snap(length) : length);
    let rect: Rect = [place(x), place(y), 112, 24];
    let isRising = false;
    startDrag(press, {
      move(dx, dy) {
        const [x1, y1, x2, y2] = [place(x), place(y), place(x + dx / zoom), place(y + dy / zoom)];
        rect = [Math.min(x1, x2), Math.min(y1, y2), Math.abs(x2 - x1), Math.abs(y2 - y1)];
        isRising = dx * dy < 0;
        setBand(rect);
      },
      end(wasDragged) {
        setBand(undefined);
        if (isDrawing) on.onDraw(rect, isRising);
        else on.onSelect([...new Set([...kept, ...(wasDragged ? objectsIn(objects, rect) : [])])]);
      },
    });
  };
  const pressed = (press: PointerEvent): void => {
    const point = pointOf(press);
    const index = isDrawing ? -1 : objectAt(objects, ...point);
    const adds = press.shiftKey || press.ctrlKey || press.metaKey;
    const [x = 0, y = 0] = objects[index]?.rect ?? [];
    if (index < 0) {
      if (press.button === 0) span(press, point, adds ? selected : []);
      return;
    }
    if (adds) {
      on.onSelect(selected.includes(index) ? selected.filter((other) => other !== index) : [...selected, index]);
      return;
    }
    const moving = selected.includes(index) ? [...selected] : [index];
    on.onSelect(moving);
    if (press.button === 0)
      reshape(
        press,
        (dx, dy) => moved(objects, moving, snap(x + dx) - x, snap(y + dy) - y),
        () => on.onSelect([index]),
      );
  };
  const pull = (press: PointerEvent, edge: Edge): void => {
    const least = objects[selected[0] ?? 0]?.type === "line" ? 0 : 4;
    press.stopPropagation();
    reshape(press, (dx, dy) =>
      withRects(objects, selected, (rect) => resized(rect, edge, dx, dy, [least, least], snap)),
    );
  };
  const boxOf = ([left, top, width, height]: Rect): object => ({ left, top, width, height });
  return (
    <div
      className={classes("edit-layer", isDrawing && "drawing", grid > 3 && "gridded")}
      role="application"
      aria-label="Drawing area"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that move and copy objects
      tabIndex={0}
      style={{ backgroundSize: `${grid}px ${grid}px` }}
      onPointerDown={pressed}
      onDoubleClick={on.onOpen}
      onDragOver={(event) => event.dataTransfer.types.includes(DRAGGED) && event.preventDefault()}
      onDrop={(event) => on.onDrop(event.dataTransfer.getData(DRAGGED), pointOf(event).map(snap) as [number, number])}
    >
      {selected.map((index) => {
        const rect = objects[index]?.rect;
        return (
          rect && (
            <div key={index} className="selection" style={boxOf(rect)}>
              {selected.length === 1 &&
                !isDrawing &&
                EDGES.map((edge) => (
                  <div key={edge} className="edge" data-edge={edge} onPointerDown={(press) => pull(press, edge)} />
                ))}
            </div>
          )
        );
      })}
      {band && <div className="selection band" style={boxOf(band)} />}
    </div>
  );
}
