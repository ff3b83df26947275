import { InputError, quoted } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import type { Argument, CommandDefinition, ValueType } from "./command-definition.js";
import { type Exact, isBelow, isWhole, parseExact, rounded, scaled, toNumber } from "./exact-number.js";

/** A command's arguments as a caller gave them, each as text: a number, an enum's name, or the text itself. */
export interface GivenArguments {
  readonly positional: readonly string[];
  readonly named: Readonly<Record<string, string>>;
}

/** One value for each argument, defaults filled in; `undefined` where one is missing. */
export function bindArguments(command: CommandDefinition, given: GivenArguments): (string | undefined)[] {
  const { mnemonic, arguments: wanted } = command;
  if (given.positional.length > wanted.length) {
    throw new InputError(
      `${mnemonic} takes ${wanted.length} argument${wanted.length === 1 ? "" : "s"}, not ${given.positional.length}`,
    );
  }
  const values: (string | undefined)[] = [...given.positional];
  const names = wanted.map(({ name }) => name);
  for (const [key, value] of Object.entries(given.named)) {
    const index = names.findIndex((name) => name === key || asIdentifier(name) === key);
    if (index < 0) throw new InputError(`${mnemonic} has no argument ${quoted(key)}${didYouMean(key, names)}`);
    if (values[index] !== undefined) throw new InputError(`${mnemonic} was given ${names[index]} twice`);
    values[index] = value;
  }
  return wanted.map((argument, index) => values[index] ?? argument.default);
}

function asIdentifier(name: string): string {
  return name.replace(/\W/g, "_");
}

/** The bits that stand for a number or an enum's name. */
export function rawValueOf(argument: Argument, given: string, checkRange: boolean): bigint {
  const { name, enums, low, high, scale, offset } = argument;
  const named = enums.find((candidate) => candidate.name === given);
  if (named) return bitsOf(name, argument, named.value);

  const value = parseExact(given);
  const names = enums.map((candidate) => candidate.name);
  const choices = `${name} must be one of ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}`;
  if (!value) {
    const demand = enums.length > 0 ? choices : `${name} must be a number`;
    throw new InputError(`${demand}, not ${quoted(given)}${didYouMean(given, names)}`);
  }
  if (enums.length > 0 && !low && !high) {
    const isListed = enums.some((other) => !isBelow(other.value, value) && !isBelow(value, other.value));
    if (checkRange && !isListed) throw new InputError(`${choices}, not ${given}`);
    return bitsOf(name, argument, value);
  }
  if (checkRange && ((low && isBelow(value, low)) || (high && isBelow(high, value)))) {
    const range =
      low && high ? `from ${low.text} to ${high.text}` : low ? `at least ${low.text}` : `at most ${high?.text}`;
    throw new InputError(`${name} must be ${range}, not ${given}`);
  }
  if (!scale && !offset) return bitsOf(name, argument, value);
  const raw = scaled(value, scale, offset);
  return bitsOf(name, argument, argument.type === "float" ? raw : { ...raw, numerator: rounded(raw), denominator: 1n });
}

/** A value that does not fit is refused, never cut, whether or not ranges are checked. */
export function bitsOf(name: string, { type, bits }: { type: ValueType; bits: number }, value: Exact): bigint {
  if (type === "float") return floatBits(name, bits, value);
  if (!isWhole(value)) throw new InputError(`${name} must be a whole number, not ${value.text}`);
  const whole = rounded(value);
  if (whole !== (type === "signed" ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole))) {
    const raw = String(whole) === value.text ? "" : ` (raw ${whole})`;
    throw new InputError(`${name} has ${bits} ${type} bits, which cannot hold ${value.text}${raw}`);
  }
  return BigInt.asUintN(bits, whole);
}

function floatBits(name: string, bits: number, value: Exact): bigint {
  const number = bits === 32 ? Math.fround(toNumber(value)) : toNumber(value);
  if (!Number.isFinite(number)) throw new InputError(`${name} is a ${bits}-bit float, which cannot hold ${value.text}`);
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 32) view.setFloat32(4, number);
  else view.setFloat64(0, number);
  return view.getBigUint64(0);
}

/** UTF-8, filled up with zeros where the argument has a width. */
export function textBytesOf(argument: Argument, given: string): Uint8Array {
  const { name, bits, sizeBits = 0, terminator, mostBits = Infinity } = argument;
  const bytes = argument.isHex ? hexBytesOf(argument, given) : Buffer.from(given);
  // A text that fills its width needs no terminator.
  const ending = terminator === undefined || 8 * bytes.length + sizeBits === bits ? [] : [terminator];
  const room = Math.min(
    ((bits || mostBits) - sizeBits) / 8 - (bits ? 0 : ending.length),
    sizeBits ? 2 ** sizeBits - 1 : Infinity,
  );
  if (bytes.length > room) throw new InputError(`${name} holds ${room} bytes, not ${bytes.length}`);
  if (terminator !== undefined && bytes.includes(terminator))
    throw new InputError(`${name} cannot hold the byte that ends it`);
  const size = Buffer.alloc(sizeBits / 8);
  if (sizeBits > 0) size.writeUIntBE(bytes.length, 0, size.length);
  return Buffer.concat([size, bytes, Buffer.from(ending)], bits / 8 || undefined);
}

/** The `0x` is demanded, as a script's number would arrive here in decimal digits. */
function hexBytesOf({ name, bits }: Argument, given: string): Buffer {
  const bytes = Buffer.from(given.slice(2), "hex");
  if (/^0x([\da-f]{2})*$/i.test(given) && (bits === 0 || 8 * bytes.length === bits)) return bytes;
  throw new InputError(
    `${name} must be ${bits ? `${bits / 8} ` : ""}bytes in hexadecimal, as in "0x01FF", not ${quoted(given)}`,
  );
}
