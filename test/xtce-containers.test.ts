import { describe, expect, it } from "vitest";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { script, scripted } from "./support/scripts.js";
import { stationWith, valuesOf } from "./support/stations.js";
import { dial, spacePacket } from "./support/streams.js";
import {
  base,
  comparison,
  container,
  dimensions,
  dynamic,
  entry,
  fixed,
  HEADER,
  integer,
  loaded,
  tag,
  xtce,
} from "./support/xtce.js";

const PLAIN = { A: "u8", B: "u8", C: "u8", W: "u16" };
const at = (from: string, bits: string) => tag("LocationInContainerInBits", `referenceLocation="${from}"`, bits);
const repeat = (count: string, more = "") => tag("RepeatEntry", "", tag("Count", "", count), more);
const part = (name: string, ...inner: string[]) => tag("ContainerRefEntry", `containerRef="${name}"`, ...inner);
const only = (...match: string[]) => tag("IncludeCondition", "", ...match);
const aggregate = (name: string, members: Record<string, string>) =>
  tag(
    "AggregateParameterType",
    `name="${name}"`,
    tag("MemberList", "", ...Object.entries(members).map(([own, type]) => `<Member name="${own}" typeRef="${type}"/>`)),
  );
const withEntries = (entries: string[], types: string[] = [], parameters = {}) =>
  loaded({
    "a.xml": xtce({
      types,
      parameters: { ...PLAIN, ...parameters },
      containers: [container("P", entries), container("Pair", ["B", "W"])],
    }),
  });

describe("entries", () => {
  it.each([
    [
      "places from the start and from the last entry",
      [
        entry("C", at("containerStart", fixed(24))),
        entry("A", at("containerStart", fixed(0))),
        entry("B", at("previousEntry", fixed(8))),
      ],
      "01020304",
      { C: 4, A: 1, B: 3 },
    ],
    [
      "a place from the end",
      ["A", entry("W", at("containerEnd", fixed(8))), "C"],
      "01 ffffff 0102 03",
      { A: 1, W: 258, C: 3 },
    ],
    [
      "a place that the packet tells",
      ["A", entry("B", at("containerStart", dynamic("A", 8))), "C"],
      "03ffff0405",
      { A: 3, B: 4, C: 5 },
    ],
    ["another container, twice", [part("Pair"), part("Pair")], "010002030004", { B: 1, W: 2, B_2: 3, W_2: 4 }],
    [
      "a repeat with a gap",
      [entry("A", repeat(fixed(2), tag("Offset", "", fixed(8)))), "C"],
      "01ff0203",
      { A: [1, 2], C: 3 },
    ],
    [
      "a told number of containers",
      ["A", part("Pair", repeat(dynamic("A"))), "C"],
      "02 010002 030004 05",
      { A: 2, B: [1, 3], W: [2, 4], C: 5 },
    ],
    ["none of them", ["A", part("Pair", repeat(dynamic("A"))), "C"], "00 05", { A: 0, B: [], W: [], C: 5 }],
    [
      "a container that is present",
      ["A", part("Pair", only(comparison("A", 1))), "C"],
      "01 020003 04",
      { A: 1, B: 2, W: 3, C: 4 },
    ],
    [
      "one that is absent",
      ["A", part("Pair", only(comparison("A", 1))), "C"],
      "00 04",
      { A: 0, B: undefined, W: undefined, C: 4 },
    ],
    [
      "a size that lies after another",
      ["A", entry("C", repeat(dynamic("A"))), "B", entry("W", repeat(dynamic("B")))],
      "01 09 02 00030004",
      { A: 1, C: [9], B: 2, W: [3, 4] },
    ],
  ])("follows %s", async (_, entries, hex, values) => {
    const { raw, faults } = await withEntries(entries);
    expect(faults.filter((fault) => !fault.includes("is in no block"))).toEqual([]);
    expect(raw("P", hex)).toEqual(values);
  });

  it("spreads aggregates into items, and writes out an array of those that vary", async () => {
    const types = [
      tag("ArrayParameterType", 'name="Run" arrayTypeRef="u8"', dimensions(dynamic("n", 1, -1))),
      aggregate("Counted", { n: "u8", v: "Run" }),
      tag("ArrayParameterType", 'name="Two" arrayTypeRef="Counted"', dimensions(fixed(1))),
    ];
    const { raw } = await withEntries(["X", "C"], types, { X: "Two" });
    expect(raw("P", "01 07 02 0809 2a")).toEqual({ X_n_0: 1, X_v_0: [7], X_n_1: 2, X_v_1: [8, 9], C: 42 });
  });

  it("takes an array's size from its entry, as XTCE 1.1 gives it", async () => {
    const type = tag("ArrayParameterType", 'name="T" arrayTypeRef="u8" numberOfDimensions="1"');
    const { raw } = await withEntries(
      [tag("ArrayParameterRefEntry", 'parameterRef="X"', dimensions(fixed(2)))],
      [type],
      { X: "T" },
    );
    expect(raw("P", "010203")).toEqual({ X: [1, 2, 3] });
  });

  it("takes an array's size as drafts of XTCE 1.2 give it", async () => {
    const type = tag(
      "ArrayParameterType",
      'name="T" arrayTypeRef="u8"',
      tag("DimensionList", "", tag("Size", "", fixed(2))),
    );
    expect((await withEntries(["X", "C"], [type], { X: "T" })).raw("P", "010203")).toEqual({ X: [1, 2], C: 3 });
  });

  it("puts a derived container's entries ahead of its base's trailer", async () => {
    const containers = [
      container("Frame", ["A", entry("W", at("containerEnd", fixed(0)))]),
      container("P", ["B", "C"], base("Frame")),
    ];
    const { raw, faults } = await loaded({ "a.xml": xtce({ parameters: PLAIN, containers }) });
    expect([raw("P", "010203 0004"), faults]).toEqual([{ A: 1, B: 2, C: 3, W: 4 }, []]);
  });

  it("decides a condition on a constant once", async () => {
    const entries = [entry("A", only(comparison("K", 1))), entry("B", only(comparison("K", 2)))];
    const text = xtce({ parameters: { A: "u8", B: "u8" }, containers: [container("P", entries)] }).replace(
      "</ParameterSet>",
      '<Parameter name="K" parameterTypeRef="u8" initialValue="2"><ParameterProperties dataSource="constant"/></Parameter>$&',
    );
    const { raw, item } = await loaded({ "a.xml": text });
    expect([raw("P", "07"), item("P.B").presentIf]).toEqual([{ B: 7 }, undefined]);
  });

  it("ends a block ahead of an entry whose size it cannot know, and says where", async () => {
    const { raw, faults } = await withEntries(["A", "<IndirectParameterRefEntry/>", "C"]);
    expect(raw("P", "010203")).toEqual({ A: 1 });
    expect(faults[0]).toBe(
      "4 warning: IndirectParameterRefEntry is not supported, so the block ends ahead of this entry",
    );
  });

  it("makes names legal and keeps them apart", async () => {
    const { raw } = await withEntries(["bus-volts", "bus volts", "5V", "Tür"], [], {
      "bus-volts": "u8",
      "bus volts": "u8",
      "5V": "u8",
      Tür: "u8",
    });
    expect(Object.keys(raw("P", ""))).toEqual(["bus_volts", "bus_volts_2", "_5V", "Tur"]);
  });
});

const MISSION = xtce({
  types: [
    tag(
      "EnumeratedParameterType",
      'name="Mode"',
      '<IntegerDataEncoding/><EnumerationList><Enumeration value="7" label="Science"/></EnumerationList>',
    ),
  ],
  parameters: { ...HEADER, ...PLAIN, Mode: "Mode" },
  containers: [
    container("Header", Object.keys(HEADER)),
    container("Family", ["Mode"], base("Header", comparison("Apid", "0x10"))),
    container("Science", ["A", entry("B", repeat(dynamic("A"))), "C"], base("Family", comparison("Mode", "Science"))),
    container(
      "Either",
      ["W"],
      base(
        "Family",
        tag(
          "BooleanExpression",
          "",
          tag(
            "ORedConditions",
            "",
            ...[
              ["&lt;", 2],
              ["==", 9],
            ].map(([operator, value]) =>
              tag(
                "Condition",
                "",
                `<ParameterInstanceRef parameterRef="Mode" useCalibratedValue="false"/><ComparisonOperator>${operator}</ComparisonOperator><Value>${value}</Value>`,
              ),
            ),
          ),
        ),
      ),
    ),
    container("Hidden", ["A"], base("Header", comparison("Apid", 17)), 'abstract="true"'),
  ],
});
const STREAM = Buffer.concat([
  spacePacket(16, 0, [7, 2, 5, 6, 42]),
  spacePacket(17, 0, [1]),
  spacePacket(16, 1, [9, 1, 2]),
  spacePacket(16, 2, [3, 0, 0, 0]),
  spacePacket(16, 3, [7, 0, 43]),
  spacePacket(18, 0, [1]),
]);

describe("routing", () => {
  it("gives each packet on a link to its narrowest container, with nothing in the ini but the file", async () => {
    const { station, collect, problems } = await stationWith({
      "gseos.ini": "[Config]\nLoad=m.xml\n[System]\nNet=Enable\n[Net]\nIn=Server\n[In]\nPort=0\nFraming=CCSDS",
      "m.xml": MISSION,
    });
    const samples = collect("Header", "Family", "Science", "Either", "Hidden", "UnroutedPacket");
    const link = station.link("In");
    (await dial(link.status.address)).end(STREAM);
    await expect
      .poll(() => samples.map(({ block }) => block.name).join(" "))
      .toBe("Science UnroutedPacket Either Family Science UnroutedPacket");
    expect([valuesOf(samples[0]), valuesOf(samples[4])]).toMatchObject([
      { B: [5, 6], C: 42 },
      { B: [], C: 43 },
    ]);
    expect([link.counters, problems()]).toMatchObject([{ wrongLengths: 0, sequenceGaps: 0, unknownApids: 2 }, []]);
  });

  it("decodes all the packets that meet a container's criteria, and reports one whose sizes do not add up", async () => {
    const cwd = folderWith({ "m.xml": MISSION, raw: Buffer.concat([STREAM, spacePacket(16, 4, [7, 3, 1])]) });
    const decode = (block: string, items: string) =>
      umbilical(["decode", "raw", "--load", "m.xml", "--block", block, "--items", items], { cwd });
    const science = await decode("Science", "B,C");
    expect(science.stdout).toBe("B,C\n5 6,42\n,43\n1,\n");
    expect(science.stderr).toContain("APID 16: a packet has 9 bytes, but block Science has 12");
    expect(await decode("Family", "Mode")).toMatchObject({ stdout: "Mode\n7\n9\n3\n7\n7\n", stderr: "" });
  });

  it("decodes a block that varies from a recording, with nothing else at hand", async () => {
    const cwd = folderWith({ "m.xml": MISSION, raw: STREAM });
    await umbilical(["rec", "convert", "raw", "--load", "m.xml", "-o", "a.rec"], { cwd });
    const { stdout } = await umbilical(["decode", "a.rec", "--block", "Science", "--items", "B,C"], { cwd });
    expect(stdout).toBe("B,C\n5 6,42\n,43\n");
  });

  it("cuts a stream that is not of space packets by its containers", async () => {
    const containers = [
      container("Frame", ["A"], "", 'abstract="true"'),
      container("Short", ["B"], base("Frame", comparison("A", 1))),
      container("Long", ["C", entry("W", repeat(dynamic("C")))], base("Frame", comparison("A", 2))),
    ];
    const cwd = folderWith({
      "m.xml": xtce({ parameters: PLAIN, containers }),
      raw: Buffer.from("0105020200010002010602000909", "hex"),
    });
    const { stdout, stderr } = await umbilical(["decode", "raw", "--load", "m.xml", "--block", "Short"], { cwd });
    expect(stdout).toBe("A,B\n1,5\n1,6\n");
    expect(stderr).toContain("dropped 2 bytes: no block fits there");
  });

  it("routes nothing where only a comparison that it cannot make tells two containers apart", async () => {
    const child = (name: string, apid: number, channel: number) =>
      container(
        name,
        ["A"],
        base("Header", tag("ComparisonList", "", comparison("Apid", apid), comparison("Channel", channel))),
      );
    const containers = [
      container("Header", Object.keys(HEADER)),
      child("One", 1, 1),
      child("Two", 1, 2),
      child("Three", 3, 1),
    ];
    const { route, faults } = await loaded({
      "a.xml": xtce({ parameters: { ...HEADER, A: "u8", Channel: "u8" }, containers }),
    });
    expect([route("0001c000000000"), route("0003c000000000")]).toEqual([undefined, "Three"]);
    expect(faults).toContain("6 warning: the packets of Two cannot be told from those of One; neither gets any");
  });

  it("lets scripts read and write items that vary", async () => {
    const { python } = await scripted({
      "m.xml": MISSION,
      "s.py": script`
        from __main__ import *
        def fill(values):
            Science.A = len(values)
            Science.B = values
            Science.C = 42
            Science.send()
      `,
    });
    for (const values of ["(5, 6, 7)", "()"]) {
      await python(`s.fill(${values})`);
      expect(await python("print(Science.B[:], len(Science.B) == Science.A, Science.C)")).toBe(`${values} True 42`);
    }
  });
});

describe("space systems", () => {
  const shared = xtce({ name: "Common", parameters: { A: "u8" }, containers: [container("Head", ["A"])] });
  const unit = (name: string, head: string, id: number) =>
    xtce({
      name,
      parameters: { V: "u8" },
      containers: [container("HK", ["V"], base(`${head}/Head`, comparison(`${head}/A`, id)))],
    });

  it("follows paths within a file and into an earlier one, and sets equal names apart by their systems", async () => {
    const { route, faults } = await loaded({
      "common.xml": shared,
      "craft.xml": xtce({ more: unit("Eps", "/Common", 1) + unit("Obc", "../../Common", 2) }),
    });
    expect([route("0100"), route("0200"), faults]).toEqual(["Eps_HK", "Obc_HK", []]);
  });

  it("reads any namespace prefix", async () => {
    const prefixed = shared
      .replace(/<(\/?)/g, "<$1x:")
      .replace('name="Common"', '$& xmlns:x="http://www.omg.org/space/xtce"');
    expect((await loaded({ "a.xtce": prefixed })).raw("Head", "07")).toEqual({ A: 7 });
  });
});

describe("faults", () => {
  it("leaves out only the container with a fault, and decodes the others", async () => {
    const containers = [
      container("Typo", ["Voltz"]),
      container("Loop", [], base("Loop")),
      container("Nest", [part("Nest")]),
      container("Huge", [entry("Volts", repeat(fixed(2 ** 31)))]),
      container("Good", ["Volts"]),
    ];
    const cwd = folderWith({ "a.xml": xtce({ parameters: { Volts: "u8" }, containers }), raw: "\x07" });
    const { stderr, status } = await umbilical(["check", "a.xml"], { cwd });
    expect([status, stderr.replace(/^a.xml:(\d):\d+: error:/gm, "$1").split("\n")]).toEqual([
      1,
      [
        '4 there is no parameter "Voltz"; did you mean Volts? Typo is left out',
        "5 Loop inherits from itself, so Loop is left out",
        "6 Nest holds itself, so Nest is left out",
        "7 this entry lies past the limit of 64 MB, so Huge is left out",
        "4 errors, 0 warnings",
        "",
      ],
    ]);
    expect((await umbilical(["decode", "raw", "--load", "a.xml", "--block", "Good"], { cwd })).stdout).toBe(
      "Volts\n7\n",
    );
  });

  it("refuses containers that multiply each other", async () => {
    const levels = Array.from({ length: 40 }, (_, level) =>
      container(`L${level + 1}`, [part(`L${level}`), part(`L${level}`)]),
    );
    const { faults } = await loaded({ "a.xml": xtce({ containers: [...levels.reverse(), container("L0", [])] }) });
    expect(faults[0]).toMatch(/error: .* entries/);
  });

  it("names every element that it passes by, with its lines", async () => {
    const types = [integer("T", 8, "", "", "<ValidRange/>"), integer("U", 8, "", "", "<ValidRange/>")];
    const { faults } = await loaded({
      "a.xml": xtce({
        types,
        parameters: { X: "T", Y: "U", Idle: "u8" },
        containers: [container("P", ["X", "Y"])],
        more: "<ServiceSet><Service/></ServiceSet>",
      }),
    });
    expect(faults).toEqual([
      "2 warning: ValidRange is not supported, and is ignored (likewise at line 3)",
      "4 warning: Idle is in no block of this file, so it is no item",
      "6 warning: ServiceSet is not supported, and is ignored",
    ]);
  });

  it("says what a file is not", async () => {
    expect((await loaded({ "a.xml": "<html/>", "b.xml": "<SpaceSystem>\n<a></b>" })).faults).toEqual([
      "1 error: this is not XTCE, which starts with SpaceSystem, not html",
      expect.stringMatching(/^2 error: this is not well-formed XML/),
    ]);
  });
});
