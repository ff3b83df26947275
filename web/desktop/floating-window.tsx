import { Maximize2, Minimize2, Minus, PanelBottom, X } from "lucide-react";
import { type KeyboardEvent, type PointerEvent, type ReactElement, useMemo, useState } from "react";
import type { DesktopWindow } from "../../src/screens/desktop";
import { windowId } from "../../src/screens/desktop-changes";
import type { Rect } from "../../src/screens/screen";
import { SIDES, type Side } from "../../src/screens/vocabulary";
import { classes, IconButton } from "../ui/controls";
import { EDGES, type Edge, resized, startDrag } from "../ui/drag";
import { type MenuEntry, WithMenu } from "../ui/menu";
import { changeDesktop } from "./desktop-store";
import { FrameContext, type FrameWishes } from "./frame-wishes";
import { KINDS, titleOf, WindowContent } from "./window-content";

const SMALLEST = [140, 60] as const;
const DOCK_MARGIN = 6;
const STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-16, 0],
  ArrowRight: [16, 0],
  ArrowUp: [0, -16],
  ArrowDown: [0, 16],
};

export function dockingEntries({ dock, ...window }: DesktopWindow): MenuEntry[] {
  const id = windowId(window);
  return [
    { label: "&Float", checked: !dock, run: () => changeDesktop({ action: "dock", id, side: null }) },
    ...SIDES.map((side) => ({
      label: `Dock &${side}`,
      checked: dock === side,
      run: () => changeDesktop({ action: "dock", id, side }),
    })),
    "-",
    { label: "&Close", run: () => changeDesktop({ action: "close", id }) },
  ];
}

/** The edge of the desktop that a dragged window would dock at. */
function sideAt({ clientX, clientY }: { clientX: number; clientY: number }): Side | undefined {
  const { left = 0, right = 0, bottom = 0 } = document.querySelector(".desktop")?.getBoundingClientRect() ?? {};
  if (clientY > bottom - DOCK_MARGIN) return "bottom";
  return clientX < left + DOCK_MARGIN ? "left" : clientX > right - DOCK_MARGIN ? "right" : undefined;
}

export function FloatingWindow({
  window,
  depth,
  isFront,
}: {
  window: DesktopWindow;
  depth: number;
  isFront: boolean;
}): ReactElement {
  const id = windowId(window);
  const [wishes, setWishes] = useState<FrameWishes>({});
  const [dragged, setDragged] = useState<{ rect: Rect; side?: Side }>();
  const content = useMemo(() => <WindowContent window={window} />, [window]);
  const [left, top, width, height] = dragged?.rect ?? window.rect;
  const isMaximized = window.state === "maximized";
  const fills = isMaximized || wishes.fills;
  const title = wishes.title ?? titleOf(window);
  const Icon = KINDS[window.kind].icon;
  const toggleMaximized = (): void => changeDesktop({ action: isMaximized ? "restore" : "maximize", id });
  const moved = (dx: number, dy: number): Rect => [
    Math.max(0, Math.round(window.rect[0] + dx)),
    Math.max(0, Math.round(window.rect[1] + dy)),
    width,
    height,
  ];

  const drag = (press: PointerEvent, edge?: Edge): void => {
    if (fills || press.button !== 0 || (press.target as Element).closest("button, .menu")) return;
    let last: typeof dragged;
    startDrag(press, {
      move(dx, dy, event) {
        last = edge
          ? { rect: resized(window.rect, edge, dx, dy, SMALLEST) }
          : { rect: moved(dx, dy), side: sideAt(event) };
        setDragged(last);
      },
      end() {
        if (last)
          changeDesktop(last.side ? { action: "dock", id, side: last.side } : { action: "place", id, rect: last.rect });
        setDragged(undefined);
      },
    });
  };
  const nudge = (event: KeyboardEvent): void => {
    const step = event.target === event.currentTarget && STEPS[event.key];
    if (step)
      changeDesktop({
        action: "place",
        id,
        rect: event.shiftKey ? resized(window.rect, "se", ...step, SMALLEST) : moved(...step),
      });
  };

  return (
    <section
      className={classes("window column", isFront && "front", fills && "fills", wishes.isBare && "bare")}
      aria-label={title}
      data-window={id}
      style={{ zIndex: depth + (wishes.fills && isFront ? 500 : 0), ...(!fills && { left, top, width, height }) }}
      onPointerDownCapture={() => isFront || changeDesktop({ action: "raise", id })}
    >
      <WithMenu entries={dockingEntries(window)}>
        <div
          className="caption row"
          role="toolbar"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: arrow keys on the caption move the window
          tabIndex={0}
          aria-label={`Caption of ${title}`}
          onPointerDown={drag}
          onDoubleClick={toggleMaximized}
          onKeyDown={nudge}
        >
          <Icon />
          <h2 className="clip grow">{dragged?.side ? `Dock ${dragged.side}` : title}</h2>
          {wishes.tools}
          <IconButton
            icon={PanelBottom}
            label="Dock"
            onClick={() => changeDesktop({ action: "dock", id, side: "bottom" })}
          />
          <IconButton icon={Minus} label="Minimise" onClick={() => changeDesktop({ action: "minimize", id })} />
          <IconButton
            icon={isMaximized ? Minimize2 : Maximize2}
            label={isMaximized ? "Restore" : "Maximise"}
            onClick={toggleMaximized}
          />
          <IconButton icon={X} label="Close" onClick={() => changeDesktop({ action: "close", id })} />
        </div>
      </WithMenu>
      <FrameContext value={setWishes}>{content}</FrameContext>
      {!fills &&
        !wishes.isBare &&
        EDGES.map((edge) => (
          <div key={edge} className="edge" data-edge={edge} onPointerDown={(press) => drag(press, edge)} />
        ))}
    </section>
  );
}
