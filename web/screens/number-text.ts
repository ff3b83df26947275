import type { DataObject } from "../../src/screens/screen";

type Format = Pick<DataObject, "style" | "digits" | "format" | "hexPrefix">;

const RADIXES: Readonly<Record<string, number>> = { binary: 2, octal: 8, hexadecimal: 16 };

/** How many digits the largest value of so many bits takes. */
export function usualDigits(style: string, bits: number): number {
  return (2n ** BigInt(bits) - 1n).toString(RADIXES[style] ?? 10).length;
}

/** `bits` is the width of a raw integer; a converted value has none. Too many digits give `####`, never a part. */
export function numberText(
  value: number | string,
  { style, digits, format, hexPrefix }: Format,
  bits?: number,
): string {
  if (typeof value === "string" && !/^-?\d+$/.test(value)) return value;
  const limited = (text: string): string =>
    digits !== undefined && text.replace(/e[-+].*|\D/gi, "").length > digits ? "#".repeat(digits) : text;
  if (style === "float") return limited(printf(format || "%g", Number(value)));
  if (style === "decimal" && Number.isSafeInteger(value)) return limited(String(value));
  const whole = BigInt(typeof value === "number" ? Math.round(value) : value);
  const radix = RADIXES[style];
  if (!radix) return limited(String(style === "signed" && bits ? BigInt.asIntN(bits, whole) : whole));
  const text = (whole < 0n ? BigInt.asUintN(bits ?? 32, whole) : whole).toString(radix).toUpperCase();
  const width = digits ?? (bits ? usualDigits(style, bits) : text.length);
  return text.length > width ? "#".repeat(width) : (hexPrefix && radix === 16 ? "0x" : "") + text.padStart(width, "0");
}

/** C's %f, %e, %g and %d, with the text around them. */
export function printf(format: string, value: number): string {
  if (!/%[-+ 0#]*\d*(\.\d*)?l?[fegdi]/i.test(format)) return `${printf("%g", value)} ${format}`;
  return format.replace(
    /%%|%([-+ 0#]*)(\d{0,3})(?:\.(\d*))?l?([fegdi])/gi,
    (_, flags = "", width = "", places?: string, kind?: string) => {
      if (!kind) return "%";
      const body = magnitudeText(Math.abs(value), kind.toLowerCase(), Math.min(Number(places ?? 6), 99));
      const text = kind < "a" ? body.toUpperCase() : body;
      const sign = value < 0 ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
      if (flags.includes("-")) return (sign + text).padEnd(Number(width));
      return flags.includes("0")
        ? sign + text.padStart(Number(width) - sign.length, "0")
        : (sign + text).padStart(Number(width));
    },
  );
}

function magnitudeText(value: number, kind: string, places: number): string {
  const exponential = (count: number): string => value.toExponential(count).replace(/e([-+])(\d)$/, "e$10$2");
  if (kind === "e") return exponential(places);
  if (kind !== "g") return value.toFixed(kind === "f" ? places : 0);
  const significant = Math.max(1, Math.min(places, 90));
  const exponent = Number(exponential(significant - 1).split("e")[1]);
  const text =
    exponent < -4 || exponent >= significant ? exponential(significant - 1) : value.toFixed(significant - 1 - exponent);
  return text.includes(".") ? text.replace(/\.?0*(e|$)/, "$1") : text;
}
