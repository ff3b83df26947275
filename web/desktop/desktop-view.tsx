import "./desktop.css";
import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { windowId, windowsOn } from "../../src/screens/desktop-changes";
import type { Side } from "../../src/screens/vocabulary";
import { Button, IconButton } from "../ui/controls";
import { WithMenu } from "../ui/menu";
import { askText, confirmAction } from "../ui/modal";
import { useStore } from "../ui/store";
import { changeDesktop, desktop, followStation, isRearranged, page } from "./desktop-store";
import { Dock } from "./dock";
import { FloatingWindow } from "./floating-window";
import { KINDS, titleOf } from "./window-content";

export function DesktopView(): ReactElement | null {
  const current = useStore(desktop);
  const shownPage = useStore(page);
  if (!current) return null;
  const windows = windowsOn(current, shownPage);
  const minimized = windows.filter(({ state }) => state === "minimized");
  const floating = windows.filter(({ dock, state }) => !dock && state !== "minimized");
  const dockAt = (side: Side): ReactElement => (
    <Dock
      side={side}
      size={current.docks[side]}
      windows={windows.filter(({ dock, state }) => dock === side && state !== "minimized")}
    />
  );
  // Windows keep their place in the document whatever their depth, or raising one would reset its scrolling.
  const inFixedOrder = floating.toSorted((a, b) => windowId(a).localeCompare(windowId(b)));
  return (
    <main className="desktop grow">
      {dockAt("left")}
      <div className="column grow">
        <div className="floating grow">
          {floating.length === 0 && (
            <p className="empty">This page is empty. Open or make a screen in the File menu, or press Ctrl+K.</p>
          )}
          {inFixedOrder.map((window) => (
            <FloatingWindow
              key={windowId(window)}
              window={window}
              depth={floating.indexOf(window) + 1}
              isFront={window === floating.at(-1)}
            />
          ))}
        </div>
        {minimized.length > 0 && (
          <div className="minimized row">
            {minimized.map((window) => (
              <Button
                key={windowId(window)}
                icon={KINDS[window.kind].icon}
                onClick={() => changeDesktop({ action: "restore", id: windowId(window) })}
              >
                {titleOf(window)}
              </Button>
            ))}
          </div>
        )}
        {dockAt("bottom")}
      </div>
      {dockAt("right")}
    </main>
  );
}

export async function addPage(): Promise<void> {
  const name = (await askText("New page", "Name"))?.trim();
  if (name) changeDesktop({ action: "addPage", page: name });
}

async function renamePage(old: string): Promise<void> {
  const name = (await askText("Rename the page", "Name", old))?.trim();
  if (name) changeDesktop({ action: "renamePage", page: old, name });
}

async function deletePage(name: string): Promise<void> {
  if (await confirmAction("Delete the page", `${name} and its windows will close. Their files stay.`, "Delete"))
    changeDesktop({ action: "deletePage", page: name });
}

export function PageTabs(): ReactElement {
  const pages = useStore(desktop)?.pages ?? [];
  const shown = useStore(page);
  return (
    <nav className="page-tabs row grow" aria-label="Pages">
      <span className="row tabs" role="tablist">
        {pages.map((name, index) => (
          <WithMenu
            key={name}
            entries={[
              { label: "&Rename…", run: () => renamePage(name) },
              {
                label: "Move &left",
                disabled: index === 0,
                run: () => changeDesktop({ action: "movePage", page: name, index: index - 1 }),
              },
              {
                label: "Move r&ight",
                disabled: index === pages.length - 1,
                run: () => changeDesktop({ action: "movePage", page: name, index: index + 1 }),
              },
              { label: "&Delete…", disabled: pages.length === 1, run: () => deletePage(name) },
            ]}
          >
            <Button
              look="quiet"
              role="tab"
              aria-selected={name === shown}
              onClick={() => changeDesktop({ action: "activatePage", page: name })}
              onDoubleClick={() => renamePage(name)}
            >
              {name}
            </Button>
          </WithMenu>
        ))}
      </span>
      <IconButton icon={Plus} label="New page" onClick={addPage} />
      {useStore(isRearranged) && <Button onClick={followStation}>Back to the station's layout</Button>}
    </nav>
  );
}
