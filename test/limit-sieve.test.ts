import fc from "fast-check";
import { expect, it } from "vitest";
import { LimitCheck } from "../src/alarms/limit-check.js";
import { withSieves } from "../src/alarms/limit-sieve.js";
import { Sample } from "../src/blocks/block.js";
import { loadProject } from "../src/project/project.js";
import { folderWith } from "./support/folders.js";

const LIMITS = {
  A: "1, 2, 5, 6",
  B: ", , 0, ",
  C: "-9e18, , , 1e19",
  D: "-1, , , 1",
  "E[1]": "3, , , 9",
  "E[2]": "3, , , 9",
};

it("raises through a sieve exactly what each check raises alone", async () => {
  const { definitions } = await loadProject({
    ini: folderWith({
      "gseos.ini": "[Config]\nBlkFiles = p.blk\nLoad = p.alarm",
      "p.blk": "P { A ,,, 3; B ,,, 13 SIGNED; C ,,, 64; D ,,, 32 FLOAT; E[3] 4,,, 4; }",
      "p.alarm": Object.entries(LIMITS)
        .map(([item, bounds]) => `Alarm P.${item}, ${bounds}`)
        .join("\n"),
    }),
  });
  const { limited } = definitions.meanings;
  expect(limited).toHaveLength(6);
  const eventsOf = (arrange, samples: Sample[]) => {
    const events = {};
    // Clearing an alarm a second time changes nothing.
    const note = (key, event) =>
      events[key]?.at(-1) === event || Object.assign(events, { [key]: [...(events[key] ?? []), event] });
    for (const check of arrange(limited.map((item) => new LimitCheck(item, { raise: note, clear: note }))))
      check.run(samples);
    return events;
  };
  const arrival = fc.tuple(fc.noBias(fc.uint8Array({ minLength: 1, maxLength: 24, size: "max" })), fc.nat(5));
  fc.assert(
    fc.property(fc.array(arrival, { minLength: 5, maxLength: 30 }), (arrivals) => {
      const block = definitions.catalog.require("P");
      const samples = arrivals.map(([bytes, kind], time) =>
        Sample.of(block, bytes, time, { name: "Test", replayed: kind === 0 }),
      );
      expect(eventsOf(withSieves, samples)).toEqual(eventsOf((checks) => checks, samples));
    }),
  );
});
