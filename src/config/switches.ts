import { InputError } from "../files/diagnostics.js";
import type { Launch } from "./configuration.js";
import { parseInstance } from "./instance.js";

/** Takes GSEOS's `/ini FILE`, `/I2` and `/I NAME` out of a command line. */
export function takeSwitches(words: readonly string[]): { launch: Launch; rest: string[] } {
  let launch: Launch = {};
  const rest: string[] = [];
  const remaining = [...words];
  const argumentOf = (option: string): string => {
    const argument = remaining.shift();
    if (argument === undefined) throw new InputError(`${option} needs a value after it`);
    return argument;
  };
  for (let word = remaining.shift(); word !== undefined; word = remaining.shift()) {
    if (/^[/\\]ini$/i.test(word)) launch = { ...launch, ini: argumentOf(word) };
    else if (/^[/\\]I\d*$/i.test(word))
      launch = { ...launch, instance: parseInstance(word.slice(2) || argumentOf(word)) };
    else rest.push(word);
  }
  return { launch, rest };
}
