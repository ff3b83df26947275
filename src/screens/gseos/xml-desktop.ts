import { type Diagnostics, InputError } from "../../files/diagnostics.js";
import type { SourceText } from "../../files/source-text.js";
import { parseXml, type XmlElement } from "../../files/xml.js";
import { Attributes, alike } from "../../files/xml-attributes.js";
import { type Desktop, type DesktopWindow, EMPTY_DESKTOP } from "../desktop.js";
import { applyChange, windowId } from "../desktop-changes.js";
import type { Rect } from "../screen.js";
import type { Tool, WindowKind } from "../vocabulary.js";
import { numbersOf, textOf } from "./elements.js";

const KINDS: Readonly<Record<string, WindowKind>> = {
  qlook: "screen",
  filelog: "log",
  message: "messages",
  explorer: "explorer",
};
const HOSTS: readonly [RegExp, Tool][] = [
  [/console/i, "console"],
  [/recorder/i, "recorder"],
  [/explorer/i, "explorer"],
  [/c(om)?m(an)?d/i, "commands"],
  [/alarm/i, "alarms"],
  [/export/i, "export"],
  [/message/i, "messages"],
];
/** GSEOS gives the size of what is inside a window; ours includes the frame and the caption. */
const FRAME = [2, 30];

export function importXmlDesktop(source: SourceText, diagnostics: Diagnostics): Desktop {
  const root = parseXml(source);
  const main = root.children.find(({ name }) => alike(name, "MainWindow"));
  if (!main) throw new InputError(`this is no desktop: ${root.name} has no MainWindow in it`, root.place);
  let desktop: Desktop = { ...EMPTY_DESKTOP, pages: [] };
  let active = "";
  for (const element of main.children) {
    const attributes = new Attributes(element);
    const tool = HOSTS.find(([pattern]) => pattern.test(element.name))?.[1];
    if (alike(element.name, "ActivePage")) {
      active = textOf(attributes, "Name") ?? "";
    } else if (alike(element.name, "Page")) {
      let name = textOf(attributes, "Name")?.trim().slice(0, 90) || "Untitled";
      while (desktop.pages.includes(name)) name += "+";
      const known = new Map(desktop.windows.map((window) => [windowId(window), window]));
      for (const child of element.children) {
        const window = windowOf(child, name, diagnostics);
        if (window?.file && known.has(windowId(window)))
          diagnostics.warning(child.place, `${window.file} is on this page twice, and is shown once`);
        if (window) known.set(windowId(window), window);
      }
      desktop = { ...desktop, pages: [...desktop.pages, name], windows: [...known.values()] };
    } else if (!/^(0|n|false)/i.test(attributes.text("Visible") ?? (tool ? "0" : "1"))) {
      if (tool) desktop = applyChange(desktop, { action: "open", kind: tool });
      else diagnostics.warning(element.place, `${element.name} has no counterpart, and is left out`);
    }
  }
  const pages = desktop.pages.length > 0 ? desktop.pages : EMPTY_DESKTOP.pages;
  return { ...desktop, pages, active: pages.includes(active) ? active : (pages[0] ?? "") };
}

function windowOf(element: XmlElement, page: string, diagnostics: Diagnostics): DesktopWindow | undefined {
  const attributes = new Attributes(element);
  try {
    const type = attributes.text("Type") ?? element.name;
    const kind = Object.hasOwn(KINDS, type.toLowerCase()) ? KINDS[type.toLowerCase()] : undefined;
    if (!kind) throw new InputError(`a window of the type ${type} has no counterpart`);
    const file = textOf(attributes, "FileName")?.replaceAll("\\", "/");
    const hasFile = kind === "screen" || kind === "log";
    if (hasFile && !file) throw new InputError("this window has no FileName");
    const size = (numbersOf(attributes, "Size", 2) ?? [500, 300]).map((length, axis) => length + (FRAME[axis] ?? 0));
    const rect = [...(numbersOf(attributes, "Position", 2) ?? [0, 0]), ...size];
    const [isMinimized, isMaximized] = [attributes.flag("Minimized"), attributes.flag("Maximized")];
    const zoom = attributes.number("Zoom");
    const window: DesktopWindow = {
      kind,
      file: hasFile ? file : undefined,
      page,
      // A window that hung over the page's edge could not be reached in a browser.
      rect: rect.map((length) => Math.max(0, Math.min(length, 20_000))) as Rect,
      state: isMinimized ? "minimized" : isMaximized ? "maximized" : undefined,
      zoom: zoom && zoom !== 1 ? Math.max(0.1, Math.min(zoom, 8)) : undefined,
    };
    attributes.reportUnknown(diagnostics);
    return window;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.warning(element.place, `${error.message}, so it is left out`);
    return undefined;
  }
}
