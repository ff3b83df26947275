import { type Diagnostics, InputError, type Place } from "../../files/diagnostics.js";
import type { SourceText } from "../../files/source-text.js";
import { parseXml, type XmlElement } from "../../files/xml.js";
import { Attributes, alike } from "../../files/xml-attributes.js";
import type { ExpressionSource, Source } from "../../formulas/sources.js";
import { SCREEN_OBJECT, type Screen, type ScreenObject } from "../screen.js";
import { hasUnknownOrientation, objectOf, rectOf, SHEET, textOf } from "./elements.js";

export interface ImportedScreen {
  readonly screen: Screen;
  /** Of each object. */
  readonly places: readonly Place[];
}

export function importXmlScreen(source: SourceText, diagnostics: Diagnostics): ImportedScreen {
  const root = parseXml(source);
  const screen = [root, ...root.children].find(({ name }) => alike(name, "SCREEN"));
  if (!screen) throw new InputError(`this is no screen: ${root.name} has no SCREEN in it`, root.place);
  for (const { name, place } of screen === root ? [] : root.children.filter((child) => child !== screen))
    diagnostics.warning(place, `${name} beside the first SCREEN is left out`);
  return screenOf(screen, diagnostics);
}

/** Keeps all that it understands, and warns of each element and attribute that it does not. */
export function screenOf(element: XmlElement, diagnostics: Diagnostics): ImportedScreen {
  const attributes = new Attributes(element);
  attributes.text("Style");
  const placed = element.children.flatMap((child) => objectsOf(child, diagnostics));
  const screen: Screen = {
    title: textOf(attributes, "Title")?.slice(0, 200) || undefined,
    size: attributes.text("Rect") ? (rectOf(attributes).slice(2) as [number, number]) : undefined,
    ...SHEET,
    objects: placed.map(({ object }) => object),
  };
  attributes.reportUnknown(diagnostics);
  return { screen, places: placed.map(({ place }) => place) };
}

function objectsOf(element: XmlElement, diagnostics: Diagnostics): { object: ScreenObject; place: Place }[] {
  if (alike(element.name, "PICTURE")) return element.children.flatMap((child) => objectsOf(child, diagnostics));
  const attributes = new Attributes(element);
  try {
    const { data, error } = SCREEN_OBJECT.safeParse(objectOf(attributes, () => sourceOf(element, diagnostics)));
    if (!data) throw new InputError(`${error?.issues[0]?.path.join(".")}: ${error?.issues[0]?.message}`);
    attributes.reportUnknown(diagnostics);
    if (hasUnknownOrientation(attributes))
      diagnostics.warning(element.place, "this Dir is not known, so the usual one is taken");
    for (const { name, place } of element.children.slice(data.type === "data" ? 1 : 0))
      diagnostics.warning(place, `${name} has no meaning in ${element.name} and is ignored`);
    return [{ object: data, place: element.place }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.warning(error.place ?? element.place, `${error.message}, so the object is left out`);
    return [];
  }
}

function sourceOf({ name, children: [holder] }: XmlElement, diagnostics: Diagnostics): Source {
  if (!holder) throw new InputError(`${name} names no item`);
  const attributes = new Attributes(holder);
  const given: ExpressionSource["arguments"] = [];
  let conversion = "";
  for (const child of alike(holder.name, "DATAITEM") ? [holder] : holder.children) {
    const own = child === holder ? attributes : new Attributes(child);
    const last = given.at(-1);
    if (alike(child.name, "DATAITEM")) {
      const written = textOf(own, "Item") ?? own.fail("DATAITEM needs Item");
      const [, named, item = written] = /^\s*(\w+)\s*\((.+)\)\s*$/.exec(written) ?? [];
      given.push({ item });
      conversion = named ?? textOf(own, "Conversion") ?? conversion;
    } else if (alike(child.name, "CONST")) given.push({ constant: own.number("Value") ?? 0 });
    else if (alike(child.name, "TRIGGER") && last && "item" in last) last.trigger = own.number("Value") !== 0;
    else own.fail(`the element ${child.name} is not known`);
    own.reportUnknown(diagnostics);
  }
  const formula = textOf(attributes, "Formula");
  conversion = textOf(attributes, "Conversion") ?? conversion;
  attributes.reportUnknown(diagnostics);
  // Leaving the conversion out would show a wrong number.
  if (formula && conversion) attributes.fail("a formula of a converted item is not supported");
  if (formula) return { expression: formula, arguments: given };
  const [first] = given;
  return first && "item" in first ? { item: first.item, conversion } : attributes.fail(`${holder.name} names no item`);
}
