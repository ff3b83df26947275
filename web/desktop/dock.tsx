import { PictureInPicture2, X } from "lucide-react";
import { type PointerEvent, type ReactElement, useState } from "react";
import type { DesktopWindow } from "../../src/screens/desktop";
import { windowId } from "../../src/screens/desktop-changes";
import type { Side } from "../../src/screens/vocabulary";
import { Button, IconButton } from "../ui/controls";
import { startDrag } from "../ui/drag";
import { WithMenu } from "../ui/menu";
import { changeDesktop } from "./desktop-store";
import { dockingEntries } from "./floating-window";
import { FrameContext, type FrameWishes } from "./frame-wishes";
import { KINDS, titleOf, WindowContent } from "./window-content";

const GRIPS = { left: "e", right: "w", bottom: "n" } as const;

/** The windows at one side of the desktop, as tabs. */
export function Dock({
  side,
  size,
  windows,
}: {
  side: Side;
  size: number;
  windows: readonly DesktopWindow[];
}): ReactElement | null {
  const [dragged, setDragged] = useState<number>();
  const [wishes, setWishes] = useState<FrameWishes>({});
  const front = windows.at(-1);
  if (!front) return null;
  const id = windowId(front);
  const resize = (press: PointerEvent): void => {
    let last = size;
    startDrag(press, {
      move(dx, dy) {
        last = Math.max(80, Math.round(size + { left: dx, right: -dx, bottom: -dy }[side]));
        setDragged(last);
      },
      end() {
        changeDesktop({ action: "sizeDock", side, size: last });
        setDragged(undefined);
      },
    });
  };
  return (
    <section
      className={`dock column ${side}`}
      aria-label={titleOf(front)}
      data-window={id}
      style={{ flexBasis: dragged ?? size }}
    >
      <div className="caption row">
        <span className="row tabs grow" role="tablist">
          {windows
            .toSorted((a, b) => titleOf(a).localeCompare(titleOf(b)))
            .map((window) => (
              <WithMenu key={windowId(window)} entries={dockingEntries(window)}>
                <Button
                  look="quiet"
                  role="tab"
                  icon={KINDS[window.kind].icon}
                  aria-selected={window === front}
                  onClick={() => changeDesktop({ action: "raise", id: windowId(window) })}
                >
                  {titleOf(window)}
                </Button>
              </WithMenu>
            ))}
        </span>
        {wishes.tools}
        <IconButton
          icon={PictureInPicture2}
          label="Float"
          onClick={() => changeDesktop({ action: "dock", id, side: null })}
        />
        <IconButton icon={X} label="Close" onClick={() => changeDesktop({ action: "close", id })} />
      </div>
      <FrameContext value={setWishes}>
        <WindowContent key={id} window={front} />
      </FrameContext>
      <div className="edge" data-edge={GRIPS[side]} onPointerDown={resize} />
    </section>
  );
}
