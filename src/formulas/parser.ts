import { quoted } from "../files/diagnostics.js";
import { COMPARISONS, type OPERATORS } from "./arithmetic.js";
import type { Operand } from "./operands.js";
import { FormulaSyntaxError, type Token, tokenize } from "./tokens.js";

export type Tree =
  | { readonly kind: "constant"; readonly value: Operand }
  /** A name may have dots. */
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly parts: readonly Tree[] }
  | { readonly kind: "binary"; readonly operator: keyof typeof OPERATORS; readonly parts: readonly [Tree, Tree] }
  | {
      readonly kind: "comparison";
      readonly operators: readonly (keyof typeof COMPARISONS)[];
      readonly parts: readonly Tree[];
    }
  | { readonly kind: "unary"; readonly operator: string; readonly parts: readonly [Tree] }
  | { readonly kind: "and" | "or" | "index"; readonly parts: readonly [Tree, Tree] }
  | { readonly kind: "if"; readonly parts: readonly [condition: Tree, then: Tree, otherwise: Tree] }
  | { readonly kind: "list"; readonly parts: readonly Tree[] };

export interface Expression {
  /** As Python 3 source. */
  readonly python: string;
  /** Missing when the expression uses more of Python than the engine knows. */
  readonly tree?: Tree;
}

const LONGEST_FORMULA = 100_000;
const DEEPEST_NESTING = 100;
const MOST_OPERATORS = 2000;
/** From the loosest to the tightest. */
const BINARY_LEVELS = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%"]] as const;
const KEYWORDS = ["and", "or", "not", "if", "else"];
const BEYOND_THE_ENGINE = /^(lambda|for|in|is|:=|[{:=@]|[\d.].*j)$/i;

export function parseExpression(text: string): Expression {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaSyntaxError(`a formula has at most ${LONGEST_FORMULA} characters`, 0);
  const tokens = tokenize(text);
  const python = tokens.map((token) => token.text).join(" ");
  const needsPython = tokens.some(
    ({ kind, text }, index) =>
      kind === "string" ||
      BEYOND_THE_ENGINE.test(text) ||
      (text === "." && tokens[index - 1]?.kind !== "name") ||
      (text === "*" && /^[(,[]$/.test(tokens[index - 1]?.text ?? "")),
  );
  return needsPython ? { python } : { python, tree: new Parser(tokens, text.length).whole() };
}

class Parser {
  private next = 0;
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly end: number,
  ) {}

  whole(): Tree {
    const tree = this.conditional();
    return this.next < this.tokens.length ? this.fail("an operator") : tree;
  }

  private conditional(): Tree {
    const then = this.logical("or");
    if (!this.accept("if")) return then;
    const condition = this.logical("or");
    if (!this.accept("else")) this.fail("else");
    return { kind: "if", parts: [condition, then, this.conditional()] };
  }

  private logical(kind: "and" | "or"): Tree {
    const operand = (): Tree => (kind === "or" ? this.logical("and") : this.negation());
    let tree = operand();
    while (this.accept(kind)) tree = { kind, parts: [tree, operand()] };
    return tree;
  }

  private negation(): Tree {
    if (this.accept("not")) return { kind: "unary", operator: "not", parts: [this.negation()] };
    const first = this.binary(0);
    const parts = [first];
    const operators: (keyof typeof COMPARISONS)[] = [];
    const known = Object.keys(COMPARISONS) as typeof operators;
    for (let operator = this.accept(...known); operator; operator = this.accept(...known)) {
      operators.push(operator);
      parts.push(this.binary(0));
    }
    return operators.length > 0 ? { kind: "comparison", operators, parts } : first;
  }

  private binary(level: number): Tree {
    const known = BINARY_LEVELS[level];
    if (!known) return this.factor();
    let tree = this.binary(level + 1);
    for (let operator = this.accept(...known); operator; operator = this.accept(...known))
      tree = { kind: "binary", operator, parts: [tree, this.binary(level + 1)] };
    return tree;
  }

  private factor(): Tree {
    const operator = this.accept("-", "+", "~");
    if (operator) return { kind: "unary", operator, parts: [this.factor()] };
    let base = this.atom();
    while (this.accept("[")) {
      const [index, another] = this.sequence("]").parts;
      base = { kind: "index", parts: [base, index && !another ? index : this.fail("one index")] };
    }
    return this.accept("**") ? { kind: "binary", operator: "**", parts: [base, this.factor()] } : base;
  }

  private atom(): Tree {
    if (this.accept("[")) return { kind: "list", parts: this.sequence("]").parts };
    if (this.accept("(")) {
      const { parts, hasComma } = this.sequence(")");
      return parts[0] && !hasComma ? parts[0] : { kind: "list", parts };
    }
    const token = this.tokens[this.next];
    if (token?.kind === "number") return { kind: "constant", value: this.number(token) };
    let name = this.name();
    while (this.accept(".")) name += `.${this.name()}`;
    if (name === "True" || name === "False") return { kind: "constant", value: name === "True" };
    return this.accept("(") ? { kind: "call", name, parts: this.sequence(")").parts } : { kind: "name", name };
  }

  private number({ text }: Token): Operand {
    const plain = text.replaceAll("_", "");
    if (!/^(0x[\da-f]+|0o[0-7]+|0b[01]+|0|[1-9]\d*|[\d.]*[.e][\de+-]*)$/i.test(plain)) this.fail("a number");
    this.next++;
    return /^0x|^[^.e]*$/i.test(plain) ? BigInt(plain) : Number(plain);
  }

  private name(): string {
    const token = this.tokens[this.next];
    if (token?.kind !== "name" || KEYWORDS.includes(token.text)) return this.fail("a value");
    this.next++;
    return token.text;
  }

  private sequence(closer: string): { parts: Tree[]; hasComma: boolean } {
    if (++this.depth > DEEPEST_NESTING) this.refuse(`brackets nest over ${DEEPEST_NESTING} deep`);
    const parts: Tree[] = [];
    let hasComma = false;
    const outerOperators = this.operators;
    while (!this.accept(closer)) {
      // A long table of negative numbers is wide, not deep.
      this.operators = outerOperators;
      parts.push(this.conditional());
      if (this.accept(",")) hasComma = true;
      else if (this.tokens[this.next]?.text !== closer) this.fail(`"${closer}"`);
    }
    this.depth--;
    return { parts, hasComma };
  }

  private accept<Text extends string>(...texts: readonly Text[]): Text | undefined {
    const found = texts.find((text) => text === this.tokens[this.next]?.text);
    if (found === undefined) return undefined;
    if (++this.operators > MOST_OPERATORS) this.refuse(`a formula has at most ${MOST_OPERATORS} operators`);
    this.next++;
    return found;
  }

  private fail(expected: string): never {
    const token = this.tokens[this.next];
    return this.refuse(`expected ${expected}, found ${token ? quoted(token.text) : "the end of the formula"}`);
  }

  private refuse(message: string): never {
    throw new FormulaSyntaxError(message, this.tokens[this.next]?.offset ?? this.end);
  }
}
