import { type Diagnostics, InputError } from "../../files/diagnostics.js";
import type { SourceText } from "../../files/source-text.js";
import { parseXml, type XmlElement } from "../../files/xml.js";
import { Attributes, alike } from "../../files/xml-attributes.js";
import type { ExpressionSource, Source } from "../../formulas/sources.js";
import { SCREEN_OBJECT, type Screen, type ScreenObject } from "../screen.js";
import { objectOf, rectOf, SHEET, textOf } from "./elements.js";

export function importXmlScreen(source: SourceText, diagnostics: Diagnostics): Screen {
  const root = parseXml(source);
  const screen = [root, ...root.children].find(({ name }) => alike(name, "SCREEN"));
  if (!screen) throw new InputError(`this is no screen: ${root.name} has no SCREEN in it`, root.place);
  return screenOf(screen, diagnostics);
}

/** Keeps all that it understands, and warns of each element and attribute that it does not. */
export function screenOf(element: XmlElement, diagnostics: Diagnostics): Screen {
  const attributes = new Attributes(element);
  attributes.text("Style");
  const screen: Screen = {
    title: textOf(attributes, "Title")?.slice(0, 200) || undefined,
    size: attributes.text("Rect") ? (rectOf(attributes).slice(2) as [number, number]) : undefined,
    ...SHEET,
    objects: element.children.flatMap((child) => objectsOf(child, diagnostics)),
  };
  attributes.reportUnknown(diagnostics);
  return screen;
}

function objectsOf(element: XmlElement, diagnostics: Diagnostics): ScreenObject[] {
  if (alike(element.name, "PICTURE")) return element.children.flatMap((child) => objectsOf(child, diagnostics));
  const attributes = new Attributes(element);
  try {
    const { data, error } = SCREEN_OBJECT.safeParse(objectOf(attributes, () => sourceOf(element, diagnostics)));
    if (!data) throw new InputError(`${error?.issues[0]?.path.join(".")}: ${error?.issues[0]?.message}`);
    attributes.reportUnknown(diagnostics);
    return [data];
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
      given.push({ item: textOf(own, "Item") ?? own.fail("DATAITEM needs Item") });
      conversion = textOf(own, "Conversion") ?? conversion;
    } else if (alike(child.name, "CONST")) given.push({ constant: own.number("Value") ?? 0 });
    else if (alike(child.name, "TRIGGER") && last && "item" in last) last.trigger = own.number("Value") !== 0;
    else own.fail(`the element ${child.name} is not known`);
    own.reportUnknown(diagnostics);
  }
  const formula = textOf(attributes, "Formula");
  conversion = textOf(attributes, "Conversion") ?? conversion;
  attributes.reportUnknown(diagnostics);
  if (formula) return { expression: formula, arguments: given };
  const [first] = given;
  return first && "item" in first ? { item: first.item, conversion } : attributes.fail(`${holder.name} names no item`);
}
