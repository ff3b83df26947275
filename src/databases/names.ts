/** Only letters, digits and `_` make a name that blocks, formulas, screens and scripts all take. */
export function legalName(text: string): string {
  const name = text.trim().normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/gu, "_");
  return /^(\d|$|(and|or)$)/i.test(name) ? `_${name}` : name;
}

/** The name itself if it is free, else with `_2`, `_3` and so on. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  if (!taken.has(name)) return name;
  // Doubling and then halving keeps thousands of items of one name quick.
  let [used, free] = [1, 2];
  while (taken.has(`${name}_${free}`)) [used, free] = [free, 2 * free];
  while (free - used > 1) {
    const middle = (used + free) >> 1;
    if (taken.has(`${name}_${middle}`)) used = middle;
    else free = middle;
  }
  return `${name}_${free}`;
}
