import type { Block } from "../blocks/block.js";
import { type ByteOrder, LARGEST_BLOCK } from "../blocks/definition.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import { HEADER_LENGTH, LONGEST_PACKET } from "../blocks/space-packet.js";
import type { Section } from "../config/section.js";
import { CHECKSUM_NAMES, Checksum } from "./framers/checksum.js";
import { COBS } from "./framers/cobs.js";
import { delimitedFraming, type Stuffing, terminatedBy } from "./framers/delimited.js";
import { fixedFraming, RAW_FRAMING } from "./framers/fixed.js";
import type { Framing } from "./framers/framer.js";
import { SLIP } from "./framers/slip.js";
import { spacePacketFraming } from "./framers/space-packets.js";
import { type LengthField, syncWordFraming } from "./framers/sync-word.js";
import { ATTACHED_SYNC_MARKER, LONGEST_TRANSFER_FRAME, transferFraming } from "./framers/transfer-frames.js";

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

export const FRAMING_NAMES = ["Fixed", "Raw", "CCSDS", "TM", "Sync", "Terminator", "SLIP", "COBS"] as const;
export type FramingName = (typeof FRAMING_NAMES)[number];

/** Room for the longest space packet, with a header and a checksum around it. */
const USUAL_LONGEST = 66_000;
const LINE_ENDS: Readonly<Record<string, string>> = { lf: "0A", cr: "0D", crlf: "0D0A" };
const HEXADECIMAL = "1 to 16 bytes in hexadecimal, as in EB90";

/** By the value of a link's `Framing`. */
export const FRAMINGS: Readonly<Record<FramingName, FramingKind>> = {
  Fixed: {
    configure({ section, destination }) {
      const checksum = readChecksum(section);
      const { wrap } = fixedFraming(1, checksum);
      if (!destination) return { ...RAW_FRAMING, wrap };
      // The size is read for each connection, as definitions can be reloaded.
      return { wrap, open: (sink) => fixedFraming(Math.max(1, destination.definition.size), checksum).open(sink) };
    },
  },

  Raw: {
    configure({ section }) {
      if (readChecksum(section)) section.error("Checksum", "a Checksum needs a Framing that tells where frames end");
      return RAW_FRAMING;
    },
  },

  CCSDS: {
    carriesPackets: true,
    configure: ({ section, routes }) =>
      spacePacketFraming({
        prefix: section.integer("Prefix", 0, 1024),
        longest: section.integer("MaxLength", HEADER_LENGTH + 1, LONGEST_PACKET),
        expected: routes?.expectedLengths,
        checksum: readChecksum(section),
      }),
  },

  TM: {
    carriesPackets: true,
    configure({ section }) {
      section.require("FrameLength");
      const sync = section.parse("Sync", `${HEXADECIMAL}, or None`, (text) =>
        /^none$/i.test(text) ? new Uint8Array() : hexadecimal(text),
      );
      return transferFraming({
        frameLength: section.integer("FrameLength", 16, LONGEST_TRANSFER_FRAME) ?? LONGEST_TRANSFER_FRAME,
        sync: sync ?? ATTACHED_SYNC_MARKER,
        hasErrorControl: section.choice("Checksum", ["None", "CRC16"]) === "CRC16",
        isRandomized: section.flag("Randomized"),
        trailer: section.integer("Trailer", 0, 4096),
        spacecraft: section.integer("Spacecraft", 0, 1023),
        channels: section.integers("VirtualChannels", 0, 7),
      });
    },
  },

  Sync: { configure: ({ section }) => readSyncWordFraming(section) },

  Terminator: delimited((section) =>
    terminatedBy(
      section.parse("Terminator", `LF, CR, CRLF, or ${HEXADECIMAL}`, (text) =>
        hexadecimal(LINE_ENDS[text.toLowerCase()] ?? text),
      ) ?? Buffer.from("\n"),
    ),
  ),
  SLIP: delimited(() => SLIP),
  COBS: delimited(() => COBS),
};

function delimited(stuffingOf: (section: Section) => Stuffing): FramingKind {
  return {
    configure: ({ section }) =>
      delimitedFraming(stuffingOf(section), { checksum: readChecksum(section), longest: readLongest(section) }),
  };
}

function readSyncWordFraming(section: Section): Framing {
  section.require("Sync");
  const sync = section.parse("Sync", HEXADECIMAL, hexadecimal) ?? Uint8Array.of(0);
  const checksum = readChecksum(section, sync.length);
  const length: LengthField | number = section.integer("FrameLength", 2, LARGEST_BLOCK) ?? {
    at: section.integer("LengthAt", sync.length, 1024) ?? sync.length,
    bytes: section.integer("LengthBytes", 1, 4) ?? 2,
    order: readOrder(section, "ByteOrder") ?? "big",
    adjust: section.integer("LengthAdjust", -65_536, 65_536) ?? 0,
  };
  const isFixed = typeof length === "number";
  const header = section.integer("Header", 0, 2048) ?? (isFixed ? sync.length : length.at + length.bytes);
  const longest = isFixed ? length : readLongest(section);
  if (longest <= Math.max(header, sync.length) + (checksum?.bytes ?? 0))
    section.error(isFixed ? "FrameLength" : "MaxLength", `a frame of ${longest} bytes has no room for data`);
  return syncWordFraming({ sync, length, header, checksum, longest });
}

export function readChecksum(section: Section, usualFrom = 0): Checksum | undefined {
  const name = section.choice("Checksum", ["None", ...CHECKSUM_NAMES]) ?? "None";
  if (name === "None") return undefined;
  const order = readOrder(section, "ByteOrder");
  const from = section.integer("ChecksumFrom", 0, 2048) ?? usualFrom;
  return new Checksum(name, readOrder(section, "ChecksumOrder") ?? order, from);
}

function readOrder(section: Section, key: string): ByteOrder | undefined {
  const order = section.choice(key, ["MOT", "INTEL"]);
  return order && (order === "MOT" ? "big" : "little");
}

function readLongest(section: Section): number {
  return section.integer("MaxLength", 1, LARGEST_BLOCK) ?? USUAL_LONGEST;
}

function hexadecimal(text: string): Uint8Array | undefined {
  const digits = text.replace(/\b0x|[\s,]/gi, "");
  return /^([\da-f]{2}){1,16}$/i.test(digits) ? Buffer.from(digits, "hex") : undefined;
}
