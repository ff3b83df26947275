import { causeOf } from "../files/system-errors.js";
import type { Evaluate } from "./compile.js";
import { FormulaError, type Operand, type Outcome } from "./operands.js";

/** Evaluates an expression in the script host, for each row of operands. */
export type PythonEvaluator = (
  python: string,
  parameters: readonly string[],
  rows: readonly Row[],
) => Promise<Outcome[]>;
export type Row = readonly Operand[];

/** A formula, ready to use. Most run in the engine; the rest need the script host, and so take a moment. */
export class Calculation {
  constructor(
    private readonly evaluate: Evaluate | undefined,
    private readonly inPython: (rows: readonly Row[]) => Promise<Outcome[]>,
  ) {}

  get isImmediate(): boolean {
    return this.evaluate !== undefined;
  }

  /** Only for one that is immediate. */
  now(row: Row): Outcome {
    try {
      const result = this.evaluate?.(row) ?? new FormulaError("this formula needs Python");
      if (typeof result === "boolean") return result ? 1n : 0n;
      return Array.isArray(result) ? new FormulaError("TypeError: the result is a list") : (result as Outcome);
    } catch (error) {
      return error instanceof FormulaError ? error : new FormulaError(causeOf(error));
    }
  }

  /** Never rejects. */
  all(rows: readonly Row[]): Outcome[] | Promise<Outcome[]> {
    if (this.evaluate || rows.length === 0) return rows.map((row) => this.now(row));
    return this.inPython(rows).catch((error: unknown) => rows.map(() => new FormulaError(causeOf(error))));
  }
}

/** Goes on at once when the value is there, so that only Python's formulas cost a turn of the event loop. */
export function whenReady<Value, Result>(
  value: Value | Promise<Value>,
  next: (value: Value) => Result | Promise<Result>,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function whenAllReady<Value>(values: readonly (Value | Promise<Value>)[]): Value[] | Promise<Value[]> {
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);
}
