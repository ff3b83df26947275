import type { BlockTraits } from "../../blocks/definition.js";
import { groupBy } from "../../files/group-by.js";
import { type DatabaseBlock, startsWithPacketHeader } from "../database.js";
import { ruleOfTerm, termsIn } from "./criteria.js";
import type { Reading } from "./data-types.js";
import { EntryWalker, NotInPacket } from "./entries.js";
import { meaningOf } from "./meanings.js";
import { type Node, Unsupported } from "./node.js";
import { lineageOf } from "./space-system.js";

/** How the containers of a file stand to each other. */
export interface Kinship {
  readonly bases: ReadonlySet<Node>;
  /** Those that are entries of others. */
  readonly parts: ReadonlySet<Node>;
}

export function kinshipOf(containers: readonly Node[], { references }: Reading): Kinship {
  const named = (nodes: readonly Node[]): Set<Node> =>
    new Set(nodes.flatMap((node) => references.find("container", node, node.text("containerRef") ?? "") ?? []));
  return {
    bases: named(containers.flatMap((container) => container.all("BaseContainer"))),
    parts: named(containers.flatMap((container) => container.child("EntryList")?.all("ContainerRefEntry") ?? [])),
  };
}

export interface ContainerBlock extends DatabaseBlock {
  /** A part of its condition could not be checked, and is taken to hold. */
  readonly isLoose: boolean;
}

export function blockOf(container: Node, name: string, { bases, parts }: Kinship, reading: Reading): ContainerBlock {
  const { references, diagnostics } = reading;
  const lineage = lineageOf(container, (derived) => {
    const base = derived.child("BaseContainer");
    return base && references.require("container", base, "containerRef");
  });
  const walker = new EntryWalker(container, reading);
  const { layout } = walker;
  const rules = new Map<Node, string | Unsupported>();
  const restrict = (terms: readonly Node[]): void => {
    for (const term of terms)
      rules.set(
        term,
        unlessUnsupported(() => ruleOfTerm(term, walker.scope())),
      );
  };
  let cut: Unsupported | undefined;
  for (const level of lineage) {
    const criteria = level.child("BaseContainer")?.child("RestrictionCriteria");
    restrict(criteria ? termsIn(criteria) : []);
    cut ??= unlessUnsupported(() => void walker.layContainer(level));
    if (cut) level.child("EntryList")?.dismiss();
  }
  if (cut) diagnostics.warning(cut.place ?? container.place, `${cut.message}, so the block ends ahead of this entry`);
  // Some files restrict a container by its own entries.
  restrict([...rules].flatMap(([term, rule]) => (rule instanceof NotInPacket ? term : [])));

  const isPacket = startsWithPacketHeader(layout.items.filter(({ after }) => after === undefined));
  const failures = [...rules.values()].filter((rule) => rule instanceof Unsupported);
  let isRouted = !container.flag("abstract");
  for (const failure of failures) {
    const isIgnored = failure instanceof NotInPacket && !cut && failures.length < rules.size;
    const outcome = isIgnored ? "this comparison is taken to hold" : "no packet is routed by these criteria";
    diagnostics.warning(failure.place ?? container.place, `${failure.message}, so ${outcome}`);
    isRouted &&= isIgnored;
  }
  const [root = container] = lineage;
  if (root !== container && parts.has(root) && !isPacket) {
    diagnostics.warning(
      container.place,
      `inheritance within an entry is not supported, so no packet is routed to ${name}`,
    );
    isRouted = false;
  }
  // A container that inherits with no restriction takes all that its base does.
  const when = [...new Set(rules.values())].filter((rule) => typeof rule === "string").join(" and ");
  const takesAll = isRouted && isPacket && root !== container && !bases.has(container);
  const traits: BlockTraits = {
    isPacket: isPacket || undefined,
    coverage: !isRouted ? "abstract" : cut || bases.has(container) ? "partial" : undefined,
    when: when || (takesAll ? "1" : undefined),
    description: container.description,
  };
  const items = layout.items.map((item) => Object.assign(item, { meaning: meaningOf(item, walker) }));
  return { name, traits, items, end: layout.end, place: container.place, isLoose: failures.length > 0 };
}

function unlessUnsupported<Result>(step: () => Result): Result | Unsupported {
  try {
    return step();
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

/** Blocks that only an unchecked comparison tells apart get no packets: the wrong one would show wrong numbers. */
export function withoutRivals(blocks: readonly ContainerBlock[], { diagnostics }: Reading): DatabaseBlock[] {
  const conditionOf = ({ traits, items }: ContainerBlock): string =>
    traits.when && !traits.coverage ? `${items[0]?.name} ${traits.when}` : "";
  const byCondition = groupBy(blocks, conditionOf);
  return blocks.map((block) => {
    const rivals = (conditionOf(block) && byCondition.get(conditionOf(block))) || [];
    const [first, second] = rivals;
    if (!first || !second) return block;
    const isLoose = rivals.some((rival) => rival.isLoose);
    const outcome = isLoose ? "neither gets any" : `${first.name} gets them`;
    if (block !== first)
      diagnostics.warning(
        block.place,
        `the packets of ${block.name} cannot be told from those of ${first.name}; ${outcome}`,
      );
    return isLoose ? { ...block, traits: { ...block.traits, coverage: "abstract" } } : block;
  });
}
