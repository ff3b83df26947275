import type { Block } from "../blocks/block.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { HEADER_LENGTH, LONGEST_PACKET } from "../blocks/space-packet.js";
import type { Section } from "../config/section.js";
import { fixedFraming, RAW_FRAMING } from "./framers/fixed.js";
import type { Framing } from "./framers/framer.js";
import { spacePacketFraming } from "./framers/space-packets.js";

export interface FramingContext {
  readonly section: Section;
  readonly destination: Block | undefined;
  readonly routes: PacketRoutes | undefined;
}

export interface FramingKind {
  /** Whether its frames are space packets, to be routed by APID. */
  readonly carriesPackets?: boolean;
  configure(context: FramingContext): Framing;
}

export const FRAMING_NAMES = ["Fixed", "Raw", "CCSDS"] as const;
export type FramingName = (typeof FRAMING_NAMES)[number];

/** By the value of a link's `Framing`. */
export const FRAMINGS: Readonly<Record<FramingName, FramingKind>> = {
  Fixed: {
    configure({ destination }) {
      if (!destination) return RAW_FRAMING;
      // The size is read for each connection, as definitions can be reloaded.
      return { ...RAW_FRAMING, open: (sink) => fixedFraming(Math.max(1, destination.definition.size)).open(sink) };
    },
  },

  Raw: { configure: () => RAW_FRAMING },

  CCSDS: {
    carriesPackets: true,
    configure: ({ section, routes }) =>
      spacePacketFraming({
        prefix: section.integer("Prefix", 0, 1024),
        longest: section.integer("MaxLength", HEADER_LENGTH + 1, LONGEST_PACKET),
        expected: routes?.expectedLengths,
      }),
  },
};
