import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { InputError, type Place } from "./diagnostics.js";
import type { SourceText } from "./source-text.js";

export function parseJson(source: SourceText): unknown {
  try {
    return JSON.parse(source.text);
  } catch {
    // JSON.parse does not always say where it stopped.
    const errors: ParseError[] = [];
    treeOf(source, errors);
    const cause = errors[0]
      ? printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()
      : "it is nested too deeply";
    throw new InputError(`this is not valid JSON: ${cause}`, source.place(errors[0]?.offset ?? 0));
  }
}

/** Where a value stands, or the nearest one around it that is there. */
export function jsonPlace(source: SourceText, path: readonly PropertyKey[]): Place {
  const tree = treeOf(source, []);
  for (let length = path.length; tree && length > 0; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length) as (string | number)[]);
    if (node) return source.place(node.offset);
  }
  return source.place(0);
}

function treeOf({ text }: SourceText, errors: ParseError[]): ReturnType<typeof parseTree> {
  try {
    return parseTree(text, errors, { disallowComments: true });
  } catch {
    return undefined;
  }
}
