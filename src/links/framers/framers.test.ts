import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cuts, deframe, hex, seededRandom, spacePacket } from "../../../test/support/streams.js";
import { bytesOf } from "../../blocks/bytes.js";
import { CHECKSUM_NAMES, Checksum } from "./checksum.js";
import { COBS } from "./cobs.js";
import { delimitedFraming, terminatedBy } from "./delimited.js";
import { fixedFraming } from "./fixed.js";
import type { Framing } from "./framer.js";
import { SLIP } from "./slip.js";
import { spacePacketFraming } from "./space-packets.js";
import { type SyncWordOptions, syncWordFraming } from "./sync-word.js";

const bytes = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");
const longest = 1000;
const field = { at: 2, bytes: 2, order: "big", adjust: 0 } as const;
const synced = (options: Partial<SyncWordOptions> = {}) =>
  syncWordFraming({ sync: bytes("eb90"), length: field, header: 4, longest, ...options });

/** Rich in the bytes that mean something to a framing. */
const awkward = (minLength: number, maxLength: number) =>
  fc
    .array(fc.oneof(fc.constantFrom(0, 0xc0, 0xdb, 0xdc, 0xeb, 0x90, 0xff, 13), fc.nat(255)), {
      minLength,
      maxLength,
      size: "max",
    })
    .map((values) => Buffer.from(values));

const FRAMINGS: Record<string, [(checksum?: Checksum) => Framing, fc.Arbitrary<Buffer>]> = {
  Fixed: [(checksum) => fixedFraming(9, checksum), awkward(9, 9)],
  "Sync with a length": [(checksum) => synced({ checksum }), awkward(1, 80)],
  "Sync of one length": [
    (checksum) => synced({ checksum, header: 2, length: 11 + (checksum?.bytes ?? 0) }),
    awkward(9, 9),
  ],
  Terminator: [(checksum) => delimitedFraming(terminatedBy(bytes("0d0a0d0b")), { checksum, longest }), awkward(1, 80)],
  SLIP: [(checksum) => delimitedFraming(SLIP, { checksum, longest }), awkward(1, 80)],
  COBS: [
    (checksum) => delimitedFraming(COBS, { checksum, longest }),
    fc.oneof(
      awkward(1, 80),
      fc.integer({ min: 250, max: 512 }).map((length) => Buffer.alloc(length, 7)),
    ),
  ],
};

describe.each(Object.entries(FRAMINGS))("%s", (name, [make, payload]) => {
  const checksums = fc.option(fc.constantFrom(...CHECKSUM_NAMES), { nil: undefined });

  it("gives back what was sent, however the stream is cut", () => {
    fc.assert(
      fc.property(fc.array(payload, { maxLength: 8 }), checksums, cuts, (sent, checksum, sizes) => {
        const framing = make(checksum && new Checksum(checksum));
        const stream = Buffer.concat(sent.map((one) => framing.wrap(one)));
        expect(deframe(framing, stream, sizes)).toEqual({ frames: sent.map(hex), dropped: 0 });
      }),
      { numRuns: 200 },
    );
  });

  it("finds the same in any bytes at all, however they are cut", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(payload, awkward(0, 20))), checksums, cuts, (parts, checksum, sizes) => {
        const framing = make(checksum && new Checksum(checksum));
        const stream = Buffer.concat(parts.flatMap(([one, noise]) => [noise, framing.wrap(one)]));
        expect(deframe(framing, stream, sizes)).toEqual(deframe(framing, stream, [stream.length + 1]));
      }),
      { numRuns: 200 },
    );
  });

  it("with a CRC, finds the stream again after garbage and counts what it dropped", () => {
    const framing = make(new Checksum("CRC32"));
    fc.assert(
      fc.property(fc.array(payload, { minLength: 3 }), awkward(1, 200), cuts, (sent, garbage, sizes) => {
        const [first, second, ...rest] = sent.map((one) => framing.wrap(one));
        const noise = Buffer.concat([garbage, Buffer.of(0x55)]);
        const { frames, dropped } = deframe(framing, Buffer.concat([first, noise, second, ...rest]), sizes);
        // Where only its end is marked, the frame after the garbage is part of it.
        const losesNext = name === "Terminator" || name === "COBS";
        expect(frames).toEqual(sent.filter((_, index) => !losesNext || index !== 1).map(hex));
        const delimiters = name === "SLIP" || name === "COBS" ? garbage.filter((b) => b === 0xc0 || b === 0).length : 0;
        const lost = noise.length + (losesNext ? second.length : 0) + Number(name === "SLIP");
        expect(lost - dropped).toBeGreaterThanOrEqual(0);
        expect(lost - dropped).toBeLessThanOrEqual(delimiters);
      }),
      { numRuns: 200 },
    );
  });

  it("with a CRC, delivers no frame that has a flipped bit", () => {
    const framing = make(new Checksum("CRC32"));
    fc.assert(
      fc.property(payload, payload, fc.nat(), (damaged, sound, bit) => {
        fc.pre(!damaged.equals(sound));
        const frame = Buffer.from(framing.wrap(damaged));
        frame[(bit >> 3) % frame.length] ^= 1 << (bit % 8);
        const { frames } = deframe(framing, Buffer.concat([frame, framing.wrap(sound), framing.wrap(sound)]));
        expect(new Set(frames)).toEqual(new Set([hex(sound)]));
      }),
    );
  });
});

it.each([
  ["CRC16", "29b1"],
  ["CRC16-XMODEM", "31c3"],
  ["CRC16-X25", "906e"],
  ["CRC16-MODBUS", "4b37"],
  ["CRC32", "cbf43926"],
  ["SUM8", "dd"],
  ["SUM16", "01dd"],
  ["XOR8", "31"],
] as const)("%s of the digits 1 to 9 is the customary check value", (name, value) => {
  const digits = Buffer.from("123456789");
  expect(hex(new Checksum(name).appendedTo(digits).subarray(9))).toBe(value);
  expect(new Checksum(name, "little").appendedTo(digits).subarray(9)).toEqual(bytes(value).reverse());
});

it("stuffs SLIP as RFC 1055 does, and refuses a broken escape", () => {
  expect(hex(SLIP.encode(bytes("01 c0 db dc")))).toBe("c001dbdcdbdddcc0");
  expect(deframe(delimitedFraming(SLIP, { longest }), bytes("01 db 02 c0 03 c0"))).toEqual({
    frames: ["03"],
    dropped: 4,
  });
});

it.each([
  ["00", "01 01 00"],
  ["00 00", "01 01 01 00"],
  ["11 22 00 33", "03 11 22 02 33 00"],
  ["11 00 00 00", "02 11 01 01 01 00"],
  ["07".repeat(254), `ff ${"07".repeat(254)} 00`],
  ["07".repeat(255), `ff ${"07".repeat(254)} 02 07 00`],
  [`${"07".repeat(254)} 00`, `ff ${"07".repeat(254)} 01 01 00`],
])("stuffs COBS as its paper does (%#)", (content, frame) => {
  expect(hex(COBS.encode(bytes(content)))).toBe(hex(bytes(frame)));
  expect(COBS.decode(bytes(frame).subarray(0, -1))).toEqual(bytes(content));
});

it("drops an endless line as it comes, and takes the next", () => {
  const seen = { frames: [] as number[], dropped: 0 };
  const framer = delimitedFraming(terminatedBy(bytes("0d0a")), { longest: 10 }).open({
    frame: (_, __, length) => seen.frames.push(length),
    drop: (length) => void Object.assign(seen, { dropped: seen.dropped + length }),
  });
  for (let count = 0; count < 100; count++) framer.push(Buffer.alloc(100, 0x0d));
  expect(seen.dropped).toBe(9999);
  framer.push(bytes("0a 01 02 0d 0a"));
  expect(seen).toEqual({ frames: [2], dropped: 10_001 });
});

it("sends nothing that would read as two lines", () => {
  expect(() => terminatedBy(bytes("0a")).encode(Buffer.from("OFF\nON"))).toThrow("terminator in it");
});

describe("a sync word with a length", () => {
  it("may have an Intel length that counts the whole frame, all of it in the block", () => {
    const framing = synced({
      length: { at: 3, bytes: 2, order: "little", adjust: -6 },
      header: 0,
      checksum: new Checksum("SUM8", "big", 2),
    });
    expect(hex(framing.wrap(bytes("0000 07 0000 0102")))).toBe("eb90070800010212");
    expect(deframe(framing, bytes("eb90 07 0800 0102 12")).frames).toEqual(["eb900708000102"]);
    expect(() => framing.wrap(bytes("0000 07 0900 0102"))).toThrow("other bytes where the length belongs");
  });

  it("is not fooled by a sync word in garbage, even with no checksum", () => {
    const framing = synced();
    const good = [bytes("010203"), bytes("04"), bytes("0506")];
    const stream = Buffer.concat([bytes("55 eb90 0005 55"), ...good.map((one) => framing.wrap(one))]);
    expect(deframe(framing, stream)).toEqual({ frames: good.map(hex), dropped: 6 });
  });

  it("gives up a wrong length once the line falls silent after a good frame, but waits for a slow one", () => {
    const framing = synced({ checksum: new Checksum("CRC16") });
    const frames: string[] = [];
    const framer = framing.open({
      frame: (view, offset, length) => frames.push(hex(bytesOf({ view, offset, length }))),
      drop() {},
    });
    const slow = framing.wrap(bytes("0102"));
    for (const chunk of [slow.subarray(0, 5), slow.subarray(5), bytes("eb90 0300"), framing.wrap(bytes("03"))]) {
      framer.push(chunk);
      framer.idle?.();
    }
    expect(frames).toEqual(["0102", "03"]);
  });

  it("spends little on a line that repeats its sync word", () => {
    let checked = 0;
    const checksum = Object.assign(new Checksum("CRC16"), {
      holds(frame: Uint8Array) {
        checked += frame.length;
        return false;
      },
    });
    deframe(synced({ checksum, longest: 66_000 }), Buffer.alloc(400_000, bytes("eb90")), [4096]);
    expect(checked).toBeLessThan(100 * 400_000);
  });
});

describe("space packets with a checksum", () => {
  const framing = spacePacketFraming({ checksum: new Checksum("CRC16"), expected: new Map([[5, 28]]) });

  it("lose only the damaged packet", () => {
    fc.assert(
      fc.property(fc.nat(), fc.nat(28 * 8 - 1), cuts, (seed, bit, sizes) => {
        const random = seededRandom(seed);
        const sent = Array.from({ length: 3000 }, (_, count) =>
          framing.wrap(spacePacket(5, count, [...Array.from({ length: 20 }, () => random() * 256), 0, 0])),
        );
        const stream = Buffer.concat(sent);
        stream[28 + (bit >> 3)] ^= 1 << (bit % 8);
        const { frames, dropped } = deframe(framing, stream, sizes);
        expect([frames.join(), dropped]).toEqual([sent.toSpliced(1, 1).map(hex).join(), 28]);
      }),
      { numRuns: 40 },
    );
  });

  it("get it added or filled in, but never written over data", () => {
    const packet = spacePacket(5, 0, [1, 0, 0]);
    expect(framing.wrap(packet.subarray(0, -2))).toEqual(framing.wrap(packet));
    expect(hex(packet)).toBe("0005c0000002010000");
    expect(() => framing.wrap(spacePacket(5, 0, [1, 2, 3]))).toThrow("other bytes where the checksum belongs");
  });
});
