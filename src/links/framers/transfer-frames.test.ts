import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cuts, deframe, hex, spacePacket } from "../../../test/support/streams.js";
import { crc16 } from "../../blocks/crc16.js";
import type { Framing } from "./framer.js";
import { SegmentJoiner } from "./segment-joiner.js";
import { spacePacketFraming } from "./space-packets.js";
import { ATTACHED_SYNC_MARKER, randomized, transferFraming } from "./transfer-frames.js";

const FRAME = 40;
const OPTIONS = { frameLength: FRAME, sync: ATTACHED_SYNC_MARKER, hasErrorControl: true };
const packets = fc
  .array(fc.uint8Array({ minLength: 1, maxLength: 120, size: "max" }), { minLength: 1, maxLength: 12 })
  .map((all) => all.map((data, count) => spacePacket(9, count, data)));
const withoutIdle = (frames: string[]) => frames.filter((frame) => !frame.startsWith("07ff"));

/** Packs packets back to back as a spacecraft does. It shares no code with the framing. */
function framesOf(sent: Buffer[], { channel = 0, secondary = 0, hasControl = false, firstCount = 250 } = {}) {
  const room = FRAME - 6 - secondary - (hasControl ? 4 : 0) - 2;
  const used = Buffer.concat(sent).length;
  const all = [...sent, spacePacket(0x7ff, 0, Array(((2 * room - ((used + 7) % room)) % room) + 1).fill(0x55))];
  const starts = all.map((_, index) => Buffer.concat(all.slice(0, index)).length);
  const data = Buffer.concat(all);
  return Array.from({ length: data.length / room }, (_, index) => {
    const start = starts.find((at) => Math.floor(at / room) === index);
    const status = (secondary ? 0x8000 : 0) | 0x1800 | (start === undefined ? 0x7ff : start % room);
    const body = Buffer.concat([
      Buffer.of(0x12, 0x30 | (channel << 1) | Number(hasControl), 0, firstCount + index, status >> 8, status),
      Buffer.alloc(secondary, secondary - 1),
      data.subarray(index * room, (index + 1) * room),
      Buffer.alloc(hasControl ? 4 : 0, 1),
    ]);
    return Buffer.concat([Buffer.from("1acffc1d", "hex"), body, Buffer.of(crc16(body) >> 8, crc16(body))]);
  });
}

describe("TM transfer frames", () => {
  it("give the packets that span them, however the stream is cut", () => {
    fc.assert(
      fc.property(packets, fc.constantFrom(0, 2, 9), fc.boolean(), cuts, (sent, secondary, hasControl, sizes) => {
        const stream = Buffer.concat(framesOf(sent, { secondary, hasControl }));
        const { frames, dropped } = deframe(transferFraming(OPTIONS), stream, sizes);
        expect([withoutIdle(frames), dropped]).toEqual([sent.map(hex), 0]);
      }),
      { numRuns: 300 },
    );
  });

  it("keep virtual channels apart, and take only those asked for", () => {
    const [one, other] = [1, 2].map((apid) => spacePacket(apid, 0, Array(100).fill(apid)));
    const second = framesOf([other], { channel: 5 });
    const stream = Buffer.concat(framesOf([one]).flatMap((frame, index) => [frame, second[index]]));
    const taken = (options: object) => withoutIdle(deframe(transferFraming({ ...OPTIONS, ...options }), stream).frames);
    expect(taken({ spacecraft: 0x123 })).toEqual([hex(one), hex(other)]);
    expect(taken({ channels: [5] })).toEqual([hex(other)]);
    expect(taken({ spacecraft: 7 })).toEqual([]);
  });

  it("lose exactly the packets that touch a damaged frame, and none to garbage", () => {
    fc.assert(
      fc.property(packets, fc.nat(), fc.nat(FRAME + 3), fc.uint8Array(), cuts, (sent, pick, byte, garbage, sizes) => {
        const units = framesOf(sent);
        const damaged = pick % units.length;
        units[damaged][byte] ^= 0x10;
        const stream = Buffer.concat(units.flatMap((unit) => [garbage, unit]));
        const { frames, dropped } = deframe(transferFraming(OPTIONS), stream, sizes);
        const room = FRAME - 8;
        const spared = sent.filter((packet, index) => {
          const start = Buffer.concat(sent.slice(0, index)).length;
          return start + packet.length <= damaged * room || start >= (damaged + 1) * room;
        });
        expect(withoutIdle(frames)).toEqual(spared.map(hex));
        const delivered = frames.join("").length / 2;
        expect(dropped + delivered + 12 * (units.length - 1)).toBe(stream.length);
      }),
      { numRuns: 300 },
    );
  });

  it("are made so that they can be read, with or without marker, randomizer and trailer", () => {
    const variants = fc.record({
      frameLength: fc.integer({ min: 16, max: 300 }),
      sync: fc.constantFrom(ATTACHED_SYNC_MARKER, new Uint8Array()),
      hasErrorControl: fc.boolean(),
      isRandomized: fc.boolean(),
      trailer: fc.constantFrom(0, 32),
    });
    fc.assert(
      fc.property(packets, variants, cuts, (sent, options, sizes) => {
        const framing = transferFraming(options);
        const { frames, dropped } = deframe(framing, Buffer.concat(sent.map((one) => framing.wrap(one))), sizes);
        expect([withoutIdle(frames), dropped]).toEqual([sent.map(hex), 0]);
      }),
      { numRuns: 300 },
    );
  });

  it("are randomized with the sequence of CCSDS 131.0-B", () => {
    expect(hex(randomized(new Uint8Array(263)))).toMatch(/^ff480ec09a0d70bc.*ff480ec09a0d70bc$/);
  });
});

describe("segmented packets", () => {
  const joining = (repeatedBytes: number): Framing => ({
    wrap: (payload) => payload,
    open(sink) {
      const joiner = new SegmentJoiner(sink, repeatedBytes);
      const framer = spacePacketFraming().open(joiner);
      return {
        push: (chunk) => framer.push(chunk),
        end() {
          framer.end();
          joiner.end();
        },
      };
    },
  });
  const parts = fc.array(fc.uint8Array({ minLength: 1, maxLength: 30 }), { minLength: 2, maxLength: 8 });
  const segmentsOf = (all: Uint8Array[], header: number[] = []) =>
    all.map((data, index) =>
      spacePacket(
        4,
        (16_382 + index) % 16_384,
        [...header, ...data],
        index === 0 ? 1 : index === all.length - 1 ? 2 : 0,
      ),
    );

  it("are joined across other packets, with a repeated secondary header kept once", () => {
    const between = spacePacket(6, 0, [1]);
    fc.assert(
      fc.property(parts, fc.array(fc.nat(255), { maxLength: 4 }), cuts, (all, header, sizes) => {
        const stream = Buffer.concat(segmentsOf(all, header).flatMap((segment) => [between, segment]));
        const whole = spacePacket(4, 16_382, [...header, ...Buffer.concat(all)]);
        expect(deframe(joining(header.length), stream, sizes)).toEqual({
          frames: [...all.map(() => hex(between)), hex(whole)],
          dropped: 0,
        });
      }),
    );
  });

  it("are dropped whole, and counted, when any segment is missing", () => {
    fc.assert(
      fc.property(parts, fc.nat(), (all, pick) => {
        const stream = Buffer.concat(segmentsOf(all).toSpliced(pick % all.length, 1));
        expect(deframe(joining(0), stream)).toEqual({ frames: [], dropped: stream.length });
      }),
    );
  });

  it("are given up when they never end", () => {
    const data = new Uint8Array(60_000);
    const endless = Array.from({ length: 300 }, (_, count) => spacePacket(4, count, data, count === 0 ? 1 : 0));
    const stream = Buffer.concat([...endless, spacePacket(4, 300, data, 2)]);
    expect(deframe(joining(0), stream)).toEqual({ frames: [], dropped: stream.length });
  });
});
