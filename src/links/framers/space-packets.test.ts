import fc from "fast-check";
import { expect, it } from "vitest";
import { cuts, deframe, hex, seededRandom, spacePacket } from "../../../test/support/streams.js";
import { fixedFraming } from "./fixed.js";
import { spacePacketFraming } from "./space-packets.js";

const packets = fc.array(
  fc
    .tuple(fc.nat(2046), fc.nat(16383), fc.uint8Array({ minLength: 1, maxLength: 90 }))
    .map(([apid, count, data]) => spacePacket(apid, count, data)),
  { maxLength: 20 },
);

it("finds the same packets however the stream is cut, with or without a prefix", () => {
  fc.assert(
    fc.property(packets, cuts, fc.nat(5), (sent, sizes, prefix) => {
      const stream = Buffer.concat(sent.flatMap((packet) => [Buffer.alloc(prefix, 0xee), packet]));
      expect(deframe(spacePacketFraming({ prefix }), stream, sizes)).toEqual({ frames: sent.map(hex), dropped: 0 });
    }),
    { numRuns: 500 },
  );
});

it("keeps every whole packet of a stream that breaks off, and counts the rest", () => {
  fc.assert(
    fc.property(packets, cuts, fc.integer({ min: 1, max: 15 }), (sent, sizes, kept) => {
      const stream = Buffer.concat([...sent, spacePacket(5, 0, Array(10).fill(7)).subarray(0, kept)]);
      expect(deframe(spacePacketFraming(), stream, sizes)).toEqual({ frames: sent.map(hex), dropped: kept });
    }),
  );
});

it("loses no routed packet to the garbage around it", () => {
  const framing = spacePacketFraming({ expected: new Map([[11, 71]]) });
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 300 }),
      fc.constantFrom(3, 2000),
      cuts,
      (seed, amount, following, sizes) => {
        const random = seededRandom(seed);
        const noise = (length: number) => Uint8Array.from({ length }, () => random() * 256);
        const sent = Array.from({ length: 1 + following }, (_, count) => spacePacket(11, count, noise(65)));
        const { frames, dropped } = deframe(framing, Buffer.concat([sent[0], noise(amount), ...sent.slice(1)]), sizes);
        expect([frames.length, dropped]).toEqual([sent.length, amount]);
      },
    ),
    { numRuns: 150 },
  );
});

it("takes zero fill for garbage", () => {
  const packet = spacePacket(300, 1, [1]);
  const framing = spacePacketFraming({ expected: new Map([[300, 7]]) });
  expect(deframe(framing, Buffer.concat([packet, Buffer.alloc(21), packet]))).toEqual({
    frames: [hex(packet), hex(packet)],
    dropped: 21,
  });
});

it("sends only the packet that a larger block holds", () => {
  const packet = spacePacket(1, 2, [3, 4]);
  expect(spacePacketFraming().wrap(Buffer.concat([packet, Buffer.alloc(9)]))).toEqual(packet);
  expect(() => spacePacketFraming().wrap(packet.subarray(0, 7))).toThrow("not a whole space packet");
});

it("cuts fixed frames however the stream is cut", () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 400, size: "max" }),
      fc.integer({ min: 1, max: 50 }),
      cuts,
      (stream, size, sizes) => {
        const { frames, dropped } = deframe(fixedFraming(size), stream, sizes);
        expect(dropped).toBe(stream.length % size);
        expect(frames).toEqual(hex(stream).match(new RegExp(`.{${2 * size}}`, "g")) ?? []);
      },
    ),
  );
});
