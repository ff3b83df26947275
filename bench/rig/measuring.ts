import { setTimeout as sleep } from "node:timers/promises";

export async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(2);
}

/** The median of several runs. */
export async function median(runs: number, measure: () => Promise<number>): Promise<number> {
  const results: number[] = [];
  for (let run = 0; run < runs; run++) results.push(await measure());
  return results.sort((a, b) => a - b)[runs >> 1] ?? Number.NaN;
}

export function report(label: string, value: number, unit: string): void {
  console.log(`${label.padEnd(58)} ${Number(value.toPrecision(3)).toLocaleString("en-US").padStart(12)} ${unit}`);
}
