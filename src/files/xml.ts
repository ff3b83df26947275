import { SaxesParser } from "saxes";
import { InputError, type Place } from "./diagnostics.js";
import type { SourceText } from "./source-text.js";

export interface XmlElement {
  /** Without a namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlElement[];
  text: string;
  readonly place: Place;
}

const DEEPEST_NESTING = 200;

/** The root element. No entity that the file defines is expanded, and nothing outside it is read. */
export function parseXml(source: SourceText): XmlElement {
  // Editors leave blank lines ahead of the declaration, which XML forbids.
  const start = Math.max(0, source.text.search(/\S/));
  const parser = new SaxesParser({ position: true, xmlns: false });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  const here = (): number => start + parser.position;
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on("error", (error) => {
    const cause = error.message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    throw new InputError(`this is not well-formed XML: ${cause}`, source.place(Math.max(0, here() - 1)));
  });
  parser.on("opentag", ({ name, attributes }) => {
    const place = source.place(source.text.lastIndexOf("<", here() - 1));
    const element = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "", place };
    open.at(-1)?.children.push(element);
    root ??= element;
    if (open.push(element) > DEEPEST_NESTING) throw new InputError(`elements nest over ${DEEPEST_NESTING} deep`, place);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(source.text.slice(start)).close();
  if (!root) throw new InputError("there is no XML element here", source.place(0));
  return root;
}

/** Text that is safe in XML and HTML, between tags or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text

    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
