import type { Block } from "./block.js";
import type { Span } from "./bytes.js";
import type { Catalog } from "./catalog.js";
import { type BlockDefinition, varyingOwnerOf } from "./definition.js";
import { elementReader } from "./item-reader.js";
import { ARRIVED_SIZE, evaluate, namesIn, parseRule, type Rule, termsOf } from "./rule.js";
import { apidAt, IDLE_APID } from "./space-packet.js";
import { isCommandBlock } from "./system-blocks.js";

export interface Condition {
  /** The one APID that can meet it, if there is one. */
  readonly apid: number | undefined;
  readonly termCount: number;
  isMetBy(packet: Span): boolean;
}

/** A block's `WHEN`. Without one, any packet will do. */
export function conditionOf(definition: BlockDefinition): Condition {
  const rule = parseRule(definition.traits.when ?? "1");
  const readers = new Map(
    namesIn(rule).map((name) => {
      const item = definition.item(name);
      return [name, item && elementReader(item)];
    }),
  );
  const terms = termsOf(rule);
  return {
    apid: terms.map((term) => apidDemandedBy(term, definition)).find((apid) => apid !== undefined),
    termCount: terms.length,
    isMetBy: (packet) =>
      !!evaluate(rule, (name) => (name === ARRIVED_SIZE ? packet.length : readers.get(name)?.(packet))),
  };
}

function apidDemandedBy(term: Rule, definition: BlockDefinition): number | undefined {
  if (!("operator" in term && term.operator === "==" && "name" in term.left && "constant" in term.right)) return;
  const item = definition.item(term.left.name);
  // Flight software often takes the APID together with the bits ahead of it.
  const holdsApid = item?.order === "big" && item.bits >= 11 && item.position + item.bits === 16;
  return holdsApid && !varyingOwnerOf(item) ? Number(term.right.constant) & IDLE_APID : undefined;
}

interface Candidate extends Condition {
  readonly block: Block;
}

/** Finds the block whose condition a packet meets. It follows the catalog as files are reloaded. */
export class PacketConditions {
  private revision = -1;
  private sorted: readonly Candidate[] = [];
  private byApid: (readonly Candidate[] | undefined)[] = [];

  constructor(private readonly catalog: Catalog) {}

  /** The narrowest condition comes first; a block that describes only the start of its packets yields to its equals. */
  get candidates(): readonly Candidate[] {
    if (this.revision === this.catalog.revision) return this.sorted;
    const breadth = ({ block: { definition } }: Candidate): number =>
      definition.traits.coverage ? 1 / (1 + definition.size) : 0;
    this.revision = this.catalog.revision;
    this.byApid = [];
    this.sorted = this.catalog.blocks
      .filter(
        ({ name, definition: { traits } }) => traits.when && traits.coverage !== "abstract" && !isCommandBlock(name),
      )
      .map((block) => ({ block, ...conditionOf(block.definition) }))
      .sort((a, b) => b.termCount - a.termCount || breadth(a) - breadth(b));
    return this.sorted;
  }

  blockOf(packet: Span): Block | undefined {
    const { candidates } = this;
    if (candidates.length === 0 || packet.length < 2) return undefined;
    const apid = apidAt(packet.view, packet.offset);
    this.byApid[apid] ??= candidates.filter(
      (one) =>
        one.apid === apid || (one.apid === undefined && !(apid === IDLE_APID && one.block.definition.traits.isPacket)),
    );
    return this.byApid[apid].find(({ isMetBy }) => isMetBy(packet))?.block;
  }
}
