import fc from "fast-check";
import { expect, it } from "vitest";
import { catalogOf } from "../../test/support/blocks.js";
import { BlockManager } from "../blocks/block-manager.js";
import { Trace } from "./trace.js";
import { TraceStore } from "./trace-store.js";

it("keeps a one-sample spike, however long ago it was", () => {
  fc.assert(
    fc.property(fc.nat(199_999), fc.constantFrom(0.01, 1, 1000), (spikeAt, period) => {
      const trace = new Trace();
      for (let n = 0; n < 200_000; n++) trace.add(n * period, n === spikeAt ? 99 : n % 2, 5000);
      const { x, y } = trace.byTime(0, Infinity, 2000 * period);
      expect(x[y.indexOf(99)]).toBe(spikeAt * period);
      expect(x.length).toBeLessThanOrEqual(200);
      expect(x).toEqual(x.toSorted((a, b) => a - b));
    }),
    { numRuns: 25 },
  );
});

it("shows a silence, NaN and infinity as gaps", () => {
  const trace = new Trace();
  for (const [time, value] of [
    [0, 1],
    [10, NaN],
    [20, 2],
    [30, Infinity],
    [40, 3],
    [9000, 4],
  ])
    trace.add(time, value, 3000);
  expect(trace.byTime(0, Infinity, 1).y).toEqual([1, null, 2, null, 3, null, 4]);
  expect(trace.byArrival(4, 9, 1)).toEqual({ x: [4, 5], y: [3, 4] });
});

it("starts a new trace with the blocks that came before it, and keeps it going with no viewer", () => {
  const block = catalogOf("A { n,,,8 }").require("A");
  const manager = new BlockManager(1 << 20);
  const store = new TraceStore(manager);
  const send = (n: number) => manager.publishOne(block, Uint8Array.of(n % 256), { name: "test" }, n);
  const signal = {
    key: "n",
    inputs: [block],
    follow: (samples, add) => samples.forEach((sample) => void add(sample, sample.view.getUint8(sample.offset))),
  };
  for (let n = 0; n < 1000; n++) send(n);
  store.lease(signal).release();
  send(1000);
  expect(store.lease(signal).trace.byTime(0, Infinity, 1).y).toEqual([...Array(1001).keys()].map((n) => n % 256));
});
