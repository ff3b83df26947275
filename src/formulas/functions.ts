import { decomposed, floatPower, halfToEven, nearestFloat, OPERATORS, withSignOf } from "./arithmetic.js";
import { float, isTrue, list, type Numeric, numeric, type Operand, raise, truncated } from "./operands.js";

// python/umbilical_host/formula_functions.py has the same functions for the formulas that run there.

export interface BuiltIn {
  readonly fewest: number;
  readonly most: number;
  apply(...operands: Operand[]): Operand;
}

const taking = (fewest: number, most: number, apply: BuiltIn["apply"]): BuiltIn => ({ fewest, most, apply });
const unary = (apply: (operand: Operand) => Operand): BuiltIn => taking(1, 1, apply);

/** Where C gives NaN or an infinity for a sound argument, Python raises. */
function real(compute: (...values: number[]) => number, arity = 1, canOverflow = false): BuiltIn {
  return taking(arity, arity, (...operands) => {
    const values = operands.map(float);
    const result = compute(...values);
    if (Number.isFinite(result) || values.some(Number.isNaN)) return result;
    if (!Number.isNaN(result) && !values.every(Number.isFinite)) return result;
    return canOverflow ? raise("OverflowError", "math range error") : raise("ValueError", "math domain error");
  });
}

function rounding(round: (value: number) => number): BuiltIn {
  return unary((operand) => truncated(typeof operand === "number" ? round(operand) : operand));
}

function extreme(beats: (a: Numeric, b: Numeric) => boolean): BuiltIn {
  return taking(1, Infinity, (...operands) => {
    const [first, ...others] = operands.length === 1 ? list(operands[0]) : operands;
    if (first === undefined) raise("ValueError", "the list is empty");
    return others.reduce((best, other) => (beats(numeric(other), numeric(best)) ? other : best), first);
  });
}

function round(operand: Operand, places?: Operand): Numeric {
  const value = numeric(operand);
  if (typeof value === "number" && !Number.isFinite(value)) return places === undefined ? truncated(value) : value;
  const digits = Math.max(-400, Math.min(400, Number(truncated(places ?? 0n))));
  const [mantissa, exponent] = typeof value === "bigint" ? [value, 0] : decomposed(value);
  const [up, down] = [10n ** BigInt(Math.max(digits, 0)), 10n ** BigInt(Math.max(-digits, 0))];
  const whole =
    halfToEven((mantissa << BigInt(Math.max(exponent, 0))) * up, down << BigInt(Math.max(-exponent, 0))) * down;
  return typeof value === "bigint" || places === undefined ? whole / up : withSignOf(nearestFloat(whole, up), value);
}

const naturalLog = real(Math.log).apply;

const MATH_FUNCTIONS: Readonly<Record<string, BuiltIn>> = {
  ...Object.fromEntries(
    (
      [
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
        "sqrt",
        "log10",
        "log2",
        "log1p",
      ] as const
    ).map((name) => [name, real(Math[name])]),
  ),
  ...Object.fromEntries((["exp", "expm1", "sinh", "cosh"] as const).map((name) => [name, real(Math[name], 1, true)])),
  atan2: real(Math.atan2, 2),
  hypot: real(Math.hypot, 2, true),
  fmod: real((a, b) => a % b, 2),
  copysign: real(withSignOf, 2),
  fabs: real(Math.abs),
  degrees: unary((angle) => float(angle) * (180 / Math.PI)),
  radians: unary((angle) => float(angle) * (Math.PI / 180)),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  trunc: rounding(Math.trunc),
  isnan: unary((value) => Number.isNaN(float(value))),
  isinf: unary((value) => Math.abs(float(value)) === Infinity),
  isfinite: unary((value) => Number.isFinite(float(value))),
  log: taking(1, 2, (value, base) =>
    base === undefined ? naturalLog(value) : OPERATORS["/"](naturalLog(value), naturalLog(base)),
  ),
  pow: taking(2, 2, (base, exponent) => floatPower(float(base), float(exponent))),
};

export const CONSTANTS: Readonly<Record<string, number>> = {
  pi: Math.PI,
  e: Math.E,
  tau: 2 * Math.PI,
  inf: Infinity,
  nan: NaN,
};

const word = new DataView(new ArrayBuffer(4));
const EPOCH_1958 = Date.UTC(1958, 0, 1);

function signed(bits: number): BuiltIn {
  return unary((value) => BigInt.asIntN(bits, truncated(value)));
}

function storeWord(value: Operand): DataView {
  word.setUint32(0, Number(BigInt.asUintN(32, truncated(value))));
  return word;
}

function calendar(part: (date: Date) => number): BuiltIn {
  return unary((seconds) => {
    const date = new Date(EPOCH_1958 + 1000 * Number(truncated(Math.floor(float(seconds)))));
    if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999))
      raise("OverflowError", "date value out of range");
    return BigInt(part(date));
  });
}

function dayOfYear(date: Date): number {
  const newYear = new Date(date);
  newYear.setUTCMonth(0, 1);
  return 1 + Math.round((date.getTime() - newYear.getTime()) / 86_400_000);
}

function polynomial(coefficients: Operand, raw: Operand): number {
  const x = float(raw);
  return list(coefficients).reduceRight<number>((sum, coefficient) => sum * x + float(coefficient), 0);
}

/** Linear between the points, and along the outer segments beyond them. */
function calibrationCurve(raws: Operand, values: Operand, raw: Operand): number {
  const [xs, ys, x] = [list(raws).map(float), list(values).map(float), float(raw)];
  if (xs.length < 2 || xs.length !== ys.length)
    raise("ValueError", "a curve needs two lists of equal length, with two points or more");
  const rises = (xs.at(-1) ?? 0) >= (xs[0] ?? 0);
  let end = 1;
  while (end < xs.length - 1 && (rises ? x > (xs[end] ?? 0) : x < (xs[end] ?? 0))) end++;
  const [x0 = 0, x1 = 0, y0 = 0, y1 = 0] = [xs[end - 1], xs[end], ys[end - 1], ys[end]];
  return x === x1 || x0 === x1 ? y1 : y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
}

export const FUNCTIONS: Readonly<Record<string, BuiltIn>> = {
  ...MATH_FUNCTIONS,
  pow: taking(2, 2, OPERATORS["**"]),
  abs: unary((operand) => {
    const value = numeric(operand);
    return typeof value === "number" ? Math.abs(value) : value < 0n ? -value : value;
  }),
  min: extreme((a, b) => a < b),
  max: extreme((a, b) => a > b),
  int: unary(truncated),
  long: unary(truncated),
  float: unary(float),
  bool: unary(isTrue),
  round: taking(1, 2, round),
  ltof: unary((value) => storeWord(value).getFloat32(0)),
  ftol: unary((value) => {
    word.setFloat32(0, float(value));
    if (Number.isFinite(float(value)) && !Number.isFinite(word.getFloat32(0)))
      raise("OverflowError", "float too large for 32 bits");
    return BigInt(word.getInt32(0));
  }),
  dtof: unary((value) => new Float64Array(BigUint64Array.of(truncated(value)).buffer)[0] ?? NaN),
  swap16: unary((value) => BigInt(storeWord(value).getUint16(2, true))),
  swap32: unary((value) => BigInt(storeWord(value).getUint32(0, true))),
  signed8: signed(8),
  signed16: signed(16),
  signed32: signed(32),
  year: calendar((date) => date.getUTCFullYear()),
  month: calendar((date) => date.getUTCMonth() + 1),
  day: calendar((date) => date.getUTCDate()),
  yday: calendar(dayOfYear),
  hour: calendar((date) => date.getUTCHours()),
  minute: calendar((date) => date.getUTCMinutes()),
  sec: calendar((date) => date.getUTCSeconds()),
  fCalCurve: taking(3, 3, calibrationCurve),
  fPolynomial: taking(2, 3, polynomial),
  "TC_TLM_Load.TCRuntime.fPolyConversion": taking(2, 2, polynomial),
  ...Object.fromEntries(Object.entries(MATH_FUNCTIONS).map(([name, builtIn]) => [`math.${name}`, builtIn])),
};

/** Names that only the script host has, and that are no mistake. */
export const PYTHON_NAMES: ReadonlySet<string> = new Set(
  `math erf erfc gamma lgamma factorial comb perm gcd lcm isqrt fsum prod dist frexp ldexp modf remainder isclose
  nextafter ulp cbrt exp2 len sum str repr hex oct bin chr ord divmod range sorted reversed list tuple dict set map filter
  zip enumerate any all format bytes complex isinstance None`.split(/\s+/),
);
