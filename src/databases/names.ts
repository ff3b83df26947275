/** Only letters, digits and `_` make a name that blocks, formulas, screens and scripts all take. */
export function legalName(text: string): string {
  const name = text.trim().normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/gu, "_");
  return /^(\d|$|(and|or)$)/i.test(name) ? `_${name}` : name;
}

/** The name itself if it is free, else with `_2`, `_3` and so on. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = `${name}_${number}`;
  return free;
}
