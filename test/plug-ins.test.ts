import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scripted } from "./support/scripts.js";
import { valuesOf } from "./support/stations.js";
import { dial } from "./support/streams.js";

const scaler = (factor: number) => `
import type { PlugInStation } from "umbilical";
export default (station: PlugInStation): void => {
  station.addDecoder({ name: "Scale", inputs: ["In"], outputs: ["Out"],
    decode: (arrival, send) => send("Out", { Value: Number(arrival.value("Value")) * ${factor} }) });
};`;

it("runs a data source, a decoder and a monitor from TypeScript and JavaScript", async () => {
  const { collect, sawMessage } = await scripted({
    "scale.ts": scaler(2),
    "source.js": `module.exports = (station) => {
      station.addDataSource({ async run(send, stopped) {
        for (let Value = 1; !stopped.aborted; Value++) await send("In", { Value: Value % 1000 });
      } });
      station.addMonitor({ name: "Limit", inputs: ["Out"], check(arrival) {
        if (arrival.value("Value") > 10) throw new Error("saw " + arrival.value("Value"));
      } });
    };`,
  });
  await sawMessage(/Limit failed and is disabled: saw 12/);
  const later = collect("Out");
  await expect.poll(() => later.length).toBeGreaterThan(0);
});

it("replaces a plug-in, but not by one that does not compile", async () => {
  const { station, folder, send, collect } = await scripted({ "scale.ts": scaler(2) });
  const outputs = collect("Out");
  const reload = (text: string) => {
    writeFileSync(join(folder, "scale.ts"), text);
    return station.files.open(join(folder, "scale.ts"), "open", { name: "Test" });
  };
  await reload(scaler(3));
  await expect(reload("\nconst = 1;")).rejects.toMatchObject({ place: { line: 2 } });
  send("In", { Value: 1 });
  expect(outputs.map((sample) => valuesOf(sample).Value)).toEqual([3]);
});

it("gives a link a plug-in's framing, and does not start one whose framing is missing", async () => {
  const pairs = `export default (station) => station.addFraming("Pairs", ({ skip }) => ({
    wrap: (payload) => payload,
    open: (sink) => ({ end() {}, push: (chunk) => sink.frame(new DataView(chunk.buffer), chunk.byteOffset + Number(skip), 2) }),
  }));`;
  const links =
    "[Net]\nA=Server\nB=Server\n[A]\nPort=0\nFraming=pairs\nSkip=1\nDestination=Other\nExclusive=No\n[B]\nPort=0\nFraming=Triples\n";
  const { station, collect, messages } = await scripted({ "pairs.mjs": pairs }, links);
  const arrived = collect("Other");
  (await dial(station.links[0].status.address)).write(Buffer.from([9, 1, 2]));
  await expect.poll(() => arrived.map(valuesOf)).toEqual([{ Value: 258 }]);
  expect(messages()).toContain('B is not started: no plug-in has added the framing "Triples"');
});
