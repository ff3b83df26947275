import type { Block, Sample } from "../blocks/block.js";
import { whenAllReady, whenReady } from "../formulas/calculation.js";
import { type Derivation, derivationOf, type Moment, type Vocabulary } from "../formulas/derivations.js";
import { FormulaError, type Outcome } from "../formulas/operands.js";
import { csvCell } from "./csv.js";
import type { LiveExportSettings } from "./live-export-settings.js";

interface Entry {
  readonly derivation: Derivation;
  readonly heading: string;
  readonly trigger: number;
  arrivals: number;
  format(outcome: Outcome | undefined): string;
}

/** Makes the text of GSEOS's Data Export, with no I/O. */
export class ExportLines {
  readonly inputs: ReadonlySet<Block>;
  private readonly groups: Entry[][] = [];
  private readonly latest = new Map<Block, Sample | undefined>();

  /** Throws for an item or a conversion that is not defined. */
  constructor(
    private readonly settings: LiveExportSettings,
    vocabulary: Vocabulary,
  ) {
    for (const { item, conversion, newGroup, trigger, format } of settings.items) {
      const derivation = derivationOf({ item, conversion }, vocabulary);
      const { name = item, item: { bits } = { bits: 32 } } = derivation.converter?.reference ?? {};
      if (newGroup || this.groups.length === 0) this.groups.push([]);
      const heading = conversion ? `${conversion}(${name})` : name;
      const isFloat = derivation.converter?.reference.item.type === "float";
      this.groups.at(-1)?.push({
        derivation,
        heading,
        trigger,
        arrivals: 0,
        format: formatter(format, conversion || isFloat ? 32 : bits),
      });
    }
    this.inputs = new Set(this.groups.flat().flatMap(({ derivation }) => derivation.inputs));
    for (const block of this.inputs) this.latest.set(block, block.latest);
  }

  get header(): string {
    const lines = this.groups.map(
      (entries, number) => `Line #${number}: ${entries.map(({ heading }) => heading).join(" ")}`,
    );
    return ["", "Umbilical data export. Each line has these items:", "", ...lines, ""]
      .map((line) => `${`## ${line}`.trimEnd()}\n`)
      .join("");
  }

  textFor(samples: readonly Sample[]): string | Promise<string> {
    const due: { readonly number: number; readonly turn: number }[] = [];
    const moments = this.groups.map((): Moment[] => []);
    for (const sample of samples) {
      this.latest.set(sample.block, sample);
      for (const [number, entries] of this.groups.entries()) {
        const fired = entries.filter(
          (entry) =>
            entry.derivation.inputs[0] === sample.block && entry.trigger > 0 && ++entry.arrivals % entry.trigger === 0,
        );
        if (fired.length === 0) continue;
        const then = this.latest.size > 1 ? new Map(this.latest) : undefined;
        due.push({ number, turn: (moments[number]?.push((block) => (then ? then.get(block) : sample)) ?? 0) - 1 });
      }
    }
    const values = this.groups.map((entries, number) =>
      whenAllReady(entries.map(({ derivation }) => derivation.at(moments[number] ?? []))),
    );
    return whenReady(whenAllReady(values), (byGroup) =>
      due.map(({ number, turn }) => this.line(number, (entry) => byGroup[number]?.[entry]?.[turn] ?? [])).join(""),
    );
  }

  private line(number: number, valuesOf: (entry: number) => readonly Outcome[]): string {
    const { itemsPerRow, lineNumbers, blankLine } = this.settings;
    const cells = (this.groups[number] ?? []).flatMap(({ derivation, format }, entry) =>
      Array.from({ length: derivation.amount }, (_, position) => format(valuesOf(entry)[position])),
    );
    const width = itemsPerRow || cells.length;
    let text = "";
    for (let start = 0; start < cells.length; start += width)
      text += `${lineNumbers ? `#${number}: ` : ""}${cells.slice(start, start + width).join(", ")}\n`;
    return blankLine ? `${text}\n` : text;
  }
}

/** A value that is missing or has failed is left empty. */
function formatter(format: "decimal" | "hex", bits: number): Entry["format"] {
  return (outcome) => {
    if (outcome === undefined || outcome instanceof FormulaError) return "";
    if (format === "decimal" || typeof outcome === "string" || !Number.isFinite(Number(outcome)))
      return csvCell(outcome);
    const whole = BigInt.asUintN(bits, typeof outcome === "bigint" ? outcome : BigInt(Math.trunc(outcome)));
    return `0x${whole
      .toString(16)
      .toUpperCase()
      .padStart(Math.ceil(bits / 4), "0")}`;
  };
}
