import { InputError, type Place, quoted, UnknownNameError } from "../files/diagnostics.js";
import { groupBy } from "../files/group-by.js";
import { didYouMean } from "../files/suggest.js";
import { Calculation, type PythonEvaluator } from "./calculation.js";
import { builtIn, compile, constant, type Evaluate } from "./compile.js";
import { FUNCTIONS, PYTHON_NAMES } from "./functions.js";
import type { Expression, Tree } from "./parser.js";

/** What can be calculated: a formula, or a monitor's condition. */
export interface Calculable {
  readonly parameters: readonly string[];
  readonly expression: Expression;
}

export interface Formula extends Calculable {
  readonly name: string;
  /** Makes it a conversion of this item, or of this element of an array. */
  readonly item?: string;
  /** The body, as it was written. */
  readonly text: string;
  readonly place: Place;
}

const DEEPEST_CALL = 50;

/** A project's expressions and conversions. Of two with one name the later counts. */
export class Formulas {
  python: PythonEvaluator = () => Promise.reject(new InputError("this formula needs Python"));
  readonly expressions = new Map<string, Formula>();
  /** By item, then by name. */
  readonly conversions = new Map<string, Map<string, Formula>>();
  /** The arrays of which some element has a conversion of its own. */
  readonly unevenArrays = new Set<string>();
  private readonly byFile = new Map<string, readonly Formula[]>();
  private byBlock: ReadonlyMap<string | undefined, readonly Formula[]> | undefined;
  private compiled = new WeakMap<Calculable, Evaluate | undefined>();
  private depth = 0;

  get all(): Formula[] {
    return [...this.expressions.values(), ...[...this.conversions.values()].flatMap((named) => [...named.values()])];
  }

  /** Replaces what the file defined before. */
  define(file: string, formulas: readonly Formula[]): void {
    this.byFile.delete(file);
    this.byFile.set(file, formulas);
    this.expressions.clear();
    this.conversions.clear();
    this.unevenArrays.clear();
    this.byBlock = undefined;
    this.compiled = new WeakMap();
    for (const formula of [...this.byFile.values()].flat()) {
      const { name, item } = formula;
      if (item === undefined) this.expressions.set(name, formula);
      else this.conversions.set(item, (this.conversions.get(item) ?? new Map<string, Formula>()).set(name, formula));
      if (item?.includes("[")) this.unevenArrays.add(item.replace(/\[.*/, ""));
    }
  }

  expression(name: string): Formula {
    const formula = this.expressions.get(name);
    if (formula) return formula;
    throw new UnknownNameError(`there is no expression ${quoted(name)}${didYouMean(name, this.expressions.keys())}`);
  }

  /** An element has its own conversions, and those of its array. */
  conversionsOf(item: string): Formula[] {
    const ofArray = this.conversions.get(item.replace(/\[.*/, "")) ?? [];
    return [...new Map([...ofArray, ...(this.conversions.get(item) ?? [])]).values()];
  }

  conversionsInBlock(block: string): readonly Formula[] {
    this.byBlock ??= groupBy(this.all, ({ item }) => item?.split(".")[0]);
    return this.byBlock.get(block) ?? [];
  }

  /** Without a name: the one called EU, or else the first. */
  conversion(item: string, name?: string): Formula | undefined {
    const known = this.conversionsOf(item);
    return known.find((formula) => formula.name === (name ?? "EU")) ?? (name === undefined ? known[0] : undefined);
  }

  calculation(calculable: Calculable): Calculation {
    const { expression, parameters } = calculable;
    return new Calculation(this.evaluator(calculable), (rows) => this.python(expression.python, parameters, rows));
  }

  /** Changes when the formula does, or any that it calls. */
  fingerprint({ expression, parameters }: Calculable): string {
    const sources = new Set([expression.python]);
    for (const source of sources)
      for (const word of source.split(" ")) sources.add(this.expressions.get(word)?.expression.python ?? source);
    return `${parameters}: ${[...sources].join("; ")}`;
  }

  /** What is wrong with the names in a formula, as far as that can be told without Python. */
  faultsOf({ expression, parameters }: Calculable, isKnownElsewhere: (name: string) => boolean): string[] {
    const faultsIn = (tree: Tree): string[] => {
      const inner = "parts" in tree ? tree.parts.flatMap(faultsIn) : [];
      if (tree.kind !== "name" && tree.kind !== "call") return inner;
      const { name } = tree;
      const root = name.split(".")[0] ?? "";
      const wanted = this.expressions.get(name)?.parameters.length;
      if (tree.kind === "call" && wanted !== undefined && wanted !== tree.parts.length)
        return [...inner, `${name} takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${tree.parts.length}`];
      const isKnown =
        wanted !== undefined || parameters.includes(root) || builtIn(name) || constant(name) !== undefined;
      if (isKnown || PYTHON_NAMES.has(root) || isKnownElsewhere(root)) return inner;
      return [
        ...inner,
        `${name} is not defined${didYouMean(name, [...parameters, ...this.expressions.keys(), ...Object.keys(FUNCTIONS)])}`,
      ];
    };
    return expression.tree ? faultsIn(expression.tree) : [];
  }

  private evaluator(calculable: Calculable): Evaluate | undefined {
    if (this.compiled.has(calculable) || this.depth > DEEPEST_CALL) return this.compiled.get(calculable);
    // A formula that calls itself finds this entry, and is left to Python, which bounds recursion.
    this.compiled.set(calculable, undefined);
    const { expression, parameters } = calculable;
    this.depth++;
    const evaluate =
      expression.tree &&
      compile(expression.tree, {
        parameters,
        formula: (name) => {
          const callee = this.expressions.get(name);
          // `Signed8(s) := signed8(s)` is usual, and `sqrt(x) := sqrt(abs(x))` means the built-in one too.
          if (!callee || (callee === calculable && builtIn(name))) return undefined;
          const inner = this.evaluator(callee);
          const arity = callee.parameters.length;
          return inner ? { fewest: arity, most: arity, apply: (...operands) => inner(operands) } : null;
        },
      });
    this.depth--;
    this.compiled.set(calculable, evaluate);
    return evaluate;
  }
}
