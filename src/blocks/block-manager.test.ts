import { describe, expect, it } from "vitest";
import { catalogOf } from "../../test/support/blocks.js";
import { Sample } from "./block.js";
import { BlockManager } from "./block-manager.js";
import { Cadence } from "./cadence.js";
import { now } from "./clock.js";

function bench(bufferBytes = 1 << 20, stalledAfter?: number) {
  const catalog = catalogOf("A { n,,,8 } B { n,,,8 } C { n,,,8 }");
  const manager = new BlockManager(bufferBytes, stalledAfter);
  const sample = (name: string, n: number) => Sample.of(catalog.require(name), Uint8Array.of(n), n, { name: "test" });
  const faults: string[] = [];
  manager.on("fault", (text) => faults.push(text));
  return { catalog, manager, sample, faults };
}

const label = (sample: Sample) => `${sample.block.name}${sample.view.getUint8(sample.offset)}`;

/** A consumer that finishes its work only when told to. */
function slowConsumer(holdsSources: boolean) {
  const seen: string[] = [];
  let release = () => {};
  const gate = new Promise<void>((resolve) => {
    release = resolve;
  });
  const consume = (samples: readonly Sample[]) => {
    seen.push(...samples.map(label));
    return gate;
  };
  return { name: "slow", holdsSources, consume, seen, release };
}

describe("the block manager", () => {
  it("keeps each block's latest sample and stamps its arrivals from 1", () => {
    const { catalog, manager, sample } = bench();
    manager.publish([sample("A", 1), sample("B", 2), sample("A", 3)]);
    expect(catalog.require("A").latest).toMatchObject({ stamp: 2, time: 3 });
    expect(catalog.require("B").latest?.stamp).toBe(1);
    expect(catalog.require("C").latest).toBeUndefined();
  });

  it("gives all consumers one order, also when one of them publishes", () => {
    const { manager, sample } = bench();
    const seen: string[] = [];
    manager.subscribe({
      name: "x",
      wants: ({ name }) => name === "A",
      consume: () => manager.publish([sample("C", 9)]),
    });
    manager.subscribe({ name: "y", consume: (samples) => void seen.push(...samples.map(label)) });
    manager.publish([sample("A", 1), sample("B", 2)]);
    expect(seen).toEqual(["A1", "B2", "C9"]);
  });

  it("counts what a slow consumer loses, while the others get everything", async () => {
    const { manager, sample } = bench(2000);
    const slow = slowConsumer(false);
    manager.subscribe(slow);
    manager.subscribe({ name: "quick", consume: () => {} });
    for (let n = 0; n < 100; n++) manager.publish([sample("A", n)]);
    expect(manager.isCongested()).toBe(false);
    expect(manager.consumers).toMatchObject([
      { lost: 89, bufferedBytes: 970, acknowledged: false },
      { lost: 0, count: 100 },
    ]);
    slow.release();
    await expect.poll(() => manager.consumers[0]).toMatchObject({ count: 11, bufferedBytes: 0, acknowledged: true });
    expect(slow.seen).toEqual([...Array(11).keys()].map((n) => `A${n}`));
  });

  it("makes a source wait for a consumer that must lose nothing", async () => {
    const { manager, sample } = bench(2000);
    const slow = slowConsumer(true);
    manager.subscribe(slow);
    for (let n = 0; n < 200; n++) {
      manager.publish([sample("A", n)]);
      if (manager.isCongested()) slow.release();
      await manager.whenUncongested();
    }
    await manager.whenIdle();
    expect(slow.seen).toEqual([...Array(200).keys()].map((n) => `A${n}`));
  });

  it("stops waiting for a consumer that has stalled", async () => {
    const { manager, sample } = bench(2000, 200);
    manager.subscribe(slowConsumer(true));
    for (let n = 0; n < 200; n++) {
      manager.publish([sample("A", n)]);
      await manager.whenUncongested();
    }
    expect(manager.buffer.lost).toBe(179);
  });

  it("reports a consumer that throws and goes on", () => {
    const { manager, sample, faults } = bench();
    manager.subscribe({ name: "broken", consume: () => JSON.parse("") });
    manager.subscribe({ name: "sound", consume: () => {} });
    manager.publish([sample("A", 1)]);
    expect(faults[0]).toContain("broken failed");
    expect(manager.consumers).toMatchObject([{ lost: 1, count: 0 }, { count: 1 }]);
  });

  it("puts a decoder's output before the next source block, with the time of its cause", () => {
    const { catalog, manager, sample } = bench();
    const [a, b] = [catalog.require("A"), catalog.require("B")];
    const seen: string[] = [];
    manager.decoders.add({ name: "d", inputs: [a], outputs: [b], decode: (_, emit) => emit(b, Uint8Array.of(0)) });
    manager.subscribe({
      name: "y",
      consume: (samples) => void seen.push(...samples.map((s) => `${label(s)}@${s.time}`)),
    });
    manager.publish([sample("A", 1), sample("A", 2)]);
    expect(seen).toEqual(["A1@1", "B0@1", "A2@2", "B0@2"]);
  });

  it("disables a decoder that feeds itself", () => {
    const { catalog, manager, sample, faults } = bench();
    const a = catalog.require("A");
    manager.decoders.add({ name: "loop", inputs: [a], outputs: [a], decode: (_, emit) => emit(a, Uint8Array.of(0)) });
    manager.publish([sample("A", 1)]);
    expect(faults).toEqual(["loop failed and is disabled: its output leads back to its input"]);
  });
});

it("learns a block's rate, and calls it stale after three usual intervals despite one outage", () => {
  const cadence = new Cadence();
  for (const second of [0, 5, 10, 15, 600, 605]) cadence.arrived(second * 1000);
  expect(cadence.rate(606_000)).toBe(0.2);
  expect(cadence.isStale(619_000)).toBe(false);
  expect(cadence.isStale(621_000)).toBe(true);
  expect(cadence.rate(621_000)).toBe(0);
});

it("tells the time to a fraction of a millisecond", () => {
  expect([now(), now(), now()].some((time) => !Number.isInteger(time))).toBe(true);
});
