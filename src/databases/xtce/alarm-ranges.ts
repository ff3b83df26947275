import type { Bounds } from "../../alarms/limits.js";
import type { Node } from "./node.js";

const YELLOW = ["WatchRange", "WarningRange"];
const RED = ["DistressRange", "CriticalRange", "SevereRange"];

/** The included ends of a range. An excluded end gives way to the nearest value inside it. */
export function endsOf(range: Node, isWhole: boolean): { low?: number; high?: number } {
  const inside = (attribute: string, direction: 1 | -1): number | undefined => {
    const end = finite(range, attribute);
    if (end === undefined) return undefined;
    return isWhole && Number.isInteger(end) ? end + direction : nextDouble(end, direction);
  };
  return {
    low: finite(range, "minInclusive") ?? inside("minExclusive", 1),
    high: finite(range, "maxInclusive") ?? inside("maxExclusive", -1),
  };
}

function finite(range: Node, attribute: string): number | undefined {
  return /^[-+]?inf/i.test(range.text(attribute) ?? "") ? undefined : range.number(attribute);
}

function nextDouble(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const [bits = 0n] = new BigInt64Array(Float64Array.of(value).buffer);
  return new Float64Array(BigInt64Array.of(bits + BigInt(direction * Math.sign(value))).buffer)[0] ?? value;
}

/** XTCE's five levels become two. Each range holds the values that raise no alarm, and the narrowest counts. */
export function boundsOf(ranges: Node, isWhole: boolean): Bounds | undefined {
  if (ranges.choice("rangeForm", ["outside", "inside"]) === "inside") throw ranges.unsupported('rangeForm="inside"');
  const narrowest = (names: readonly string[]): { low: number; high: number } => {
    const ends = names.flatMap((name) => ranges.all(name)).map((range) => endsOf(range, isWhole));
    return {
      low: Math.max(...ends.flatMap(({ low }) => low ?? [])),
      high: Math.min(...ends.flatMap(({ high }) => high ?? [])),
    };
  };
  const [yellow, red] = [narrowest(YELLOW), narrowest(RED)];
  if (Math.max(yellow.low, red.low) > Math.min(yellow.high, red.high))
    throw ranges.unsupported("a set of alarm ranges that no value satisfies");
  const bounds = {
    redLow: red.low > -Infinity ? red.low : undefined,
    yellowLow: yellow.low > red.low ? yellow.low : undefined,
    yellowHigh: yellow.high < red.high ? yellow.high : undefined,
    redHigh: red.high < Infinity ? red.high : undefined,
  };
  return Object.values(bounds).some((bound) => bound !== undefined) ? bounds : undefined;
}

/** The palette's colour for a state, by its `alarmLevel`. */
export function colorOfLevel(level: string): number | undefined {
  if (/^(watch|warning)$/i.test(level)) return 14;
  return /^normal$/i.test(level) ? undefined : 12;
}
