import { InputError, quoted } from "../files/diagnostics.js";
import type { Value } from "./definition.js";

/** A calculation on a block's raw values, which sizes or places an item, or tells which packets are the block's. */
export type Rule =
  | { readonly constant: Value }
  | { readonly name: string }
  | { readonly operator: Operator; readonly left: Rule; readonly right: Rule };

/** Stands for the number of bytes that arrived. */
export const ARRIVED_SIZE = "$size";

const LEVELS = [["or"], ["and"], ["==", "!=", "<=", ">=", "<", ">"], ["+", "-"], ["*", "/"]] as const;
type Operator = (typeof LEVELS)[number][number];

const MOST_TOKENS = 4000;
const DEEPEST_NESTING = 100;
const NUMBER = /^(0x[\da-f]+|\d+(\.\d*)?(e[-+]?\d+)?)$/i;
const TOKEN = /\d+(?:\.\d*)?e[-+]\d+|\$?[\p{L}\p{N}_.]+|[=!<>]=|\S/giu;

export function parseRule(text: string): Rule {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MOST_TOKENS) throw new InputError(`this rule has more than ${MOST_TOKENS} parts`);
  let next = 0;
  const fail = (expected: string): never => {
    const found = tokens[next];
    throw new InputError(`expected ${expected} in the rule, found ${found ? quoted(found) : "its end"}`);
  };
  const operatorOf = (level: number): Operator | undefined =>
    LEVELS[level]?.find((operator) => operator === tokens[next]?.toLowerCase());

  function readOperand(depth: number): Rule {
    const token = tokens[next] ?? "";
    if (depth > DEEPEST_NESTING) throw new InputError(`this rule nests over ${DEEPEST_NESTING} deep`);
    if (!/^[-($\p{L}\p{N}_]/u.test(token)) fail("a number or an item");
    next++;
    if (NUMBER.test(token)) return { constant: constantOf(token) };
    if (token === "-") {
      const right = readOperand(depth + 1);
      return "constant" in right ? { constant: -right.constant } : { operator: "-", left: { constant: 0 }, right };
    }
    if (token !== "(") return { name: token.startsWith("$") ? token.toLowerCase() : token };
    const inner = readLevel(0, depth + 1);
    if (tokens[next] !== ")") fail('")"');
    next++;
    return inner;
  }

  function readLevel(level: number, depth: number): Rule {
    if (level === LEVELS.length) return readOperand(depth);
    let left = readLevel(level + 1, depth);
    for (let operator = operatorOf(level); operator; operator = operatorOf(level)) {
      next++;
      left = { operator, left, right: readLevel(level + 1, depth) };
      // Python would read 1 < a < 3 as a range, and C would not.
      if (level === 2 && operatorOf(level)) fail('"and" between two comparisons');
    }
    return left;
  }

  const rule = readLevel(0, 0);
  return next < tokens.length ? fail("an operator") : rule;
}

function constantOf(token: string): Value {
  return Number.isSafeInteger(Number(token)) || !/^(0x|\d+$)/i.test(token) ? Number(token) : BigInt(token);
}

export function namesIn(rule: Rule): string[] {
  if ("operator" in rule) return [...namesIn(rule.left), ...namesIn(rule.right)];
  return "name" in rule && rule.name !== ARRIVED_SIZE ? [rule.name] : [];
}

/** The parts that must all hold. */
export function termsOf(rule: Rule): Rule[] {
  return "operator" in rule && rule.operator === "and" ? [...termsOf(rule.left), ...termsOf(rule.right)] : [rule];
}

const CALCULATIONS: Readonly<Record<Exclude<Operator, "and" | "or">, (a: Value, b: Value) => number | boolean>> = {
  "==": (a, b) => a <= b && a >= b,
  "!=": (a, b) => !(a <= b && a >= b),
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "+": (a, b) => Number(a) + Number(b),
  "-": (a, b) => Number(a) - Number(b),
  "*": (a, b) => Number(a) * Number(b),
  "/": (a, b) => Number(a) / Number(b),
};

/** Gives nothing where an item that it needs has no value; as a condition that is false. */
export function evaluate(rule: Rule, lookUp: (name: string) => Value | undefined): Value | undefined {
  if ("constant" in rule) return rule.constant;
  if ("name" in rule) return lookUp(rule.name);
  const left = evaluate(rule.left, lookUp);
  if (rule.operator === "and") return left && evaluate(rule.right, lookUp);
  if (rule.operator === "or") return left || evaluate(rule.right, lookUp);
  const right = evaluate(rule.right, lookUp);
  return left === undefined || right === undefined ? undefined : Number(CALCULATIONS[rule.operator](left, right));
}
