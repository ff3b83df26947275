/** What a formula computes with. As in Python, an integer (`bigint`) is not a float (`number`). */
export type Operand = bigint | number | boolean | string | readonly Operand[];
export type Numeric = bigint | number;

/** A formula failed. Its message names the exception that Python would raise. */
export class FormulaError {
  constructor(readonly message: string) {}
}

/** A formula's result, or its failure, which must never pass for a reading. */
export type Outcome = Numeric | string | FormulaError;

export function raise(exception: string, text: string): never {
  // Not an Error: a stack trace for each of a million failing samples would stall reception.
  throw new FormulaError(`${exception}: ${text}`);
}

export function numeric(operand: Operand | undefined): Numeric {
  if (typeof operand === "number" || typeof operand === "bigint") return operand;
  if (typeof operand === "boolean") return operand ? 1n : 0n;
  return raise("TypeError", `expected a number, not ${typeof operand === "string" ? "a string" : "a list"}`);
}

export function float(operand: Operand | undefined): number {
  if (typeof operand === "number") return operand;
  const converted = Number(numeric(operand));
  return Number.isFinite(converted) ? converted : raise("OverflowError", "int too large to convert to float");
}

export function integer(operand: Operand | undefined): bigint {
  const value = numeric(operand);
  return typeof value === "bigint" ? value : raise("TypeError", "expected an integer, not a float");
}

/** As Python's `int()`. */
export function truncated(operand: Operand | undefined): bigint {
  const value = numeric(operand);
  if (typeof value === "bigint") return value;
  if (Number.isFinite(value)) return BigInt(Math.trunc(value));
  return raise(Number.isNaN(value) ? "ValueError" : "OverflowError", `cannot convert ${value} to an integer`);
}

export function list(operand: Operand | undefined): readonly Operand[] {
  return typeof operand === "object" ? operand : raise("TypeError", "expected a list");
}

export function isTrue(operand: Operand): boolean {
  if (typeof operand === "number") return operand !== 0;
  return typeof operand === "object" ? operand.length > 0 : !!operand;
}

/** An integer as a `number` wherever that is exact, as items give theirs. */
export function narrowed(value: Numeric): Numeric {
  return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
