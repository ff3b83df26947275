import { quoted } from "../../files/diagnostics.js";
import { requiredNumber } from "./calibrators.js";
import { type DataType, exactValue } from "./data-types.js";
import type { Node } from "./node.js";

// Comparisons and dynamic values become rules of a block file, whose syntax is also that of a formula.

export interface Operand {
  /** An item's name, or a number. */
  readonly text: string;
  readonly type: DataType;
  /** Whether to take its raw value, whatever is asked for. */
  readonly staysRaw?: boolean;
  readonly isConstant?: boolean;
}

/** Finds what the `parameterRef` of an element stands for. */
export type Scope = (reference: Node) => Operand;

const OPERATORS = new Map(
  Object.entries({ "=": "==", eq: "==", neq: "!=", lt: "<", gt: ">", leq: "<=", geq: ">=" }).concat(
    "== != < > <= >=".split(" ").map((sign) => [sign, sign]),
  ),
);

/** The parts of a match that must all hold. */
export function termsIn(match: Node): Node[] {
  if (match.is("Comparison") || match.is("Condition") || match.is("ORedConditions") || match.is("CustomAlgorithm"))
    return [match];
  return match.children.filter((child) => !child.is("NextContainer")).flatMap((child) => termsIn(child.read()));
}

export function ruleOfMatch(match: Node, scope: Scope): string {
  return (
    termsIn(match)
      .map((term) => ruleOfTerm(term, scope))
      .join(" and ") || "1"
  );
}

export function ruleOfTerm(term: Node, scope: Scope): string {
  if (term.is("CustomAlgorithm")) throw term.unsupported();
  if (term.is("ORedConditions"))
    return `(${
      term
        .all()
        .map((part) => ruleOfMatch(part, scope))
        .join(" or ") || "0"
    })`;
  if (term.is("Comparison"))
    return comparison(term, operatorOf(term, term.text("comparisonOperator") ?? "=="), term.text("value") ?? "", scope);
  const [left = term.requiredChild("ParameterInstanceRef"), right] = term.all("ParameterInstanceRef");
  const operator = operatorOf(term, term.requiredChild("ComparisonOperator").content);
  if (right) return `${ruleOfValue(left, scope)} ${operator} ${ruleOfValue(right, scope)}`;
  return comparison(left, operator, term.requiredChild("Value").content, scope);
}

function operatorOf(node: Node, written: string): string {
  return OPERATORS.get(written.toLowerCase()) ?? node.fail(`${quoted(written)} is no comparison`);
}

function comparison(reference: Node, operator: string, written: string, scope: Scope): string {
  const { text, type } = scope(reference);
  const number = exactValue(written);
  const left = ruleOfValue(reference, scope);
  const labels = number === undefined || reference.flag("useCalibratedValue") !== false ? type.labelled(written) : [];
  const [label] = labels;
  if (!label) return `${left} ${operator} ${number ?? reference.fail(`${quoted(written)} is no value of ${text}`)}`;
  if (labels.length === 1 && label.low === label.high) return `${text} ${operator} ${label.low}`;
  if (operator !== "==" && operator !== "!=") throw reference.unsupported("an order among labels of several values");
  const within = labels.map(({ low, high }) => `${text} >= ${low} and ${text} <= ${high}`).join(" or ");
  return operator === "==" ? `(${within})` : `(${within}) == 0`;
}

function ruleOfValue(reference: Node, scope: Scope): string {
  if (reference.number("instance")) throw reference.unsupported("a value from an earlier packet");
  const { text, type, staysRaw, isConstant } = scope(reference);
  if (isConstant) return text;
  const { encoding } = type;
  if (encoding.form !== "number" || encoding.code)
    throw reference.unsupported(`a condition or size by the encoding of ${text}`);
  if (staysRaw || reference.flag("useCalibratedValue") === false) return text;
  const { calibrator } = type;
  if (type.contextCalibrators || (calibrator && !calibrator.coefficients))
    throw reference.unsupported(`a condition or size by the calibration of ${text}`);
  const [highest, ...lower] = calibrator?.coefficients?.toReversed() ?? [];
  return highest === undefined
    ? text
    : lower.reduce((sum, factor) => `(${sum} * ${text} + ${factor})`, String(highest));
}

/** A number that each packet tells: `slope × term + intercept`. */
export interface Varying {
  readonly term: string;
  readonly slope: number;
  readonly intercept: number;
  /** The highest value of the term. */
  readonly most: number;
}

export type Amount = number | Varying;

/** Reads an element that holds a fixed value, a dynamic one or a list to look it up in. */
export function amountOf(holder: Node, scope: Scope): Amount {
  const dynamic = holder.child("DynamicValue");
  if (dynamic) {
    const reference = dynamic.child("ParameterInstanceRef");
    if (!reference) throw dynamic.unsupported("a size that is not a parameter's value");
    const adjustment = dynamic.child("LinearAdjustment");
    const [slope, intercept] = [adjustment?.number("slope") ?? 1, adjustment?.number("intercept") ?? 0];
    const term = ruleOfValue(reference, scope);
    const { text, type } = scope(reference);
    if (Number.isFinite(Number(term))) return slope * Number(term) + intercept;
    return { term, slope, intercept, most: term === text ? 2 ** type.encoding.bits - 1 : Infinity };
  }
  const list = holder.child("DiscreteLookupList");
  if (list) return lookupOf(list, scope);
  const fixed = holder.child("FixedValue") ?? holder;
  const value = Number(exactValue(fixed.content));
  return Number.isInteger(value)
    ? value
    : fixed.fail(`${holder.element.name} needs a whole number, not ${quoted(fixed.content)}`);
}

const MOST_LOOKUPS = 40;

/** The first that matches counts. With none the result is negative, and so no size. */
function lookupOf(list: Node, scope: Scope): Varying {
  const cases = list
    .all("DiscreteLookup")
    .map((one) => ({ value: requiredNumber(one, "value"), rule: ruleOfMatch(one, scope) }));
  if (cases.length > MOST_LOOKUPS) throw list.unsupported(`a list of over ${MOST_LOOKUPS} sizes`);
  const fallback = list.number("defaultValue") ?? -1;
  const term = cases.reduceRight(
    (rest, { rule, value }) => `((${rule}) * ${value} + ((${rule}) == 0) * ${rest})`,
    String(fallback),
  );
  return { term, slope: 1, intercept: 0, most: Math.max(fallback, ...cases.map(({ value }) => value)) };
}

export function plus(amount: Amount, more: number): Amount {
  return typeof amount === "number" ? amount + more : { ...amount, intercept: amount.intercept + more };
}

export function dividedBy(amount: Amount, unit: number): Amount {
  if (typeof amount === "number") return Math.floor(amount / unit);
  return { ...amount, slope: amount.slope / unit, intercept: amount.intercept / unit };
}

export function mostOf(amount: Amount): number {
  if (typeof amount === "number") return amount;
  return Math.floor(amount.intercept + (amount.slope > 0 ? amount.slope * amount.most : 0));
}

export function ruleOfAmount({ term, slope, intercept }: Varying): string {
  const product = slope === 1 ? term : slope === 1 / 8 ? `${term} / 8` : `${term} * ${slope}`;
  return intercept === 0 ? product : `${product} ${intercept < 0 ? "-" : "+"} ${Math.abs(intercept)}`;
}
