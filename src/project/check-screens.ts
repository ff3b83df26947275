import { isSystemBlock } from "../blocks/system-blocks.js";
import { type Diagnostics, InputError, type Place, startOf } from "../files/diagnostics.js";
import { jsonPlace } from "../files/json.js";
import { resolveUserPath } from "../files/paths.js";
import { readSource } from "../files/source-text.js";
import { derivationOf } from "../formulas/derivations.js";
import { parseDesktopFile } from "../screens/desktop-file.js";
import { parseScreenFile } from "../screens/screen-file.js";
import type { Definitions } from "./definitions.js";

/** A screen that names something unknown still opens, so that is only a warning. */
export function checkScreen(file: string, definitions: Definitions, diagnostics: Diagnostics): undefined {
  const source = readSource(file);
  const places: Place[] = [];
  const { screen } = parseScreenFile(source, diagnostics, places);
  if (definitions.partial && definitions.catalog.blocks.every(({ name }) => isSystemBlock(name))) return;
  const { textReferences, alarms, imageMaps } = definitions;
  for (const [index, object] of screen.objects.entries()) {
    if (object.type !== "data") continue;
    const { textReference, alarm, imageMap } = object.source;
    try {
      derivationOf(object.source, definitions);
      if (textReference) textReferences.require(textReference);
      if (alarm) alarms.require(alarm);
      if (imageMap) imageMaps.require(imageMap);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.warning(
        places[index] ?? (diagnostics.all.length > 200 ? startOf(file) : jsonPlace(source, ["objects", index])),
        error.message,
      );
    }
  }
}

/** In a project, also the screens on it. One that cannot be read costs only its own window. */
export function checkDesktop(file: string, definitions: Definitions, diagnostics: Diagnostics): undefined {
  const { windows } = parseDesktopFile(readSource(file), diagnostics);
  const screens = new Set(windows.flatMap((window) => (window.kind === "screen" && window.file) || []));
  for (const screen of definitions.partial ? [] : screens) {
    try {
      checkScreen(resolveUserPath(definitions.root, screen), definitions, diagnostics);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.warning(error.place ?? startOf(file), `${error.message}, so its window stays empty`);
    }
  }
}
