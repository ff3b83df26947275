import type { Node } from "./node.js";

export interface Calibrator {
  /** As a formula of the given operand. */
  formula(raw: string): string;
  /** For a polynomial, from the constant term up. */
  readonly coefficients?: readonly number[];
}

const HIGHEST_POWER = 64;

export function requiredNumber(node: Node, attribute: string): number {
  return node.number(attribute) ?? node.fail(`${node.element.name} needs ${attribute}`);
}

export function polynomial(coefficients: readonly number[]): Calibrator {
  return { coefficients, formula: (raw) => `fPolynomial([${coefficients.join(", ")}], ${raw})` };
}

/** Reads what a `DefaultCalibrator` or a `Calibrator` holds. */
export function calibratorOf(holder: Node): Calibrator {
  const terms = holder.child("PolynomialCalibrator");
  if (terms) return polynomialOf(terms);
  const spline = holder.child("SplineCalibrator");
  if (spline) return splineOf(spline);
  const operation = holder.child("MathOperationCalibrator");
  if (operation) return operationOf(operation);
  throw holder.unsupported("this kind of calibrator");
}

function polynomialOf(node: Node): Calibrator {
  const terms = node
    .all("Term")
    .map((term) => [requiredNumber(term, "coefficient"), requiredNumber(term, "exponent")] as const);
  if (terms.length === 0) node.fail("a polynomial needs a Term");
  if (terms.some(([, power]) => !Number.isInteger(power) || power < 0 || power > HIGHEST_POWER))
    return { formula: (raw) => terms.map(([factor, power]) => `${factor} * math.pow(${raw}, ${power})`).join(" + ") };
  const coefficients: number[] = [];
  for (const [factor, power] of terms) coefficients[power] = (coefficients[power] ?? 0) + factor;
  return polynomial(Array.from(coefficients, (factor) => factor ?? 0));
}

function splineOf(node: Node): Calibrator {
  const order = node.integer("order", 0, 1000) ?? 1;
  const nodes = node.all("SplinePoint");
  if (order > 1 || nodes.some((point) => (point.number("order") ?? 1) > 1))
    throw node.unsupported("a spline of an order above 1");
  if (nodes.length < 2) node.fail("a spline needs two points or more");
  const points = nodes
    .map((point) => ({ x: requiredNumber(point, "raw"), y: requiredNumber(point, "calibrated") }))
    .sort((a, b) => a.x - b.x);
  const xs = points.map(({ x }) => x);
  const ys = `[${points.map(({ y }) => y).join(", ")}]`;
  const extrapolates = node.flag("extrapolate");
  return {
    formula(raw) {
      const steps = xs.slice(1).map((x) => `int(${raw} >= ${x})`);
      const curve = order === 1 ? `fCalCurve([${xs.join(", ")}], ${ys}, ${raw})` : `${ys}[${steps.join(" + ")}]`;
      return extrapolates ? curve : `${curve} if ${xs[0]} <= ${raw} <= ${xs.at(-1)} else nan`;
    },
  };
}

/** By XTCE's name. `A` and `B` stand for the operands, in the order that they were pushed. */
const OPERATIONS = new Map([
  ..."+ - * / % == != < <= > >=".split(" ").map((sign) => [sign, `(A ${sign} B)`] as const),
  ..."<< >> & |".split(" ").map((sign) => [sign, `(int(A) ${sign} int(B))`] as const),
  ..."sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs int"
    .split(" ")
    .map((name) => [name, `${name}(A)`] as const),
  ...Object.entries({
    "^": "math.pow(A, B)",
    "y^x": "math.pow(B, A)",
    "e^x": "exp(A)",
    "1/x": "(1 / A)",
    ln: "log(A)",
    log: "log10(A)",
    min: "min(A, B)",
    max: "max(A, B)",
  }),
]);
const LONGEST_OPERATION = 20_000;

/** Its operands and operators are in postfix order. */
function operationOf(node: Node): Calibrator {
  const stack: string[] = [];
  const pop = (step: Node): string => stack.pop() ?? step.fail("this operator lacks an operand");
  for (const step of node.children.filter((child) => !child.is("AncillaryDataSet"))) {
    const name = step.read().content.toLowerCase();
    const form = OPERATIONS.get(name);
    if (step.is("ThisParameterOperand")) stack.push("@");
    else if (step.is("ValueOperand") && name !== "" && Number.isFinite(Number(name))) stack.push(`(${Number(name)})`);
    else if (step.is("Operator") && name === "swap") stack.push(pop(step), pop(step));
    else if (step.is("Operator") && form) {
      const second = form.includes("B") ? pop(step) : "";
      const first = pop(step);
      stack.push(form.replace(/[AB]/g, (letter) => (letter === "A" ? first : second)));
    } else {
      node.dismiss();
      throw step.unsupported(`${step.element.name} ${name}`.trim());
    }
    if ((stack.at(-1)?.length ?? 0) > LONGEST_OPERATION) throw node.unsupported("so long an operation");
  }
  const [result = "", another] = stack;
  if (!result || another) node.fail("this operation does not leave exactly one value");
  return { formula: (raw) => result.replaceAll("@", raw) };
}
