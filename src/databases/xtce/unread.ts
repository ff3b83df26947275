import type { Diagnostics } from "../../files/diagnostics.js";
import type { Node } from "./node.js";

/** These are for readers and other tools, and change no value. */
const NOTES = new Set(
  "header longdescription shortdescription aliasset ancillarydataset unitset systemname physicaladdressset".split(" "),
);
/** What these hold has no effect until something uses it. */
const STORES = new Set(["parametertypeset", "argumenttypeset", "commandcontainerset"]);
const MOST_LINES = 20;

/** Warns of every element that the reader has passed by, once for each kind. */
export function reportUnread(roots: readonly Node[], diagnostics: Diagnostics): void {
  const byKind = new Map<string, Set<Node>>();
  const visit = (node: Node): void => {
    if (node.state === "dealtWith" || NOTES.has(node.kind)) return;
    if (node.state === "read" || node.is("ParameterProperties")) {
      for (const child of node.children) visit(child);
      return;
    }
    const isEmptyList = /(set|list)$/.test(node.kind) && node.children.length === 0;
    if (isEmptyList || STORES.has(node.parent?.kind ?? "") || (node.is("MetaCommand") && node.text("abstract"))) return;
    const key = `${node.place.file} ${node.kind}`;
    byKind.set(key, (byKind.get(key) ?? new Set()).add(node));
  };
  for (const root of roots) visit(root);
  for (const [first, ...others] of byKind.values()) {
    if (!first) continue;
    const lines = others.slice(0, MOST_LINES).map(({ place }) => place.line);
    const rest = others.length > MOST_LINES ? ` and ${others.length - MOST_LINES} more` : "";
    const also = lines.length > 0 ? ` (likewise at line${lines.length > 1 ? "s" : ""} ${lines.join(", ")}${rest})` : "";
    diagnostics.warning(first.place, `${causeOf(first)}${also}`);
  }
}

function causeOf(node: Node): string {
  if (node.is("Parameter"))
    return `${node.text("name") ?? "this parameter"} is in no block of this file, so it is no item`;
  if (node.is("Include")) return "XInclude is not supported; name each space system's file in Load";
  return `${node.element.name} is not supported, and is ignored`;
}
