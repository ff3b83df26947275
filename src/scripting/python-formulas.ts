import type { PythonEvaluator } from "../formulas/calculation.js";
import { FormulaError, type Operand, type Outcome } from "../formulas/operands.js";
import type { ScriptHost } from "./script-host.js";

const PATIENCE = 10_000;

/** Each value travels as text after a letter for its type, as JSON has neither wide integers nor NaN. */
export function pythonEvaluator(host: ScriptHost): PythonEvaluator {
  return async (python, parameters, rows) => {
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error("Python did not answer")), PATIENCE).unref();
    });
    const answer = host.call<string[]>("evaluate", { python, parameters, rows: rows.map((row) => row.map(encoded)) });
    return (await Promise.race([answer, overdue]).finally(() => clearTimeout(timer))).map(decoded);
  };
}

export function encoded(operand: Operand): string {
  if (typeof operand === "number") return `f${Object.is(operand, -0) ? "-0" : operand}`;
  return typeof operand === "string" ? `s${operand}` : `i${BigInt(operand as bigint)}`;
}

function decoded(text: string): Outcome {
  const body = text.slice(1);
  if (text[0] === "i") return BigInt(body);
  if (text[0] === "f") return Number(body.replace("inf", "Infinity"));
  return text[0] === "s" ? body : new FormulaError(body);
}
