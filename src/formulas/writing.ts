import type { Formula } from "./formulas.js";
import { COLOR_NAMES } from "./palette.js";
import type { Lookup, State } from "./text-references.js";

/** A line of a `.qlf` file. */
export function formulaLine({
  name,
  parameters,
  item,
  text,
}: Pick<Formula, "name" | "parameters" | "item" | "text">): string {
  return `${name}(${parameters.join(", ")}${item ? `="${item}"` : ""}) := ${text}\n`;
}

/** An entry of a `.tr` file. */
export function textReferenceText({ name, ranges }: Pick<Lookup<State>, "name" | "ranges">): string {
  const entries = ranges.map(({ low, high, entry: { text, color, background } }) => {
    const colors = [color, background]
      .flatMap((number) => (number === undefined ? [] : COLOR_NAMES[number]))
      .join(" on ");
    const quoted = `"${text.replace(/\s/g, " ").replaceAll('"', '""')}"`;
    return `    ${low}${high === low ? "" : ` - ${high}`}, ${quoted}${colors && `, ${colors}`};\n`;
  });
  return `${name}\n{\n${entries.join("")}}\n`;
}
