import { COMPARISONS, OPERATORS } from "./arithmetic.js";
import { type BuiltIn, CONSTANTS, FUNCTIONS } from "./functions.js";
import { integer, isTrue, list, numeric, type Operand, raise } from "./operands.js";
import type { Tree } from "./parser.js";

export type Evaluate = (operands: readonly Operand[]) => Operand;

export interface Scope {
  readonly parameters: readonly string[];
  /** Another formula; `null` for one that only Python can evaluate. */
  formula(name: string): BuiltIn | null | undefined;
}

class NeedsPython {}

/** Turns a tree into closures, so no text of the user's becomes code. Gives nothing if only Python can do it. */
export function compile(tree: Tree, scope: Scope): Evaluate | undefined {
  try {
    return closureFor(tree, scope);
  } catch (error) {
    if (error instanceof NeedsPython) return undefined;
    throw error;
  }
}

export function builtIn(name: string): BuiltIn | undefined {
  return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
}

export function constant(name: string): number | undefined {
  const bare = name.replace(/^math\./, "");
  return Object.hasOwn(CONSTANTS, bare) ? CONSTANTS[bare] : undefined;
}

/** `isArgument`: only functions and indices take a list here; Python can also add and compare them. */
function closureFor(tree: Tree, scope: Scope, isArgument = false): Evaluate {
  if (tree.kind === "constant") return () => tree.value;
  if (tree.kind === "name") return nameClosure(tree.name, scope);
  if (tree.kind === "list" && !isArgument) throw new NeedsPython();
  const takesLists = (index: number): boolean => tree.kind === "call" || (tree.kind === "index" && index === 0);
  const parts = tree.parts.map((part, index) => closureFor(part, scope, takesLists(index)));
  const [first, second, third] = parts as [Evaluate, Evaluate, Evaluate];
  switch (tree.kind) {
    case "binary": {
      const operate = OPERATORS[tree.operator];
      const [, right] = tree.parts;
      const whole =
        right?.kind === "constant" && ["+", "-", "*", "/"].includes(tree.operator) ? right.value : undefined;
      if (typeof whole !== "bigint" || !Number.isSafeInteger(Number(whole)))
        return (operands) => operate(first(operands), second(operands));
      // Beside a float the constant is a float too, and converting it each time costs more than the operation.
      const asFloat = Number(whole);
      return (operands) => {
        const left = first(operands);
        return operate(left, typeof left === "number" ? asFloat : whole);
      };
    }
    case "unary":
      return unaryClosure(tree.operator, first);
    case "and":
    case "or": {
      const decisive = tree.kind === "or";
      return (operands) => {
        const left = first(operands);
        return isTrue(left) === decisive ? left : second(operands);
      };
    }
    case "if":
      return (operands) => (isTrue(first(operands)) ? second(operands) : third(operands));
    case "comparison":
      return chainClosure(tree.operators, first, parts.slice(1));
    case "index":
      return (operands) =>
        list(first(operands)).at(Number(integer(second(operands)))) ?? raise("IndexError", "index out of range");
    case "list":
      return listClosure(tree.parts, parts);
    case "call": {
      const own = scope.formula(tree.name);
      const callee = own === undefined ? builtIn(tree.name) : own;
      if (!callee || parts.length < callee.fewest || parts.length > callee.most) throw new NeedsPython();
      return (operands) => callee.apply(...parts.map((part) => part(operands)));
    }
  }
}

function nameClosure(name: string, { parameters }: Scope): Evaluate {
  const index = parameters.indexOf(name);
  if (index >= 0) return (operands) => operands[index] ?? raise("TypeError", `${name} has no value`);
  const value = constant(name);
  if (value === undefined) throw new NeedsPython();
  return () => value;
}

function unaryClosure(operator: string, inner: Evaluate): Evaluate {
  if (operator === "not") return (operands) => !isTrue(inner(operands));
  if (operator === "~") return (operands) => ~integer(inner(operands));
  return operator === "-" ? (operands) => -numeric(inner(operands)) : (operands) => numeric(inner(operands));
}

function chainClosure(
  operators: readonly (keyof typeof COMPARISONS)[],
  first: Evaluate,
  rest: readonly Evaluate[],
): Evaluate {
  const links = operators.map((operator, index) => ({ holds: COMPARISONS[operator], next: rest[index] ?? first }));
  return (operands) => {
    let left = numeric(first(operands));
    for (const { holds, next } of links) {
      const right = numeric(next(operands));
      if (!holds(left, right)) return false;
      left = right;
    }
    return true;
  };
}

/** Tables of coefficients are built once. */
function listClosure(trees: readonly Tree[], parts: readonly Evaluate[]): Evaluate {
  const build: Evaluate = (operands) => parts.map((part) => part(operands));
  const isLiteral = (tree: Tree): boolean =>
    tree.kind === "constant" || (tree.kind === "unary" && tree.operator === "-" && isLiteral(tree.parts[0]));
  if (!trees.every(isLiteral)) return build;
  const table = build([]);
  return () => table;
}
