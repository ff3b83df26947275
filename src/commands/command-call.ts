import { bindArguments } from "./argument-values.js";
import type { CommandDefinition } from "./command-definition.js";
import type { CommandDictionary } from "./dictionary.js";

/** A command text that only calls a command of the dictionary with plain values, so it needs no Python. */
export interface CommandCall {
  readonly command: CommandDefinition;
  readonly values: readonly (string | undefined)[];
  /** One of the values is a bare name that is no enum of its argument; Python may know it as a variable. */
  readonly hasUnknownName: boolean;
}

const CALL = /^\s*([A-Za-z_]\w*)\s*(?:\((.*)\)\s*)?$/s;
// A number with a leading zero is left to Python, where it is octal.
const NUMBER = String.raw`[+-]?(?:0[xob][\da-f]+|(?:0|[1-9]\d*)(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+(?:e[+-]?\d+)?)L?`;
const TEXT = String.raw`"(?:[^"\\\n]|\\["\\])*"|'[^'\\\n]*'`;
const ARGUMENT = new RegExp(
  String.raw`\s*(?:([a-z_]\w*)\s*=\s*)?(?:(${NUMBER})|([a-z_]\w*)|(${TEXT}))\s*(?:,\s*|$)`,
  "iy",
);

/** The old command processor's form, which alarm monitors still have: `HEATER ON 5`. */
const OLD_CALL = /^\s*(\w+)\s+([-\w.][-\w.,\s]*)$/;

function asCall(_: string, mnemonic: string, words: string): string {
  return `${mnemonic}(${words.trim().split(/[\s,]+/)})`;
}

/** Throws when the call is plain but its arguments do not match the command's. */
export function parseCall(text: string, dictionary: CommandDictionary): CommandCall | undefined {
  const [, mnemonic = "", list = ""] = CALL.exec(text.replace(OLD_CALL, asCall)) ?? [];
  const command = dictionary.get(mnemonic);
  if (!command) return undefined;
  const positional: string[] = [];
  const named: Record<string, string> = Object.create(null);
  const bareNames = new Set<string>();
  ARGUMENT.lastIndex = 0;
  while (ARGUMENT.lastIndex < list.trimEnd().length) {
    const [whole, key, number, name, string] = ARGUMENT.exec(list) ?? [];
    const isOutOfOrder = key === undefined ? Object.keys(named).length > 0 : key in named;
    if (whole === undefined || isOutOfOrder) return undefined;
    const value = number ?? name ?? (string ?? "").slice(1, -1).replace(/\\(.)/g, "$1");
    if (name) bareNames.add(name);
    if (key) named[key] = value;
    else positional.push(value);
  }
  const values = bindArguments(command, { positional, named });
  const hasUnknownName = command.arguments.some(({ enums }, index) => {
    const value = values[index] ?? "";
    return bareNames.has(value) && !enums.some(({ name }) => name === value);
  });
  return { command, values, hasUnknownName };
}

/** The text that makes this call. */
export function callText(command: CommandDefinition, values: readonly (string | undefined)[]): string {
  const plain = new RegExp(`^${NUMBER}$`, "i");
  const written = command.arguments.map(({ type, enums }, index) => {
    const value = values[index] ?? "";
    const isName = /^[A-Za-z_]\w*$/.test(value) && enums.some(({ name }) => name === value);
    return type !== "text" && (isName || plain.test(value)) ? value : JSON.stringify(value);
  });
  return `${command.mnemonic}(${written.join(", ")})`;
}
