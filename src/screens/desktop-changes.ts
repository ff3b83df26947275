// The browser applies changes too, to show them at once and for a viewer's own arrangement. So this imports only types.
import type { Desktop, DesktopChange, DesktopWindow } from "./desktop.js";
import type { Rect } from "./screen.js";
import type { Side, WindowKind } from "./vocabulary.js";

const CASCADE_STEP = 28;
const USUAL_PLACES: Partial<Record<WindowKind, { readonly dock?: Side; readonly size?: [number, number] }>> = {
  console: { dock: "bottom" },
  messages: { dock: "bottom" },
  alarms: { dock: "bottom" },
  problems: { dock: "bottom" },
  recorder: { dock: "bottom", size: [960, 240] },
  commands: { dock: "right", size: [460, 560] },
  explorer: { size: [1040, 540] },
  telemetry: { size: [1040, 540] },
  editor: { size: [820, 560] },
  help: { size: [960, 600] },
};

/** A screen can be on several pages; of every other window there is one. */
export function windowId({ kind, file, page }: Pick<DesktopWindow, "kind" | "file" | "page">): string {
  return [kind, file, kind === "screen" ? page : undefined].filter(Boolean).join(":");
}

export function windowsOn({ windows }: Desktop, page: string): DesktopWindow[] {
  return windows.filter((window) => (window.page ?? page) === page);
}

/** Throws a RangeError for a change that makes no sense. One to a window that has gone does nothing. */
export function applyChange(desktop: Desktop, change: DesktopChange): Desktop {
  const { windows } = desktop;
  if (change.action === "open") return opened(desktop, change);
  if (change.action === "sizeDock") return { ...desktop, docks: { ...desktop.docks, [change.side]: change.size } };
  if ("area" in change) return { ...desktop, windows: arranged(desktop, change) };
  if ("page" in change) return withPagesChanged(desktop, change);
  const window = windows.find((other) => windowId(other) === change.id);
  if (!window) return desktop;
  const others = windows.filter((other) => other !== window);
  const inFront = (changes: Partial<DesktopWindow>): Desktop => ({
    ...desktop,
    windows: [...others, { ...window, ...changes }],
  });
  switch (change.action) {
    case "close":
      return { ...desktop, windows: others };
    case "raise":
      return inFront({});
    case "place":
      return inFront({ rect: change.rect });
    case "dock":
      return inFront({ dock: change.side ?? undefined, state: undefined });
    case "restore":
      return inFront({ state: undefined });
    default:
      return inFront({ state: change.action === "minimize" ? "minimized" : "maximized" });
  }
}

function opened(
  desktop: Desktop,
  { kind, file, page = desktop.active, size }: Extract<DesktopChange, { action: "open" }>,
): Desktop {
  const id = windowId({ kind, file, page });
  const known = desktop.windows.find((window) => windowId(window) === id);
  const others = desktop.windows.filter((window) => window !== known);
  if (known) {
    const state = known.state === "minimized" ? undefined : known.state;
    return { ...desktop, windows: [...others, { ...known, state, page: known.page && page }] };
  }
  const usual = USUAL_PLACES[kind];
  const offset = 16 + CASCADE_STEP * (windowsOn(desktop, page).filter(({ dock }) => !dock).length % 8);
  const rect: Rect = [offset, offset, ...(size ?? usual?.size ?? [720, 440])];
  return {
    ...desktop,
    windows: [...others, { kind, file, page: file === undefined ? undefined : page, rect, dock: usual?.dock }],
  };
}

function withPagesChanged(desktop: Desktop, change: Extract<DesktopChange, { action: `${string}Page` }>): Desktop {
  const { pages, windows, active } = desktop;
  const { page } = change;
  const added =
    change.action === "addPage"
      ? page
      : change.action === "renamePage" && change.name !== page
        ? change.name
        : undefined;
  if (added !== undefined && pages.includes(added)) throw new RangeError(`there is already a page "${added}"`);
  if (change.action === "addPage") return { ...desktop, pages: [...pages, page], active: page };
  if (!pages.includes(page)) throw new RangeError(`there is no page "${page}"; the pages are ${pages.join(", ")}`);
  const others = pages.filter((other) => other !== page);
  switch (change.action) {
    case "activatePage":
      return { ...desktop, active: page };
    case "movePage":
      return { ...desktop, pages: others.toSpliced(change.index, 0, page) };
    case "renamePage": {
      const renamed = (name: string): string => (name === page ? change.name : name);
      const moved = windows.map((window) => ({ ...window, page: window.page && renamed(window.page) }));
      return { ...desktop, pages: pages.map(renamed), active: renamed(active), windows: moved };
    }
    default:
      if (others[0] === undefined) throw new RangeError("a desktop needs one page");
      return {
        ...desktop,
        pages: others,
        active: active === page ? others[0] : active,
        windows: windows.filter((window) => window.page !== page),
      };
  }
}

function arranged(
  desktop: Desktop,
  { action, page, area: [width, height] }: Extract<DesktopChange, { area: unknown }>,
): DesktopWindow[] {
  const floating = windowsOn(desktop, page).filter(({ dock }) => !dock);
  const shown = floating.filter(({ state }) => state !== "minimized");
  // Up to three windows tile in one direction; more make a grid.
  const lanes = Math.ceil(Math.sqrt(shown.length / 3));
  const perLane = Math.ceil(shown.length / lanes);
  const [columns, rows] = action === "tileAcross" ? [perLane, lanes] : [lanes, perLane];
  return desktop.windows.flatMap((window): DesktopWindow[] => {
    const index = shown.indexOf(window);
    if (!floating.includes(window)) return [window];
    if (action === "closeAll") return [];
    if (action === "minimizeAll" || action === "restoreAll")
      return [{ ...window, state: action === "minimizeAll" ? "minimized" : undefined }];
    if (index < 0) return [window];
    const [across, down] = [Math.floor(width / columns), Math.floor(height / rows)];
    const rect: Rect =
      action === "cascade"
        ? [CASCADE_STEP * index, CASCADE_STEP * index, window.rect[2], window.rect[3]]
        : [(index % columns) * across, Math.floor(index / columns) * down, across, down];
    return [{ ...window, rect, state: undefined }];
  });
}

/** The pages of another desktop after these. One whose name is taken gets a number. */
export function appended(desktop: Desktop, other: Desktop): Desktop {
  const names = new Map<string | undefined, string>();
  for (const page of other.pages) {
    let name = page;
    for (let number = 2; [...desktop.pages, ...names.values()].includes(name); number++)
      name = `${page.slice(0, 90)} ${number}`;
    names.set(page, name);
  }
  const known = new Set(desktop.windows.map(windowId));
  const added = other.windows
    .map((window) => ({ ...window, page: names.get(window.page) }))
    .filter((window) => !known.has(windowId(window)));
  return { ...desktop, pages: [...desktop.pages, ...names.values()], windows: [...desktop.windows, ...added] };
}
