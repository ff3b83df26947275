import { float, integer, type Numeric, numeric, type Operand, raise } from "./operands.js";

/** Python has no such limit, but `9 ** 9 ** 9` must not stop the station. */
const WIDEST_INTEGER = 65_536;
const EXACT = 2n ** 53n;
const LARGEST_EXACT_POWER = 64;

type Operator = (left: Operand, right: Operand) => Operand;

function arithmetic(
  ofIntegers: (a: bigint, b: bigint) => Numeric,
  ofFloats: (a: number, b: number) => number,
): Operator {
  return (left, right) => {
    if (typeof left === "number" && typeof right === "number") return ofFloats(left, right);
    const a = numeric(left);
    const b = numeric(right);
    return typeof a === "bigint" && typeof b === "bigint" ? ofIntegers(a, b) : ofFloats(float(a), float(b));
  };
}

function bitwise(operation: (a: bigint, b: bigint) => bigint): Operator {
  return (left, right) => operation(integer(left), integer(right));
}

function divisor<Kind extends Numeric>(value: Kind): Kind {
  return value === 0 || value === 0n ? raise("ZeroDivisionError", "division by zero") : value;
}

function bitLength(value: bigint): number {
  return value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
}

function withinLimit(bits: number): void {
  if (bits > WIDEST_INTEGER) raise("OverflowError", `an integer has at most ${WIDEST_INTEGER} bits here`);
}

/** The float nearest to `numerator / denominator × 2^exponent`, rounded once. */
export function nearestFloat(numerator: bigint, denominator: bigint, exponent = 0): number {
  const sign = numerator < 0n !== denominator < 0n ? -1 : 1;
  const [top, bottom] = [numerator < 0n ? -numerator : numerator, denominator < 0n ? -denominator : denominator];
  if (top === 0n) return sign * 0;
  const rough = bitLength(top) - bitLength(bottom);
  const reaches = rough >= 0 ? top >= bottom << BigInt(rough) : top << BigInt(-rough) >= bottom;
  const lastPlace = Math.max(rough + exponent - (reaches ? 52 : 53), -1074);
  const shift = BigInt(exponent - lastPlace);
  const digits = shift >= 0n ? halfToEven(top << shift, bottom) : halfToEven(top, bottom << -shift);
  return lastPlace > 971 ? sign * Infinity : sign * Number(digits) * powerOfTwo(lastPlace);
}

function powerOfTwo(exponent: number): number {
  bits.setBigUint64(0, exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(exponent + 1023) << 52n);
  return bits.getFloat64(0);
}

export function halfToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = floorQuotient(numerator, denominator);
  const twiceRest = 2n * (numerator - quotient * denominator);
  return quotient + (twiceRest > denominator || (twiceRest === denominator && quotient & 1n) ? 1n : 0n);
}

const bits = new DataView(new ArrayBuffer(8));

/** A finite float as `mantissa × 2^exponent`. */
export function decomposed(value: number): [mantissa: bigint, exponent: number] {
  bits.setFloat64(0, Math.abs(value));
  const word = bits.getBigUint64(0);
  const biased = Number(word >> 52n);
  const mantissa = (word & (2n ** 52n - 1n)) | (biased > 0 ? 2n ** 52n : 0n);
  return [value < 0 ? -mantissa : mantissa, Math.max(biased, 1) - 1075];
}

function trueQuotient(a: bigint, b: bigint): number {
  divisor(b);
  if (a < EXACT && a > -EXACT && b < EXACT && b > -EXACT) return Number(a) / Number(b);
  const quotient = nearestFloat(a, b);
  return Number.isFinite(quotient) ? quotient : raise("OverflowError", "integer division result too large for a float");
}

function floorQuotient(a: bigint, b: bigint): bigint {
  return a / divisor(b) - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

export function withSignOf(magnitude: number, sign: number): number {
  return sign < 0 || Object.is(sign, -0) ? -Math.abs(magnitude) : Math.abs(magnitude);
}

/** A remainder takes the divisor's sign. */
function floatRemainder(a: number, b: number): number {
  const rest = a % divisor(b);
  return rest === 0 ? withSignOf(0, b) : rest < 0 !== b < 0 ? rest + b : rest;
}

function floatFloorQuotient(a: number, b: number): number {
  const rest = a % divisor(b);
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  if (quotient === 0) return withSignOf(0, a / b);
  return Math.floor(quotient) + (quotient - Math.floor(quotient) > 0.5 ? 1 : 0);
}

function integerPower(base: bigint, exponent: bigint): Numeric {
  if (exponent < 0n) return floatPower(float(base), float(exponent));
  if (base <= 1n && base >= -1n) return exponent === 0n ? 1n : base ** (2n - (exponent & 1n));
  if (exponent > 16n || base > EXACT || base < -EXACT) withinLimit((bitLength(base) - 1) * Number(exponent));
  return base ** exponent;
}

export function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base === 0)
    return exponent < 0 ? raise("ZeroDivisionError", "0 cannot be raised to a negative power") : base ** exponent;
  if (base < 0 && !Number.isInteger(exponent)) raise("ValueError", "the result is not a real number");
  const power = exponent === 2 ? base * base : wholePower(base, exponent);
  return Number.isFinite(power) ? power : raise("OverflowError", "the result is too large");
}

/** JavaScript's own power is often off in the last place, which shows in so plain a case as `10.0 ** -5`. */
function wholePower(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_EXACT_POWER) return base ** exponent;
  const [mantissa, scale] = decomposed(base);
  const raised = mantissa ** BigInt(Math.abs(exponent));
  return exponent < 0 ? nearestFloat(1n, raised, scale * exponent) : nearestFloat(raised, 1n, scale * exponent);
}

function shiftCount(count: bigint): bigint {
  return count < 0n ? raise("ValueError", "negative shift count") : count;
}

function shiftedLeft(value: bigint, count: bigint): bigint {
  if (shiftCount(count) > 64n && value !== 0n) withinLimit(Number(count) + bitLength(value));
  return value === 0n ? 0n : value << count;
}

export const OPERATORS = {
  "+": arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  "-": arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*": arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": arithmetic(trueQuotient, (a, b) => a / divisor(b)),
  "//": arithmetic(floorQuotient, floatFloorQuotient),
  "%": arithmetic((a, b) => a - b * floorQuotient(a, b), floatRemainder),
  "**": arithmetic(integerPower, floatPower),
  "<<": bitwise(shiftedLeft),
  ">>": bitwise((a, b) => a >> shiftCount(b)),
  "&": bitwise((a, b) => a & b),
  "|": bitwise((a, b) => a | b),
  "^": bitwise((a, b) => a ^ b),
} satisfies Record<string, Operator>;

// JavaScript, like Python, compares an integer with a float exactly.
export const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a <= b && a >= b,
  "!=": (a, b) => !(a <= b && a >= b),
} satisfies Record<string, (a: Numeric, b: Numeric) => boolean>;
