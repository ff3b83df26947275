import type { Span } from "./bytes.js";
import { type BlockDefinition, hasRule, type Item, type Value, varyingOwnerOf } from "./definition.js";
import { ARRIVED_SIZE, evaluate, parseRule, type Rule } from "./rule.js";
import { readerAt } from "./value-reader.js";

// A definition gives each position as it is when all that varies is at its largest. In an arrival, an item lies
// earlier by what the varying items ahead of it fall short. python/umbilical_host/accessors.py does the same.

interface Placement {
  readonly position: number;
  readonly count: number;
  /** By how many bits the items that follow it move forward. */
  readonly shortfall: number;
}

/** The layout of a block whose items have rules. */
class VaryingLayout {
  private readonly ruled: readonly Item[];
  private readonly rules = new Map<string, Rule>();
  /** Items are read one after another from the same arrival, so its placements are kept. */
  private arrival: Span | undefined;
  private readonly placements = new Map<string, Placement>();

  constructor(private readonly definition: BlockDefinition) {
    this.ruled = definition.items.filter(hasRule);
  }

  placementOf(item: Item, block: Span): Placement | undefined {
    this.follow(block);
    return hasRule(item) ? this.placements.get(item.name) : this.shifted(item);
  }

  shortfallAfter(name: string, block: Span): number | undefined {
    this.follow(block);
    return this.placements.get(name)?.shortfall;
  }

  private follow(block: Span): void {
    if (block === this.arrival) return;
    this.arrival = block;
    this.placements.clear();
    for (const item of this.ruled) {
      const placement = this.place(item, block);
      if (placement) this.placements.set(item.name, placement);
    }
  }

  private shifted({ after, position, count }: Item): Placement | undefined {
    const shortfall = after === undefined ? 0 : this.placements.get(after)?.shortfall;
    if (shortfall === undefined || shortfall > position) return undefined;
    return { position: position - shortfall, count, shortfall };
  }

  private place(item: Item, block: Span): Placement | undefined {
    const isPresent = item.presentIf === undefined || this.result(item.presentIf, block);
    const position =
      isPresent && item.startRule ? Number(this.result(item.startRule, block)) : this.shifted(item)?.position;
    if (position === undefined || !Number.isSafeInteger(position) || position < 0) return undefined;
    const count = isPresent ? this.countOf(item, position, block) : 0;
    if (!Number.isInteger(count) || count < 0 || count > item.count) return undefined;
    return { position, count, shortfall: item.position - position + (item.count - count) * (item.bits + item.gap) };
  }

  private countOf(item: Item, position: number, block: Span): number {
    const most = item.countRule === undefined ? item.count : Number(this.result(item.countRule, block));
    if (item.terminator === undefined) return most;
    for (let index = 0; index < most; index++) {
      const value = readerAt(item, position + index * (item.bits + item.gap))(block);
      if (value === undefined || Number(value) === item.terminator) return index + 1;
    }
    return most;
  }

  private result(text: string, block: Span): Value | undefined {
    const rule = this.rules.get(text) ?? parseRule(text);
    this.rules.set(text, rule);
    return evaluate(rule, (name) => {
      if (name === ARRIVED_SIZE) return block.length;
      const item = this.definition.item(name);
      const placement = item && this.placementOf(item, block);
      return item && placement?.count ? readerAt(item, placement.position)(block) : undefined;
    });
  }
}

const layouts = new WeakMap<BlockDefinition, VaryingLayout>();

function layoutOf(definition: BlockDefinition): VaryingLayout {
  const layout = layouts.get(definition) ?? new VaryingLayout(definition);
  layouts.set(definition, layout);
  return layout;
}

/** The item as it lies in this arrival. It has no element where it is absent, or where its rules make no sense. */
export function placedIn(item: Item, block: Span): Item {
  const owner = varyingOwnerOf(item);
  if (!owner) return item;
  const { position = 0, count = 0 } = layoutOf(owner).placementOf(item, block) ?? {};
  return { ...item, position, count };
}

/** The bytes that this arrival should have by its own content, if that can be told. */
export function lengthByContent(definition: BlockDefinition, block: Span): number | undefined {
  const { end } = definition.traits;
  if (!end) return definition.size;
  const shortfall = layoutOf(definition).shortfallAfter(end.after, block);
  return shortfall === undefined ? undefined : Math.ceil((end.position - shortfall) / 8);
}
