import type { Catalog } from "./catalog.js";
import type { Item } from "./definition.js";

export interface FoundItem extends Item {
  readonly block: string;
}

/** Items whose `Block.Item` holds every word, in any letter case. Those named exactly come first. */
export function searchItems(catalog: Catalog, search: string, limit: number): FoundItem[] {
  const words = search.toLowerCase().split(/\s+/);
  const exact: FoundItem[] = [];
  const others: FoundItem[] = [];
  for (const { name: block, definition, selectable } of catalog.blocks) {
    if (!selectable) continue;
    for (const item of definition.items) {
      const full = `${block}.${item.name}`.toLowerCase();
      if (!words.every((word) => full.includes(word))) continue;
      const list = words.includes(full) || words.includes(item.name.toLowerCase()) ? exact : others;
      if (list.length < limit) list.push({ ...item, block });
    }
  }
  return [...exact, ...others].slice(0, limit);
}
