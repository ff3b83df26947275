import type { Block } from "../blocks/block.js";
import type { Span } from "../blocks/bytes.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { apidAt, HEADER_LENGTH, IDLE_APID, SEQUENCE_MODULUS, sequenceCountAt } from "../blocks/space-packet.js";
import type { LinkCounters, ReportFault } from "./link-counters.js";

/** Finds each space packet's block, and notices gaps, unknown APIDs and wrong lengths. */
export class PacketSorter {
  private readonly lastCount = new Int32Array(IDLE_APID + 1).fill(-1);

  constructor(
    private readonly routes: PacketRoutes,
    /** Takes the packets that have no route. They are a fault unless the project named this block. */
    private readonly fallback: { readonly block: Block; readonly expected: boolean },
    private readonly counters: LinkCounters,
    private readonly report: ReportFault,
  ) {}

  /** Gives no block for an idle packet, or for a frame too short to be a packet. */
  sort(packet: Span): Block | undefined {
    if (packet.length <= HEADER_LENGTH) {
      this.counters.wrongLengths++;
      this.report("runt", () => `a frame of ${packet.length} bytes is too short to be a space packet`);
      return undefined;
    }
    const apid = apidAt(packet.view, packet.offset);
    const route = this.routes.route(packet);
    if (!route && apid === IDLE_APID) return undefined;
    this.checkSequence(apid, sequenceCountAt(packet.view, packet.offset));
    if (route) {
      if (packet.length !== route.block.definition.size)
        this.checkLength(apid, packet.length, route.block, route.variable);
      return route.block;
    }
    const { block, expected } = this.fallback;
    if (expected) {
      this.checkLength(apid, packet.length, block, true);
    } else {
      this.counters.unknownApids++;
      this.report(`apid ${apid}`, () => `APID ${apid} has no route; its packets arrive as ${block.name}`);
    }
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

  private checkLength(apid: number, length: number, block: Block, mayBeShorter: boolean): void {
    const { size } = block.definition;
    if (length <= size && mayBeShorter) return;
    this.counters.wrongLengths++;
    this.report(
      `length ${apid}`,
      () => `APID ${apid}: a packet has ${length} bytes, but block ${block.name} has ${size}`,
    );
  }
}
