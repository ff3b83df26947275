import { distance } from "fastest-levenshtein";

const LONGEST_NAME = 200;
const MOST_COMPARED = 1_000_000;
let compared = 0;

/** Thousands of wrong names, each held against thousands of right ones, would take minutes. So hints run out for a moment. */
function mayCompare(): boolean {
  if (compared === 0)
    queueMicrotask(() => {
      compared = 0;
    });
  return ++compared <= MOST_COMPARED;
}

/** The known name that a mistyped one most likely means, if any is near. */
function nearestName(wrong: string, names: Iterable<string>): string | undefined {
  const wanted = wrong.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.max(1, Math.floor(wrong.length / 3))) + 1;
  for (const name of names) {
    if (wrong.length > LONGEST_NAME || !mayCompare()) break;
    if (Math.abs(name.length - wrong.length) >= bestDistance) continue;
    const apart = distance(wanted, name.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [name, apart];
  }
  return best;
}

/** A hint to append to a message about an unknown name; empty when no name is near. */
export function didYouMean(wrong: string, names: Iterable<string>): string {
  const nearest = nearestName(wrong, names);
  return nearest === undefined ? "" : `; did you mean ${nearest}?`;
}
