import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findProgram } from "../../scripts/programs.mjs";
import { catalogOf } from "../../test/support/blocks.js";
import { lacksProgram } from "../../test/support/needs.js";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import { Formulas } from "./formulas.js";
import { FormulaError, type Operand, type Outcome } from "./operands.js";
import { parseExpression } from "./parser.js";
import { parseFormulaFile } from "./qlf-file.js";

function evaluate(text: string, ...operands: Operand[]): Outcome {
  return new Formulas().calculation({ parameters: ["a", "b"], expression: parseExpression(text) }).now(operands);
}

function read(text: string) {
  const diagnostics = new Diagnostics();
  const formulas = new Formulas();
  formulas.define(
    "f.qlf",
    parseFormulaFile(new SourceText("f.qlf", text), catalogOf("B { X ,,, 8; A[4] ,,, 8; }"), diagnostics),
  );
  return { formulas, faults: diagnostics.all.map(({ line, column, message }) => `${line}:${column} ${message}`) };
}

const ORACLE = `
import json, sys
sys.path.insert(0, "python")
from umbilical_host.formula_functions import FUNCTIONS
for text in json.load(sys.stdin):
    try:
        value = eval(text, dict(FUNCTIONS))
        print("i%d" % value if isinstance(value, int) else "f%r" % value)
    except Exception as error:
        print("e" + type(error).__name__)
`;

function inCPython(texts: string[]): (bigint | number | string)[] {
  const output = execFileSync(findProgram("python") as string, ["-c", ORACLE], {
    input: JSON.stringify(texts),
    encoding: "utf8",
  });
  return output
    .trim()
    .split(/\r?\n/)
    .map((line) =>
      line[0] === "i"
        ? BigInt(line.slice(1))
        : line[0] === "f"
          ? Number(line.slice(1).replace("inf", "Infinity"))
          : line.slice(1),
    );
}

const comparable = (outcome: Outcome) => (outcome instanceof FormulaError ? outcome.message.split(":")[0] : outcome);

describe.skipIf(lacksProgram("python"))("against CPython", () => {
  const integer = fc.oneof(fc.bigInt(0n, 9n), fc.bigInt(0n, 2n ** 33n), fc.bigInt(0n, 2n ** 130n)).map(String);
  const float = fc
    .oneof(
      fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
      fc.nat(100_000).map((n) => n / 8),
      fc.nat(9999).map((n) => n / 100),
    )
    .map((value) => value.toExponential());
  const number = fc.oneof(integer, float, fc.constantFrom("inf", "nan", "0.0", "True"));

  it("gives exactly the same results and exceptions for arithmetic", () => {
    const operators = "+ - * / // % & | ^ < <= == != > >= and or".split(" ");
    const functions =
      "abs int float round floor ceil signed8 signed16 signed32 swap16 swap32 ltof dtof ftol sqrt yday month hour".split(
        " ",
      );
    const { tree } = fc.letrec((tie) => {
      const inner = tie("tree") as fc.Arbitrary<string>;
      return {
        tree: fc.oneof(
          { maxDepth: 4 },
          number,
          fc.tuple(inner, fc.constantFrom(...operators), inner).map((parts) => parts.join(" ")),
          fc.tuple(inner, fc.constantFrom(...operators), inner).map((parts) => `(${parts.join(" ")})`),
          fc.tuple(fc.constantFrom("-", "~", "not "), inner).map(([operator, a]) => `(${operator}(${a}))`),
          fc
            .tuple(inner, fc.constantFrom("<<", ">>"), fc.integer({ min: -1, max: 70 }))
            .map(([a, shift, n]) => `((${a}) ${shift} ${n})`),
          fc.tuple(integer, fc.nat(6)).map(([a, n]) => `-${a} ** ${n}`),
          fc.tuple(inner, inner, inner).map(([a, b, c]) => `(${a} if ${b} else ${c})`),
          fc.tuple(fc.constantFrom(...functions), inner).map(([name, a]) => `${name}(${a})`),
          fc.tuple(fc.constantFrom("min", "max", "fmod"), inner, inner).map(([name, a, b]) => `${name}(${a}, ${b})`),
          fc.tuple(inner, fc.integer({ min: -3, max: 5 })).map(([a, n]) => `round(${a}, ${n})`),
          inner.map((a) => `fCalCurve([9, 5, 0], [1, -2.5, 7], ${a}) + fPolynomial([1, -2, 0.5], ${a})`),
        ),
      };
    });
    const texts = fc.sample(tree as fc.Arbitrary<string>, { seed: 4, numRuns: 20_000 });
    const expected = inCPython(texts);
    const differing = texts.flatMap((text, index) => {
      const own = comparable(evaluate(text));
      return Object.is(own, expected[index]) ? [] : `${text}: ${own}, not ${expected[index]}`;
    });
    expect(differing.sort((a, b) => a.length - b.length).slice(0, 8)).toEqual([]);
    expect(expected.filter((value) => typeof value !== "string").length).toBeGreaterThan(10_000);
  });

  it("agrees on powers and transcendental functions to the last places, where C libraries differ too", () => {
    const names = "sin cos tan asin acos atan sinh cosh tanh exp log log10 log2 log1p degrees".split(" ");
    const value = fc.integer({ min: -4000, max: 4000 }).map((n) => (n / 97).toExponential());
    const call = fc.tuple(fc.constantFrom(...names), value).map(([name, x]) => `${name}(${x})`);
    const power = fc
      .tuple(value, fc.integer({ min: -9, max: 9 }), value)
      .chain(([x, n, y]) => fc.constantFrom(`pow(${x}, ${n})`, `abs(${x}) ** ${y}`));
    const texts = fc.sample(fc.oneof(call, power), { seed: 5, numRuns: 5000 });
    for (const [index, expected] of inCPython(texts).entries()) {
      const own = comparable(evaluate(texts[index]));
      if (typeof expected === "number")
        expect(Math.abs(Number(own) - expected), texts[index]).toBeLessThanOrEqual(Math.abs(expected) * 2 ** -51);
      else expect(own, texts[index]).toBe(expected);
    }
  });
});

it.each([
  ["a == 2 && b <> 2 || 0", 1n],
  ["!a == 0", 1n],
  ["1 + !!b * !signed8(256)", 2n],
  ["0E43Fh + 010 + 1L \\", 0xe43fn + 9n],
  ["10.0 ** -5", 1e-5],
  ["year(378691200) * 1000 + yday(378691200 + 86400 * 59)", 1970060n],
  ["fCalCurve([0, 10], [100, 200], a)", 120],
  ["TC_TLM_Load.TCRuntime.fPolyConversion([1, 2, 3], a) + fPolynomial([1], a, 0)", 18],
  ["[5, 6, 7][-a] + math.floor(pi)", 9n],
])("gives %s its value", (text, expected) => {
  expect(evaluate(text, 2n, 3n)).toBe(expected);
});

it("refuses at once a number that would fill the memory", () => {
  for (const text of ["9 ** 9 ** 9", "1 << 10 ** 10"])
    expect(evaluate(text)).toMatchObject({ message: expect.stringContaining("OverflowError") });
});

it("reads a file: later formulas, conversions of elements, continued lines, and each fault with its place", () => {
  const { formulas, faults } = read(
    [
      "Twice(x) := Later(x) * 2  # comment",
      "Later (x):= x + \\",
      "    1",
      "EU(Raw='b.x') := Raw \\",
      'EU(Raw="B.A") := 1',
      'EU(Raw="B.A[2]") := 2',
      "Bad(x) := x +* 2",
      "Open(x) := (x",
      'Lost(Raw="B.Y") := Raw',
      "Listed(x) := sum(n for n in range(x))",
      "Loop(x) := Loop(x)",
    ].join("\n"),
  );
  expect(formulas.calculation(formulas.expression("Twice")).now([4n])).toBe(10n);
  expect(["B.X", "B.A[1]", "B.A[2]"].map((item) => formulas.conversion(item)?.text)).toEqual(["Raw", "1", "2"]);
  expect(["Listed", "Loop"].map((name) => formulas.calculation(formulas.expression(name)).isImmediate)).toEqual([
    false,
    false,
  ]);
  expect(faults).toEqual([
    '7:14 expected a value, found "*"',
    '8:14 expected ")", found the end of the formula',
    expect.stringContaining('9:1 block B has no item "Y"'),
  ]);
});
