import type { Desktop, DesktopChange } from "../../src/screens/desktop";
import { applyChange, windowId, windowsOn } from "../../src/screens/desktop-changes";
import type { Tool, WindowKind } from "../../src/screens/vocabulary";
import { api } from "../connection/api";
import { live, type UpdateOf } from "../connection/live";
import { rememberedStore, Store } from "../ui/store";
import { attempt } from "../ui/toasts";

type Shared = UpdateOf<"desktop">;

export const shared = new Store<Shared | undefined>(undefined);
/** What this browser shows: the station's desktop, with the changes that are under way or, for a viewer, its own. */
export const desktop = new Store<Desktop | undefined>(undefined);
export const isRearranged = new Store(false);
const chosenPage = rememberedStore("page", "", sessionStorage);
export const page = new Store("");
let underWay = 0;
let queue: Promise<unknown> = Promise.resolve();

function show(next: Desktop): void {
  desktop.set(next);
  chosenPage.set(next.pages.includes(chosenPage.get()) ? chosenPage.get() : next.active);
  page.set(chosenPage.get());
}

function receive(update: Shared): void {
  const before = shared.get();
  shared.set(update);
  if (before && update.summons !== before.summons) chosenPage.set(update.desktop.active);
  const own = isRearranged.get() || underWay > 0 ? desktop.get() : undefined;
  show(own ?? update.desktop);
}

live.subscribe("desktop", {}, { update: receive });

export function followStation(): void {
  const update = shared.get();
  isRearranged.set(false);
  if (update) receive(update);
}

export function changeDesktop(change: DesktopChange): void {
  const current = desktop.get();
  const isOperator = live.session.get()?.role === "operator";
  if (!current) return;
  try {
    const next = applyChange(current, change);
    if (change.action === "activatePage" || change.action === "addPage") chosenPage.set(change.page);
    if (change.action === "renamePage" && change.page === chosenPage.get()) chosenPage.set(change.name);
    // Only the station knows the size that a screen opens with.
    if (!(isOperator && change.action === "open" && change.kind === "screen")) show(next);
  } catch (error) {
    void attempt(Promise.reject(error));
    return;
  }
  if (!isOperator) {
    if (change.action !== "activatePage") isRearranged.set(true);
    return;
  }
  underWay++;
  queue = queue.then(async () => {
    const update = (await attempt(api.post<Shared>("desktop", { change }))) ?? shared.get();
    underWay--;
    if (update) receive(update);
  });
}

export function openWindow(kind: WindowKind, file?: string): void {
  changeDesktop({ action: "open", kind, file, page: page.get() });
}

export function isShown(tool: Tool, within: Desktop | undefined = desktop.get()): boolean {
  const windows = within ? windowsOn(within, page.get()) : [];
  const own = windows.find(({ kind }) => kind === tool);
  return !!own && own.state !== "minimized" && (!own.dock || windows.findLast(({ dock }) => dock === own.dock) === own);
}

export function toggleTool(tool: Tool): void {
  if (isShown(tool)) changeDesktop({ action: "close", id: windowId({ kind: tool }) });
  else openWindow(tool);
}

/** The window that was last worked in. */
export function frontWindow(): Desktop["windows"][number] | undefined {
  const current = desktop.get();
  return current && windowsOn(current, page.get()).findLast(({ state }) => state !== "minimized");
}

export function elementOf(id: string): HTMLElement | null {
  return document.querySelector(`[data-window="${CSS.escape(id)}"]`);
}

export function floatingArea(): [number, number] {
  const area = document.querySelector(".floating");
  return [Math.max(100, area?.clientWidth ?? 0), Math.max(100, area?.clientHeight ?? 0)];
}
