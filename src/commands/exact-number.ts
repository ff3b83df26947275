/** A fraction. Arguments are scaled in these, as 0.29 × 100 must be 29 and 2⁶⁴ − 1 must stay itself. */
export interface Exact {
  readonly numerator: bigint;
  /** Always positive. */
  readonly denominator: bigint;
  /** As the user wrote it. */
  readonly text: string;
}

const LONGEST_NUMBER = 400;

/** Decimal with a fraction and an exponent, `0x`, `0o` or `0b`; Python 2's closing `L` is allowed. */
export function parseExact(text: string): Exact | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const [, sign, body = ""] = /^([+-]?)\s*(.*?)L?$/i.exec(text.trim()) ?? [];
  const signed = (magnitude: bigint): bigint => (sign === "-" ? -magnitude : magnitude);
  if (/^0(x[\da-f]+|o[0-7]+|b[01]+)$/i.test(body)) return { numerator: signed(BigInt(body)), denominator: 1n, text };
  const [, whole = "", fraction = "", exponent = "0"] = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(body) ?? [];
  if (whole + fraction === "") return undefined;
  const power = Number(exponent) - fraction.length;
  return {
    numerator: signed(BigInt(whole + fraction)) * 10n ** BigInt(Math.max(power, 0)),
    denominator: 10n ** BigInt(Math.max(-power, 0)),
    text,
  };
}

export function isBelow(one: Exact, other: Exact): boolean {
  return one.numerator * other.denominator < other.numerator * one.denominator;
}

export function isWhole({ numerator, denominator }: Exact): boolean {
  return numerator % denominator === 0n;
}

/** `value × factor + offset`. */
export function scaled(value: Exact, factor: Exact | undefined, offset: Exact | undefined): Exact {
  const numerator = value.numerator * (factor?.numerator ?? 1n);
  const denominator = value.denominator * (factor?.denominator ?? 1n);
  return {
    numerator: numerator * (offset?.denominator ?? 1n) + (offset?.numerator ?? 0n) * denominator,
    denominator: denominator * (offset?.denominator ?? 1n),
    text: value.text,
  };
}

/** A half goes away from zero. */
export function rounded({ numerator, denominator }: Exact): bigint {
  return (2n * numerator + (numerator < 0n ? -denominator : denominator)) / (2n * denominator);
}

export function toNumber({ numerator, denominator }: Exact): number {
  const digits = denominator.toString().length + 30;
  return Number(`${(numerator * 10n ** BigInt(digits)) / denominator}e-${digits}`);
}
