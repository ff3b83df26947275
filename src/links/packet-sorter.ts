import type { Block } from "../blocks/block.js";
import type { Span } from "../blocks/bytes.js";
import type { PacketRoutes, Route } from "../blocks/packet-routes.js";
import { apidAt, HEADER_LENGTH, IDLE_APID, SEQUENCE_MODULUS, sequenceCountAt } from "../blocks/space-packet.js";
import { lengthByContent } from "../blocks/varying-layout.js";
import type { LinkCounters, ReportFault } from "./link-counters.js";

/** Finds each space packet's block, and notices gaps, unknown APIDs and wrong lengths. */
export class PacketSorter {
  private readonly lastCount = new Int32Array(IDLE_APID + 1).fill(-1);
  private readonly outgrown = new Set<Block>();

  constructor(
    private readonly routes: PacketRoutes,
    /** Takes the packets that have no route. They are a fault unless the project named this block. */
    private readonly fallback: { readonly block: Block; readonly expected: boolean },
    private readonly counters: LinkCounters,
    private readonly report: ReportFault,
  ) {}

  /** Gives no block for an idle packet, or for a frame too short to be a packet. */
  sort(packet: Span): Block | undefined {
    const route = this.routes.route(packet);
    const { isPacket, when } = route?.block.definition.traits ?? {};
    // A condition can also pick out frames that have no APID and no sequence count.
    if (route && when && !isPacket) return this.checked(route.block.name, packet, route);
    if (packet.length <= HEADER_LENGTH) {
      this.counters.wrongLengths++;
      this.report("runt", () => `a frame of ${packet.length} bytes is too short to be a space packet`);
      return undefined;
    }
    const apid = apidAt(packet.view, packet.offset);
    if (!route && apid === IDLE_APID) return undefined;
    this.checkSequence(apid, sequenceCountAt(packet.view, packet.offset));
    if (route) return this.checked(apid, packet, route);
    const { block, expected } = this.fallback;
    if (expected) return this.checked(apid, packet, { block, variable: true });
    this.counters.unknownApids++;
    this.report(`apid ${apid}`, () => `APID ${apid} has no route; its packets arrive as ${block.name}`);
    return block;
  }

  /** After packets were discarded on purpose, the next count is no gap. */
  forgetSequences(): void {
    this.lastCount.fill(-1);
  }

  private checkSequence(apid: number, count: number): void {
    const last = this.lastCount[apid] ?? -1;
    this.lastCount[apid] = count;
    const missing = (count - last - 1 + SEQUENCE_MODULUS) % SEQUENCE_MODULUS;
    if (last < 0 || missing === 0) return;
    this.counters.sequenceGaps++;
    // A count that steps back is a repeat or a restart, not thousands of lost packets.
    const forward = missing < SEQUENCE_MODULUS / 2;
    if (forward) this.counters.missingPackets += missing;
    const meaning = forward ? `${missing} missing` : "repeated or restarted";
    this.report(`gap ${apid}`, () => `APID ${apid}: sequence count ${count} follows ${last} (${meaning})`);
  }

  private checked(kind: number | string, packet: Span, { block, variable }: Route): Block {
    const { definition } = block;
    const { length } = packet;
    const size = definition.varies ? lengthByContent(definition, packet) : definition.size;
    if (length === size || (size !== undefined && length < size && variable)) return block;
    const subject = typeof kind === "number" ? `APID ${kind}: a packet` : "a frame";
    const { coverage, isPacket, when } = definition.traits;
    if (size !== undefined && length > size && (coverage || isPacket || when)) {
      // Databases often leave out a closing checksum. That is said once, and is no fault.
      if (!coverage && !this.outgrown.has(block))
        this.report(
          `rest ${kind}`,
          () => `${subject} has ${length} bytes, of which block ${block.name} describes ${size}`,
        );
      this.outgrown.add(block);
      return block;
    }
    this.counters.wrongLengths++;
    const wanted =
      size === undefined ? `the sizes in it do not fit block ${block.name}` : `block ${block.name} has ${size}`;
    this.report(`length ${kind}`, () => `${subject} has ${length} bytes, but ${wanted}`);
    return block;
  }
}
