import type { Block } from "../blocks/block.js";
import { Diagnostics } from "../files/diagnostics.js";
import { SourceText } from "../files/source-text.js";
import type { Formula } from "../formulas/formulas.js";
import { parseFormulaFile } from "../formulas/qlf-file.js";
import { parseTextReferenceFile } from "../formulas/tr-file.js";
import { formulaLine, textReferenceText } from "../formulas/writing.js";
import type { DescribeBlock } from "../recorder/record-encoder.js";
import type { Recording } from "../recorder/recording.js";
import { Definitions } from "./definitions.js";

/** What a recording keeps of a block's meaning, so that it can be converted with nothing else at hand. */
export function describerOf(definitions: Definitions): DescribeBlock {
  return ({ name, definition }: Block) => {
    const { formulas, meanings } = definitions;
    const needed = new Set<Formula>(formulas.conversionsInBlock(name));
    for (const formula of needed)
      for (const word of formula.expression.python.split(" ")) needed.add(formulas.expressions.get(word) ?? formula);
    const states = definition.items.flatMap((item) => {
      const lookup = /^\w+$/.test(name + item.name) && meanings.statesOfItem(`${name}.${item.name}`);
      return lookup ? textReferenceText({ ...lookup, name: `${name}.${item.name}` }) : [];
    });
    return { qlf: [...needed].map(formulaLine).join("") || undefined, tr: states.join("") || undefined };
  };
}

/** The definitions that a recording carries. Its formulas never reach Python: opening a file runs no code. */
export function definitionsIn(recording: Recording): Definitions {
  const diagnostics = new Diagnostics();
  const definitions = new Definitions(diagnostics, true);
  const { catalog, formulas, textReferences, root } = definitions;
  const joined = (part: "qlf" | "tr"): SourceText =>
    new SourceText(
      recording.path,
      Object.values(recording.index.blocks)
        .map(({ note }) => note?.[part] ?? "")
        .join("\n"),
    );
  catalog.define(recording.layouts, diagnostics);
  formulas.define(recording.path, parseFormulaFile(joined("qlf"), catalog, diagnostics, true));
  textReferences.define(recording.path, parseTextReferenceFile(joined("tr"), root, diagnostics).references);
  return definitions;
}
