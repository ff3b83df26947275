import type { Catalog } from "../blocks/catalog.js";
import { resolveItem } from "../blocks/item-reference.js";
import { type Diagnostics, InputError, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import type { Formula } from "./formulas.js";
import { type Expression, parseExpression } from "./parser.js";
import { FormulaSyntaxError } from "./tokens.js";

const HEAD = /^\s*([A-Za-z_]\w*)\s*\(([^()]*)\)\s*:=/;
const PARAMETER = /^\s*([A-Za-z_]\w*)\s*(?:=\s*(["'])(.*)\2\s*)?$/;

/** `isPartial` tells that the blocks may be defined in files that were not read. */
export function parseFormulaFile(
  source: SourceText,
  catalog: Catalog,
  diagnostics: Diagnostics,
  isPartial = false,
): Formula[] {
  const formulas: Formula[] = [];
  for (const { text, offset } of statementsOf(source)) {
    const place = source.place(offset + text.search(/\S/));
    diagnostics.attempt(place, () => {
      const [head, name = "", list = ""] = HEAD.exec(text) ?? [];
      if (!head) throw new InputError('expected Name(a, b) := expression, or Name(Raw="Block.Item") := expression');
      const declared = (list.trim() ? list.split(",") : []).map((part) => {
        const [, parameter, , item] = PARAMETER.exec(part) ?? [];
        if (!parameter) throw new InputError(`${quoted(part.trim())} is not a parameter`);
        return { parameter, item };
      });
      const parameters = declared.map(({ parameter }) => parameter);
      const written = declared.find(({ item }) => item !== undefined)?.item;
      if (written !== undefined && declared.length > 1) throw new InputError("a conversion has exactly one parameter");
      if (new Set(parameters).size < parameters.length) throw new InputError(`${name} has two parameters of one name`);
      const body = text.slice(head.length);
      const expression = expressionAt(body, source, offset + head.length);
      const item = written && itemName(written, catalog, (cause) => isPartial || diagnostics.warning(place, cause));
      formulas.push({
        name,
        parameters,
        item,
        expression,
        text: withoutRemark(body),
        place,
      });
    });
  }
  return formulas;
}

function withoutRemark(body: string): string {
  const remark = body.indexOf("#", Math.max(body.lastIndexOf('"'), body.lastIndexOf("'")));
  return body
    .slice(0, remark < 0 ? undefined : remark)
    .trimEnd()
    .replace(/\\$/, "")
    .trim();
}

/** A backslash at a line's end joins the next line, unless that is a formula of its own. */
function statementsOf(source: SourceText): { text: string; offset: number }[] {
  const statements: { text: string; offset: number }[] = [];
  let continues = false;
  for (const { text, offset } of source.lines()) {
    const isBlank = /^\s*(#|$)/.test(text);
    const last = statements.at(-1);
    if (last && continues && !isBlank && !text.includes(":=")) last.text += `\n${text}`;
    else if (!isBlank) statements.push({ text, offset });
    continues = !isBlank && text.trimEnd().endsWith("\\");
  }
  return statements;
}

function expressionAt(body: string, source: SourceText, offset: number): Expression {
  try {
    return parseExpression(body);
  } catch (error) {
    throw error instanceof FormulaSyntaxError
      ? new InputError(error.message, source.place(offset + error.offset))
      : error;
  }
}

/** In the definition's own spelling, where there is one. */
function itemName(written: string, catalog: Catalog, unknown: (cause: string) => void): string {
  try {
    return resolveItem(catalog, written).name;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    unknown(error.message);
    return written;
  }
}
