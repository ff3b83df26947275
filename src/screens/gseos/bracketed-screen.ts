import { type Diagnostics, type Place, quoted } from "../../files/diagnostics.js";
import { Scanner } from "../../files/scanner.js";
import type { SourceText } from "../../files/source-text.js";
import type { XmlElement } from "../../files/xml.js";
import { alike } from "../../files/xml-attributes.js";
import { type ImportedScreen, screenOf } from "./xml-screen.js";

const DEEPEST_NESTING = 50;
/** What `String` is called in the newer format, by element. */
const STRING_NAMES: Readonly<Record<string, string>> = {
  SCREEN: "Title",
  FIXTEXT: "Text",
  BDMCAST: "TextMap",
  BDMFLOAT: "Format",
  BDMFORMULA: "Formula",
};

/** Reads the older text format by respelling it as the elements of the newer one. */
export function importBracketedScreen(source: SourceText, diagnostics: Diagnostics): ImportedScreen {
  const scanner: Scanner = new Scanner(source, /\s+/y);
  if (!scanner.peek(/\[|\w+\s*:/y)) scanner.fail("this is not a screen file");
  const screen = readElement(scanner, "SCREEN", 0);
  if (!scanner.done) scanner.fail("this ] closes nothing");
  for (const [file, place] of takeFileNames(screen, new Map()))
    diagnostics.warning(place, `a screen loads no text references itself, so ${quoted(file)} must be in Load`);
  return screenOf(screen, diagnostics);
}

/** Each file that an element names, with the first place that does. */
function takeFileNames(
  { name, attributes, children, place }: XmlElement,
  files: Map<string, Place>,
): Map<string, Place> {
  const file = name === "BDMCAST" && Object.entries(attributes).find(([key]) => alike(key, "File"));
  if (file) Reflect.deleteProperty(attributes, file[0]);
  if (file && !files.has(file[1])) files.set(file[1], place);
  for (const child of children) takeFileNames(child, files);
  return files;
}

function readElement(scanner: Scanner, name: string, depth: number): XmlElement {
  const { place } = scanner;
  const attributes: Record<string, string> = {};
  const children: XmlElement[] = [];
  if (depth > DEEPEST_NESTING) scanner.fail(`elements nest over ${DEEPEST_NESTING} deep`);
  while (!scanner.done && !scanner.sees("]")) {
    if (scanner.accept(";")) continue;
    if (scanner.accept("[")) {
      const kind = scanner.take(/\w+/y) ?? scanner.fail(`expected an element's name, found ${scanner.upcoming}`);
      children.push(readElement(scanner, kind.toUpperCase(), depth + 1));
      scanner.expect("]", `to close ${kind}`);
      continue;
    }
    const key = scanner.take(/\w+/y) ?? scanner.fail(`expected an attribute, found ${scanner.upcoming}`);
    scanner.expect(":", `after ${key}`);
    const values: string[] = [];
    // A text has no escapes, and may hold quotes, so it ends only at one that is followed by a separator.
    do
      values.push(
        scanner.take(/"[\s\S]*?"(?=\s*(?:;|,\s*["\d-]|\]|$))/y)?.slice(1, -1) ??
          scanner.take(/[^,;[\]"]+/y)?.trim() ??
          "",
      );
    while (scanner.accept(","));
    Object.assign(attributes, respelled(name, key, values, attributes));
  }
  return { name, attributes, children, text: "", place };
}

function respelled(
  element: string,
  key: string,
  values: readonly string[],
  earlier: Record<string, string>,
): Record<string, string> {
  const value = values.join(",");
  const encoded = value.replaceAll("%", "%25");
  switch (key.toLowerCase()) {
    case "string":
      return {
        [STRING_NAMES[element] ?? (element === "BUTTON" ? ("Label" in earlier ? "Command" : "Label") : key)]: encoded,
      };
    case "limit":
      return { Digits: value };
    case "style":
      return element === "BDMNUMBER" ? { Radix: value } : { Style: value };
    case "data": {
      const [block, item = "", first = "0", amount = "1"] = values;
      const range = Number(amount) > 1 ? `[${first}:${Number(first) + Number(amount)}]` : `[${first}]`;
      return { Item: `${block}.${item}${range}` };
    }
    default:
      return { [key]: encoded };
  }
}
