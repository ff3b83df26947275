export interface Token {
  readonly kind: "number" | "name" | "string" | "operator";
  /** In Python 3's spelling. */
  readonly text: string;
  readonly offset: number;
}

export class FormulaSyntaxError extends Error {
  constructor(
    message: string,
    /** Into the formula's text. */
    readonly offset: number,
  ) {
    super(message);
  }
}

const TOKEN = new RegExp(
  [
    String.raw`(?<skipped>\s+|#.*|\\\s*(?=$|#|\n))`,
    String.raw`(?<string>[rbfu]{0,2}(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'))`,
    String.raw`(?<number>\d[\da-f]*h\b|0[xob][\da-f_]+l?|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?[jl]?)`,
    String.raw`(?<name>[\p{L}_][\p{L}\p{N}_]*)`,
    String.raw`(?<operator>\*\*|//|<<|>>|<>|&&|\|\||[<>=!:]=|[^])`,
  ].join("|"),
  "giu",
);
const OLD_OPERATORS: Readonly<Record<string, string>> = { "&&": "and", "||": "or", "<>": "!=" };

/** Cuts a formula into tokens, and respells the old syntax as Python's. */
export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: offset, groups = {} } of formula.matchAll(TOKEN)) {
    if (groups.number) tokens.push({ kind: "number", text: modernNumber(text), offset });
    else if (groups.string) tokens.push({ kind: "string", text, offset });
    else if (groups.name) tokens.push({ kind: "name", text, offset });
    else if (groups.operator) tokens.push({ kind: "operator", text: OLD_OPERATORS[text] ?? text, offset });
  }
  for (let index = tokens.length - 1; index >= 0; index--)
    if (tokens[index]?.text === "!") encloseNegation(tokens, index);
  return tokens;
}

function modernNumber(text: string): string {
  if (/h$/i.test(text)) return `0x${text.slice(0, -1)}`;
  return text.replace(/l$/i, "").replace(/^0(?=[0-7]+$)/, "0o");
}

/** C's `!` binds tightly and Python's `not` loosely, so `!a == b` needs brackets. */
function encloseNegation(tokens: Token[], at: number): void {
  const operator = (text: string): Token => ({ kind: "operator", text, offset: tokens[at]?.offset ?? 0 });
  const textAt = (index: number): string => tokens[index]?.text ?? "";
  let end = at + 1;
  while (["-", "+", "~"].includes(textAt(end))) end++;
  let depth = 0;
  do {
    if (textAt(end) === ".") end++;
    else if (/^[([]$/.test(textAt(end))) depth++;
    else if (/^[)\]]$/.test(textAt(end))) depth--;
    end++;
  } while (end < tokens.length && (depth > 0 || /^[([.]$/.test(textAt(end))));
  tokens.splice(end, 0, operator(")"));
  tokens.splice(at, 1, operator("("), operator("not"));
}
