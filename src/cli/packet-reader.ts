import type { Block, Sample } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import { conditionOf, PacketConditions } from "../blocks/packet-conditions.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { apidAt } from "../blocks/space-packet.js";
import { InputError } from "../files/diagnostics.js";
import { fixedFraming } from "../links/framers/fixed.js";
import type { Framer } from "../links/framers/framer.js";
import { spacePacketFraming } from "../links/framers/space-packets.js";
import { LinkCounters } from "../links/link-counters.js";
import { Receiver } from "../links/receiver.js";
import { DescribedFramer } from "./described-framer.js";
import { counted } from "./terminal.js";

/** Cuts a file of raw packets into samples, as a link would. */
export class PacketReader {
  readonly counters = new LinkCounters();
  /** The first fault of each kind. */
  private readonly faults = new Map<string, string>();
  private readonly routedApids = new Set<number>();

  constructor(
    private readonly catalog: Catalog,
    /** Space packets by their routes, or blocks of one kind back to back. */
    private readonly content: { readonly routes: PacketRoutes } | { readonly destination: Block },
  ) {
    if ("destination" in content && content.destination.definition.size === 0) {
      throw new InputError(`block ${content.destination.name} has no items`);
    }
  }

  async *read(chunks: AsyncIterable<Uint8Array>, time = 0): AsyncGenerator<Sample[]> {
    const { content, faults } = this;
    const sortsItself = "destination" in content && content.destination.definition.traits.when !== undefined;
    const receiver = new Receiver(content, this.catalog, { name: "File" }, this.counters, (kind, text) => {
      if (!faults.has(kind)) faults.set(kind, text());
    });
    receiver.time = time;
    const framer = this.framerFor(receiver);
    const unrouted = this.catalog.system("UnroutedPacket");
    const condition = sortsItself ? conditionOf(content.destination.definition) : undefined;
    const taken = (): Sample[] => {
      const samples = receiver.take();
      if ("routes" in content)
        for (const { block, view, offset } of samples)
          if (block !== unrouted) this.routedApids.add(apidAt(view, offset));
      return condition ? samples.filter(condition.isMetBy) : samples;
    };
    for await (const chunk of chunks) {
      framer.push(chunk);
      yield taken();
    }
    framer.end();
    yield taken();
  }

  private framerFor(receiver: Receiver): Framer {
    const { content } = this;
    if ("routes" in content) return spacePacketFraming({ expected: content.routes.expectedLengths }).open(receiver);
    const { destination } = content;
    const { size, varies, traits } = destination.definition;
    if (traits.when === undefined)
      return varies ? new DescribedFramer(receiver, () => destination) : fixedFraming(size).open(receiver);
    // Other kinds of block may lie between those that are wanted.
    const conditions = new PacketConditions(this.catalog);
    return new DescribedFramer(receiver, (rest) => conditions.blockOf(rest));
  }

  /** What was wrong with the input, leaving out what concerns APIDs that nobody asked for. */
  warnings(): string[] {
    const isWanted = (kind: string): boolean => {
      const [, fault, apid] = /^(\w+) (\d+)$/.exec(kind) ?? [];
      return apid === undefined || (fault !== "apid" && this.routedApids.has(Number(apid)));
    };
    const { wrongLengths, droppedBytes } = this.counters;
    return [
      ...[...this.faults].filter(([kind]) => isWanted(kind)).map(([, text]) => text),
      ...(wrongLengths > 0
        ? [`${counted(wrongLengths, "packet")} had the wrong length; items past the end of a short one are empty`]
        : []),
      ...(droppedBytes > 0 ? [`${counted(droppedBytes, "byte")} in all could not be decoded`] : []),
    ];
  }
}
