import { type Diagnostics, InputError, startOf } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { documentText, parseDocument } from "../files/stored-document.js";
import { DESKTOP, type Desktop, EMPTY_DESKTOP } from "./desktop.js";
import { importXmlDesktop } from "./gseos/xml-desktop.js";

const FORMAT = "umbilical-desktop";
const VERSION = 1;

export function isGseosDesktop({ text }: SourceText): boolean {
  return !/^\s*(\{|$)/.test(text);
}

export function parseDesktopFile(source: SourceText, diagnostics: Diagnostics): Desktop {
  if (source.text.trim() === "") return EMPTY_DESKTOP;
  if (source.text.trimStart().startsWith("<")) return importXmlDesktop(source, diagnostics);
  if (isGseosDesktop(source))
    throw new InputError("this is neither a desktop of Umbilical's nor one of GSEOS's in XML", startOf(source.file));
  const desktop = parseDocument(source, FORMAT, VERSION, DESKTOP);
  const pages = [...new Set([...desktop.pages, desktop.active, ...desktop.windows.flatMap(({ page }) => page ?? [])])];
  return { ...desktop, pages };
}

export function desktopText(desktop: Desktop): string {
  return documentText(FORMAT, VERSION, desktop);
}
