import type { Sample } from "../blocks/block.js";
import { type Encoding, varyingOwnerOf } from "../blocks/definition.js";
import { PRELUDE, readExpression } from "../blocks/read-expression.js";
import type { LimitCheck } from "./limit-check.js";

/** Gives the first row from `row` on whose value is not within its bounds, or -1. A row is a byte, a low and a high. */
type Scan = (view: DataView, start: number, length: number, table: Float64Array, row: number) => number;

const scansByShape = new Map<string, Scan>();

function compileScan(encoding: Encoding, phase: number): Scan {
  return new Function(`${PRELUDE}
    return (view, start, length, table, row) => {
      for (; 3 * row < table.length; row++) {
        const byte = table[3 * row] | 0, at = start + byte;
        if (byte + ${Math.ceil((phase + encoding.bits) / 8)} > length) continue;
        const value = ${readExpression(encoding, phase)};
        if (!(value >= table[3 * row + 1] && value <= table[3 * row + 2])) return row;
      }
      return -1;
    };`)() as Scan;
}

function positionOf({ item: { converter } }: LimitCheck): number {
  const { item, first } = converter.reference;
  return item.position + first * (item.bits + item.gap);
}

/** Runs through a block's raw values of one shape in a tight loop, and leaves only the doubtful ones to their checks. */
class Sieve {
  private readonly table: Float64Array;
  private unsettled: Set<LimitCheck>;
  private wasReplayed = false;

  constructor(
    private readonly checks: readonly LimitCheck[],
    private readonly scan: Scan,
  ) {
    this.unsettled = new Set(checks);
    this.table = Float64Array.from(
      checks.flatMap((check) => {
        const {
          redLow = -Infinity,
          yellowLow = -Infinity,
          yellowHigh = Infinity,
          redHigh = Infinity,
        } = check.item.limits.bounds;
        return [Math.floor(positionOf(check) / 8), Math.max(redLow, yellowLow), Math.min(redHigh, yellowHigh)];
      }),
    );
  }

  run(samples: readonly Sample[]): void {
    const { scan, table, checks } = this;
    for (const sample of samples) {
      const { view, offset, length, origin } = sample;
      if (this.wasReplayed !== !!origin.replayed) this.unsettled = new Set(checks);
      this.wasReplayed = !!origin.replayed;
      for (let row = scan(view, offset, length, table, 0); row >= 0; row = scan(view, offset, length, table, row + 1))
        this.unsettled.add(checks[row] as LimitCheck);
      if (this.unsettled.size === 0) continue;
      for (const check of this.unsettled) {
        void check.run([sample]);
        if (check.isSettled(sample)) this.unsettled.delete(check);
      }
    }
  }
}

/** One block's checks, with those of single raw values at fixed places gathered into sieves. */
export function withSieves(checks: readonly LimitCheck[]): Pick<LimitCheck, "run">[] {
  const others: LimitCheck[] = [];
  const byScan = new Map<Scan, LimitCheck[]>();
  for (const check of checks) {
    const { reference, used } = check.item.converter;
    const { item, single } = reference;
    if (used.length > 0 || !single || varyingOwnerOf(item)) {
      others.push(check);
      continue;
    }
    const phase = positionOf(check) % 8;
    const shape = `${item.bits} ${item.order} ${item.type} ${phase}`;
    const scan = scansByShape.get(shape) ?? compileScan(item, phase);
    scansByShape.set(shape, scan);
    byScan.get(scan)?.push(check) ?? byScan.set(scan, [check]);
  }
  return [...Array.from(byScan, ([scan, alike]) => new Sieve(alike, scan)), ...others];
}
