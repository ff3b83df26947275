import { runInNewContext } from "node:vm";
import fc from "fast-check";

/** How many times the usual number of cases to try, for a long campaign. */
export const EFFORT = Number(process.env.UMBILICAL_FUZZ ?? 1);

/** The words in which the engine's own faults show when they are passed on as a cause. */
export const INTERNAL_FAULT =
  /Cannot (read|set|convert|mix|destructure)|is not (a function|iterable)|call stack|Invalid (array|string length|typed|time value|regular|count|code point)|outside the bounds|ERR_[A-Z]|The (value of|argument) |undefined|\[object /;

/** Ends work that would run on and on, even inside a regular expression. */
export function capped<Result>(work: () => Result): Result {
  return runInNewContext("work()", { work }, { timeout: 10_000 });
}

const ODD_TOKENS = [
  ...["", "0", "-1", "0x", "1e999", "4294967296", "99999999999999999999", "0.5", "NaN", "__proto__", "constructor"],
  ...[
    "\0",
    "\n",
    "é",
    "\u{1F6F0}",
    "\\",
    '"',
    "'",
    "<",
    "&",
    "%",
    "#",
    ";",
    ",",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ":",
    "=",
    " ",
  ],
];

const EDIT = fc.record({
  kind: fc.constantFrom("replace", "insert", "delete", "copy", "repeat", "cut"),
  at: fc.noBias(fc.nat()),
  other: fc.noBias(fc.nat()),
  length: fc.integer({ min: 1, max: 8 }),
  token: fc.constantFrom(...ODD_TOKENS),
});

/** A sound text with a few of its tokens changed, moved, or repeated thousands of times. */
export function mutationsOf(text: string): fc.Arbitrary<string> {
  return fc.array(EDIT, { minLength: 1, maxLength: 3 }).map((edits) => {
    const tokens = text.match(/\w+|\s+|./gs);
    for (const { kind, at, other, length, token } of edits) {
      const [here, there] = [at % (tokens.length + 1), other % (tokens.length + 1)];
      if (kind === "replace" || kind === "insert") tokens.splice(here, Number(kind === "replace"), token);
      else if (kind === "delete") tokens.splice(here, length);
      else if (kind === "copy") tokens.splice(here, 0, ...tokens.slice(there, there + 4 * length));
      else if (kind === "cut") tokens.splice(here);
      else
        tokens.splice(
          here,
          0,
          tokens
            .slice(here, here + length)
            .join("")
            .slice(0, 40)
            .repeat(20_000),
        );
    }
    return tokens.join("");
  });
}
