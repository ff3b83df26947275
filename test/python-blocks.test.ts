import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sample } from "../src/blocks/block.js";
import { bytesOf } from "../src/blocks/bytes.js";
import { readElements } from "../src/blocks/item-reader.js";
import { datasetPath, IDEX, lacksDatasets, lacksProgram } from "./support/needs.js";
import { BLOCKS, script, scripted } from "./support/scripts.js";
import { valuesOf } from "./support/stations.js";
import { chunksOf, dial, hex, seededRandom } from "./support/streams.js";

const DOUBLER = (factor: number) => script`
  from __main__ import *
  def scale(block):
      "Scales."
      Out.Value = block.Value * ${factor}
      Out.send()
  In.Decoders.append(Decoder.Decoder("Scale", scale, [Out]))`;

describe.skipIf(lacksProgram("python"))("blocks in Python", () => {
  it("reads and writes every shape of item exactly as the engine does", async () => {
    const shape = fc.record({
      bits: fc.oneof(fc.integer({ min: 1, max: 64 }), fc.constantFrom(8, 16, 32, 64)),
      skip: fc.constantFrom(0, 0, 3, 8),
      count: fc.constantFrom(0, 3),
      gap: fc.constantFrom(0, 0, 5, 8),
      order: fc.constantFrom("MOT", "INTEL"),
      type: fc.constantFrom("", "SIGNED", "FLOAT"),
    });
    const shapes = fc.sample(shape, { seed: 3, numRuns: 300 });
    const blk = shapes.map(({ bits, skip, count, gap, order, type }, index) => {
      const width = type === "FLOAT" ? (bits > 32 ? 64 : 32) : bits;
      return `B${index} ${order} { ${skip ? `,,, ${skip};` : ""} X${count ? `[${count}] ${gap}` : ""} ,,, ${width} ${type}; }`;
    });
    const { station, python, send } = await scripted({ "p.blk": blk.join("\n") });
    const random = seededRandom(5);
    const blocks = shapes.map((_, index) => station.catalog.require(`B${index}`));
    const values = () =>
      blocks.map(({ latest, definition }) => readElements(definition.items[0], latest as Sample).map(String));
    for (const { name, definition } of blocks)
      send(
        name,
        Uint8Array.from({ length: definition.size }, () => random() * 256),
      );
    const original = values();
    const printed = await python(script`
      for index in range(${blocks.length}):
          block = GseosBlocks.Blocks["B%d" % index].Block
          seen = block.X[:] if hasattr(block.X, "__len__") else (block.X,)
          print(*seen)
          block.X = seen if len(seen) > 1 else seen[0]
          block.send()`);
    const asEngine = (text: string) => (/^-?\d+$/.test(text) ? text : String(Number(text.replace("inf", "Infinity"))));
    expect(printed.split("\n").map((line) => line.split(" ").map(asEngine))).toEqual(original);
    expect(blocks.every(({ count }) => count === 2)).toBe(true);
    expect(values()).toEqual(original);
  });

  it("masks writes, hides them until send, and then starts from zeros unless told to copy", async () => {
    const { python } = await scripted();
    expect(await python("In.Value = -2; In.Data[:] = 7; In.Data[1:4] = 'ab'; print(In.Value)")).toBe("0");
    expect(await python("In.send(1); print(In.Value, In.Data[:], len(In.Data), In.Data[-1])")).toBe(
      "65534 (7, 97, 98, 7, 7, 7) 6 7",
    );
    expect(await python("In.Data[0:2] = [256 + 1, -1]; In.send(); print(In.Value, '%02x %02x' % In.Data[0:2])")).toBe(
      "65534 01 ff",
    );
    expect(await python("In.SendBlock(); print(In.Value, In.__dict__['Data'][0])")).toBe("0 0");
  });

  it("answers mistakes in the script's own terms", async () => {
    const { python } = await scripted();
    expect(await python("In.value = 1")).toBe("AttributeError: block In has no item value; did you mean Value?");
    expect(await python("In.Data[6]")).toBe("IndexError: In.Data has elements 0 to 5, not 6");
    expect(await python("In.Data[0:2] = (1, 2, 3)")).toMatch(/3 values do not fit into 2 elements/);
    expect(await python("gseos.messagebox('')")).toMatch(/did you mean MessageBox/);
    expect(await python("Decoder.Decoder('D', print, ['Out'])")).toMatch(/^DecoderError/);
    expect(await python("In.Monitors.append(print)")).toMatch(/^TypeError/);
  });

  it("gives the same decoder output whatever the batch size", async () => {
    const decoders = script`
      from __main__ import *
      total = 0
      def first(block):
          Out.Value = block.Value + Other.Value + total
          Out.Data[0:6] = block.Data[:]
          Out.send()
      def second(bins):
          global total
          total = (total + sum(bins.Counts[:])) % 1000
          Sum.Value = total
          Sum.send()
      In.Decoders.append(Decoder.Decoder("First", first, [Out]))
      Histogram.Histogram1D("Bins", "Out.Data", "Bins.Counts", 0, 4)
      Bins.Decoders.append(Decoder.Decoder("Second", second, [Sum]))`;
    const outputs = [];
    for (const batchSize of [1, 7, 600]) {
      const blk = `${BLOCKS} Bins { Counts[4] ,,, 16; } Sum { Value ,,, 16; }`;
      const { station, collect } = await scripted({ "p.blk": blk, "d.py": decoders });
      const derived = collect("Out", "Bins", "Sum");
      const random = seededRandom(1);
      const stream = Array.from({ length: 600 }, (_, index) => {
        const bytes = Uint8Array.from({ length: 8 }, () => random() * 8);
        return Sample.of(station.catalog.require(random() < 0.5 ? "In" : "Other"), bytes, 1000 + index, {
          name: "Test",
        });
      });
      for (let start = 0; start < stream.length; start += batchSize)
        station.manager.publish(stream.slice(start, start + batchSize));
      await station.manager.whenIdle();
      expect(derived).toHaveLength(3 * stream.filter(({ block }) => block.name === "In").length);
      expect(derived[0].time).toBe(stream.find(({ block }) => block.name === "In")?.time);
      outputs.push(derived.map((sample) => `${sample.block.name} ${sample.time} ${hex(bytesOf(sample))}`));
    }
    expect(outputs[1]).toEqual(outputs[0]);
    expect(outputs[2]).toEqual(outputs[0]);
  });

  it("replaces a module's hooks when it is loaded again, and keeps them when the new version is broken", async () => {
    const { station, folder, collect, send, call } = await scripted({ "d.py": DOUBLER(2) });
    const outputs = collect("Out");
    for (const version of [DOUBLER(3), "def (", `${DOUBLER(4)}1 / 0\n`]) {
      writeFileSync(join(folder, "d.py"), version);
      const { loaded } = await station.files.open(join(folder, "d.py"), "open", { name: "Test" });
      expect(loaded).toBe(version === DOUBLER(3));
      send("In", { Value: 10 });
      await station.manager.whenIdle();
    }
    expect(outputs.map((sample) => valuesOf(sample).Value)).toEqual([30, 30, 30]);
    expect((await call("GET /api/python")).body.hooks).toMatchObject([
      { name: "Scale", doc: "Scales.", count: 3, outputs: ["Out"] },
    ]);
  });

  it("disables a hook that raises and shows where, but only skips a block that is too short", async () => {
    const { send, python, sawMessage, consoleText } = await scripted({
      "m.py": script`
        from __main__ import *
        def check(block):
            return 1 // block.Value
        watch = Monitor.Monitor("Check", check)
        In.Monitors.append(watch)`,
    });
    send("In", new Uint8Array(1));
    await sawMessage(/Check did not finish a block, and stays enabled: m.py:3: .*ends before Value/);
    send("In", { Value: 0 });
    send("In", { Value: 1 });
    await sawMessage(/Monitor Check is disabled: m.py:3: ZeroDivisionError/);
    expect(consoleText()).toContain("return 1 // block.Value");
    expect(consoleText()).not.toContain("umbilical_host/");
    expect(await python("print(m.watch.bEnable, m.watch.dwCnt)")).toBe("False 2");
  });

  it("stops a decoder whose output leads back to its input", async () => {
    const { python, sawMessage } = await scripted();
    await python("In.Decoders.append(Decoder.Decoder('Ring', lambda b: (In.send(), In.send()), [In])); In.send()");
    await sawMessage(/Ring is disabled: RecursionError: its output leads back/);
  });

  it("delivers a data source's blocks only while it is the active source", async () => {
    const { station, python } = await scripted();
    await python("In.send(0, 1); GseosBDM.EnableDataSource('Sim', 1); In.send(0, 1)");
    expect([station.manager.sources.active, station.catalog.require("In").count]).toEqual(["Sim", 1]);
    await python("GseosNet.Enable(); In.send(0, 1)");
    expect(station.catalog.require("In").count).toBe(1);
  });

  it("counts histograms with clipping, an event count, saturation and autoscaling", async () => {
    const blk = "Ev { N ,,, 8; X[4] ,,, 8; Y[4] ,,, 8; } H { Divisor ,,, 8; Range ,,, 8; Bins[6] ,,, 8; }";
    const { station, python, send, sawMessage } = await scripted({ "p.blk": blk });
    const histogram = () => valuesOf(station.catalog.require("H").latest as Sample);
    await python("h = Histogram.Histogram1D('H', 'Ev.X', 'H.Bins', 6, 12, 4, 'Ev.N')");
    for (let round = 0; round < 3; round++) send("Ev", { N: 3, X: [7, 7, 12, 8] });
    expect(histogram()).toEqual({ Divisor: 1, Range: 4, Bins: [0, 4, 0, 0, 0, 0] });
    await python("h.bAutoscale = 1");
    send("Ev", { N: 4, X: [6, 6, 7, 5] });
    expect(histogram()).toEqual({ Divisor: 2, Range: 4, Bins: [1, 2, 0, 0, 0, 0] });
    expect(
      await python(
        "print(h.dwCnt, h.dwRange); h.Delete(); h = Histogram.Histogram2D('G', 'Ev.X', 'Ev.Y', 'H.Bins', 0, 3, 0, 2)",
      ),
    ).toBe("4 4");
    await sawMessage(/read as Left, Right, Top, Bottom/);
    send("Ev", { X: [0, 2, 2, 3], Y: [0, 1, 1, 0] });
    expect(histogram().Bins).toEqual([1, 0, 0, 0, 0, 2]);
    expect(await python("Histogram.Histogram1D('L', 'Ev.X', 'H.Bins', 0, 7)")).toMatch(/7 bins, but H.Bins has only 6/);
  });

  it("keeps a bin times the divisor at the true count", async () => {
    const blk = "Ev { X[4] ,,, 8; } H { Divisor ,,, 16; Bins[2] ,,, 8; }";
    const { station, python, send } = await scripted({ "p.blk": blk });
    await python("Histogram.Histogram1D('H', 'Ev.X', 'H.Bins', 0, 2, 100).bAutoscale = 1");
    for (let round = 0; round < 800; round++) send("Ev", { X: [0, 0, 0, 1] });
    expect(valuesOf(station.catalog.require("H").latest as Sample)).toEqual({
      Divisor: 32,
      Bins: [2400 / 32, 800 / 32],
    });
  });

  it.skipIf(lacksDatasets())("rebuilds the IDEX waveforms from their packets", async () => {
    const { station, python } = await scripted(
      {
        "p.blk": "Science { Length ,4,7, 16; Type ,16,7, 8; Words[1009] ,44,7, 32; }",
        "idex.py": script`
          from __main__ import *
          events = []
          def gather(packet):
              if packet.Type == 1:
                  events.append([])
              elif packet.Type == 2:
                  for word in packet.Words[:(packet.Length - 41) // 4]:
                      events[-1] += [word >> 20 & 1023, word >> 10 & 1023, word & 1023]
          Science.Decoders.append(Decoder.Decoder("Waveform", gather, []))`,
      },
      "[System]\nNet=Enable\n[Net]\nL=Server\n[L]\nPort=0\nFraming=CCSDS\n[Routes]\n1424=Science Variable\n",
    );
    const socket = await dial(station.links[0].status.address);
    for (const chunk of chunksOf(readFileSync(datasetPath(...IDEX)), [1500, 77])) socket.write(chunk);
    await expect.poll(() => station.catalog.require("Science").count).toBe(247);
    const expected = readFileSync(datasetPath(IDEX[0], "impact_14_tof_high_data.txt"), "utf8").trim().split(/\s+/);
    expect(expected).toHaveLength(8189);
    expect(await python("len(idex.events)")).toBe("19");
    const samples = [];
    for (let start = 0; start < 8189; start += 2000)
      samples.push(await python(`print(*idex.events[13][:-4][${start}:${start + 2000}])`));
    expect(samples.join(" ").split(" ")).toEqual(expected);
  });
});
