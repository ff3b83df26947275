import type { Scanner } from "../files/scanner.js";
import type { BlockTraits, ItemExtras } from "./definition.js";

// What Umbilical adds to GSEOS's syntax, so that a block file can say all that an XTCE container does.

const QUOTED = /"(?:[^"\n]|"")*"/y;
const WHOLE_NUMBER = /(?:0x[\da-f]+|\d+)\b/iy;

type Readers<Result> = ReadonlyMap<string, (scanner: Scanner) => Result>;

export const ITEM_EXTRAS: Readers<ItemExtras> = new Map<string, (scanner: Scanner) => ItemExtras>([
  ["TEXT", () => ({ isText: true })],
  ["COUNT", (scanner) => ({ countRule: readRule(scanner) })],
  ["IF", (scanner) => ({ presentIf: readRule(scanner) })],
  ["AT", (scanner) => ({ startRule: readRule(scanner) })],
  ["UNTIL", (scanner) => ({ terminator: Number(scanner.take(WHOLE_NUMBER) ?? expected(scanner, "a number")) })],
  ["UNIT", (scanner) => ({ unit: readQuoted(scanner) ?? expected(scanner, "a unit in double quotes") })],
]);

const BLOCK_TRAITS: Readers<BlockTraits> = new Map<string, (scanner: Scanner) => BlockTraits>([
  ["PACKET", () => ({ isPacket: true })],
  ["PARTIAL", () => ({ coverage: "partial" })],
  ["ABSTRACT", () => ({ coverage: "abstract" })],
  ["WHEN", (scanner) => ({ when: readRule(scanner) })],
]);

/** The next keyword of these with what belongs to it, or a description. */
export function readExtra<Result>(
  scanner: Scanner,
  readers: Readers<Result>,
  earlier: object | undefined,
): Result | { description: string } | undefined {
  const start = scanner.offset;
  const description = readQuoted(scanner);
  const word = description === undefined ? (scanner.peek(/\w+/y) ?? "") : "";
  const read = readers.get(word.toUpperCase());
  if (read) scanner.advance(word.length);
  const extra = description === undefined ? read?.(scanner) : { description };
  if (extra && earlier && Object.keys(extra).some((key) => key in earlier))
    scanner.fail(`${word.toUpperCase() || "this description"} conflicts with an earlier one`, start);
  return extra;
}

export function readTraits(scanner: Scanner): BlockTraits {
  const traits = {};
  for (let trait = readExtra(scanner, BLOCK_TRAITS, traits); trait; trait = readExtra(scanner, BLOCK_TRAITS, traits))
    Object.assign(traits, trait);
  return traits;
}

function readQuoted(scanner: Scanner): string | undefined {
  return scanner.take(QUOTED)?.slice(1, -1).replaceAll('""', '"');
}

function expected(scanner: Scanner, what: string): never {
  return scanner.fail(`expected ${what}, found ${scanner.upcoming}`);
}

/** It is taken whole, as a `*` in it starts no comment. */
function readRule(scanner: Scanner): string {
  const text = scanner.peek(/\([^;{}"]*/y) ?? expected(scanner, "a rule in round brackets");
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth > 0) continue;
    scanner.advance(index + 1);
    return text.slice(1, index).trim().replace(/\s+/g, " ");
  }
  return scanner.fail('this "(" is never closed');
}
