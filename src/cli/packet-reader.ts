import type { Block, Sample } from "../blocks/block.js";
import type { Catalog } from "../blocks/catalog.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { InputError } from "../files/diagnostics.js";
import { fixedFraming } from "../links/framers/fixed.js";
import { spacePacketFraming } from "../links/framers/space-packets.js";
import { LinkCounters } from "../links/link-counters.js";
import { Receiver } from "../links/receiver.js";
import { counted } from "./terminal.js";

/** Cuts a file of raw packets into samples, as a link would. */
export class PacketReader {
  readonly counters = new LinkCounters();
  /** The first fault of each kind. */
  private readonly faults = new Map<string, string>();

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
    const receiver = new Receiver(content, this.catalog, { name: "File" }, this.counters, (kind, text) => {
      if (!faults.has(kind)) faults.set(kind, text());
    });
    receiver.time = time;
    const framing =
      "routes" in content
        ? spacePacketFraming({ expected: content.routes.expectedLengths })
        : fixedFraming(content.destination.definition.size);
    const framer = framing.open(receiver);
    for await (const chunk of chunks) {
      framer.push(chunk);
      yield receiver.take();
    }
    framer.end();
    yield receiver.take();
  }

  /** What was wrong with the input, leaving out what concerns APIDs that nobody asked for. */
  warnings(): string[] {
    const unrouted = (kind: string): boolean =>
      this.faults.has(kind.replace(/^\w+ (\d+)$/, "apid $1")) && /^\w+ \d+$/.test(kind);
    const { wrongLengths, droppedBytes } = this.counters;
    return [
      ...[...this.faults].filter(([kind]) => !unrouted(kind)).map(([, text]) => text),
      ...(wrongLengths > 0
        ? [`${counted(wrongLengths, "packet")} had the wrong length; items past the end of a short one are empty`]
        : []),
      ...(droppedBytes > 0 ? [`${counted(droppedBytes, "byte")} in all could not be decoded`] : []),
    ];
  }
}
