import "./screens.css";
import { type PointerEvent, type ReactElement, type ReactNode, useRef, useState } from "react";
import type { Screen } from "../../src/screens/screen";
import { cssColor } from "./look";
import { ObjectView } from "./objects/object-view";
import { BoardContext, ReadingBoard } from "./reading-board";
import { ValueCard } from "./value-card";

const CARD_DELAY = 350;

export function extentOf({ objects }: Screen): [width: number, height: number] {
  return [
    objects.reduce((most, { rect }) => Math.max(most, rect[0] + rect[2]), 0),
    objects.reduce((most, { rect }) => Math.max(most, rect[1] + rect[3]), 0),
  ];
}

interface Props {
  readonly screen: Screen;
  readonly zoom: number;
  /** The editor's layer. With one, nothing on the screen can be pressed. */
  readonly overlay?: ReactNode;
}

export function Sheet({ screen, zoom, overlay }: Props): ReactElement {
  const [board] = useState(() => new ReadingBoard());
  const [card, setCard] = useState<{ index: number; near: DOMRect }>();
  const hovered = useRef<{ element?: HTMLElement | null; timer?: number }>({});
  const [width, height] = extentOf(screen).map((length) => length + (overlay ? 400 : 4));
  const pointed = screen.objects[card?.index ?? -1];
  const hover = ({ type, target }: PointerEvent): void => {
    const element = type === "pointerover" ? (target as Element).closest<HTMLElement>("[data-source]") : null;
    if (element === hovered.current.element) return;
    clearTimeout(hovered.current.timer);
    setCard(undefined);
    const open = (): void =>
      setCard(element ? { index: Number(element.dataset.index), near: element.getBoundingClientRect() } : undefined);
    hovered.current = { element, timer: window.setTimeout(open, CARD_DELAY) };
  };
  const colors = { color: cssColor(screen.color), backgroundColor: cssColor(screen.background) };
  return (
    <div
      className="sheet-scroller grow"
      style={{ ...colors, overflow: screen.scrollBars === false && !overlay ? "hidden" : "auto" }}
    >
      <div className="sheet" style={{ ...colors, width, height, zoom }} onPointerOver={hover} onPointerLeave={hover}>
        <BoardContext value={board}>
          <div inert={!!overlay}>
            {[...screen.objects.entries()].map(([position, object]) => (
              <ObjectView key={position} object={object} index={position} />
            ))}
          </div>
        </BoardContext>
        {overlay}
      </div>
      {card && pointed?.type === "data" && <ValueCard source={pointed.source} board={board} near={card.near} />}
    </div>
  );
}
