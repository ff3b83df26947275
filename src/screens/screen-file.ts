import { type Diagnostics, InputError, type Place, startOf } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { documentText, parseDocument } from "../files/stored-document.js";
import { importBracketedScreen } from "./gseos/bracketed-screen.js";
import { importXmlScreen } from "./gseos/xml-screen.js";
import { SCREEN, type Screen } from "./screen.js";

const FORMAT = "umbilical-screen";
const VERSION = 1;

export interface ScreenFile {
  readonly screen: Screen;
  /** It is one of GSEOS's, and so is never written to. */
  readonly isImported: boolean;
}

/** Reads a screen of ours or of GSEOS's, whatever the file is called. `places` gets that of each of GSEOS's objects. */
export function parseScreenFile(source: SourceText, diagnostics: Diagnostics, places: Place[] = []): ScreenFile {
  const first = source.text.trimStart()[0];
  if (first === undefined) return { screen: { objects: [] }, isImported: false };
  if (first === "{") return { screen: parseDocument(source, FORMAT, VERSION, SCREEN), isImported: false };
  const imported = first === "<" ? importXmlScreen(source, diagnostics) : importBracketedScreen(source, diagnostics);
  const { data, error } = SCREEN.safeParse(imported.screen);
  if (!data)
    throw new InputError(`${error?.issues[0]?.path.join(".")}: ${error?.issues[0]?.message}`, startOf(source.file));
  for (const place of imported.places) places.push(place);
  return { screen: data, isImported: true };
}

export function screenText(screen: Screen): string {
  return documentText(FORMAT, VERSION, SCREEN.parse(screen));
}
