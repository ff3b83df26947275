import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { faultsOf } from "../../test/support/blocks.js";
import { folderWith } from "../../test/support/folders.js";
import { Diagnostics } from "../files/diagnostics.js";
import { chooseLaunch } from "./choose-config.js";
import { Configuration, type Launch } from "./configuration.js";
import { readProjectSettings } from "./project-settings.js";
import { takeSwitches } from "./switches.js";

function open(files: Record<string, string | Uint8Array>, launch: Launch = {}) {
  const folder = folderWith(files);
  const configuration = new Configuration({ workingDirectory: folder, ...launch }, new Diagnostics());
  return {
    folder,
    configuration,
    words: (section: string, key: string) =>
      configuration
        .section(section)
        .words(key)
        .map(({ text }) => text),
    faults: () => faultsOf(configuration.diagnostics),
    read: (name: string) => readFileSync(join(folder, name), "latin1"),
  };
}

describe("values", () => {
  it("joins repeated keys and sections, in any letter case, without comments", () => {
    const { words } = open({ "GSEOS.INI": '[config] # a\nLoad = a "b c" ; no\n[X]\n[CONFIG]\n  LOAD=d#1 # no' });
    expect(words("Config", "Load")).toEqual(["a", "b c", "d#1"]);
  });

  it("reads sizes, switches and free text as projects write them", () => {
    const ini =
      "[Project]\nTitle = Run #2; cold ; note\n[Buffer]\nFixedBuffer = 1000MB\n[System]\nNet=Enabled\nStatusBar=disabled";
    expect(readProjectSettings(open({ "gseos.ini": ini }).configuration)).toMatchObject({
      title: "Run #2; cold",
      bufferBytes: 1000 * 2 ** 20,
      system: { networkEnabled: true, statusBar: false, configurable: true },
    });
    expect(readProjectSettings(open({ "gseos.ini": "[Buffer]\nFixedBuffer=10240" }).configuration).bufferBytes).toBe(
      10 * 2 ** 20,
    );
  });

  it("reports every bad line and value, and warns once of what it does not know", () => {
    const { configuration, faults } = open({
      "gseos.ini": "[System]\nNet = maybe\nnonsense\nToolbr=Top\nToolbr=Left\n[Buffer]\nFixedBuffer=lots\n[Bufer]\na=1",
    });
    readProjectSettings(configuration);
    configuration.reportUnknown();
    expect(faults()).toEqual([
      expect.stringMatching(/^3:1 error: expected \[Section\]/),
      '7:1 error: FixedBuffer must be a size in kB, or with a unit as in 64MB, not "lots"',
      '2:1 error: Net must be Yes or No, not "maybe"',
      "4:1 warning: Toolbr has no meaning in [System] and is ignored; did you mean ToolBar?",
      "8:1 warning: section [Bufer] is not used; did you mean Buffer?",
    ]);
  });
});

describe("__include__", () => {
  const common = "[A]\nx=1\nx=2\ny=3\n[B]\nz=4\n";

  it("merges a whole file, once however often it is named", () => {
    const { words } = open({
      "gseos.ini": "__include__ Sub\\C.ini\n[A]\nx=0\n__include__ sub/c.ini",
      "sub/c.ini": common,
    });
    expect([words("A", "x"), words("B", "z")]).toEqual([["1", "2", "0"], ["4"]]);
  });

  it("takes one section or one key at the top level", () => {
    const { words } = open({ "gseos.ini": "__include__ c.ini A y\n__include__ c.ini b", "c.ini": common });
    expect([words("A", "x"), words("A", "y"), words("B", "z")]).toEqual([[], ["3"], ["4"]]);
  });

  it("puts a section's or a key's entries where the line stands inside a section", () => {
    const { words } = open({
      "gseos.ini": "[M]\nx=0\n__include__ c.ini A x\nx=9\n__include__ c.ini B",
      "c.ini": common,
    });
    expect([words("M", "x"), words("M", "y"), words("M", "z"), words("A", "x")]).toEqual([
      ["0", "1", "2", "9"],
      [],
      ["4"],
      [],
    ]);
  });

  it("follows includes inside included files, and takes another section of the same file", () => {
    const files = {
      "gseos.ini": "[M]\n__include__ b.ini A\n[N]\n__include__ gseos.ini M",
      "b.ini": "__include__ c.ini",
      "c.ini": common,
    };
    const { words, faults } = open(files);
    expect([words("M", "y"), words("N", "y"), faults()]).toEqual([["3"], ["3"], []]);
  });

  it("reports a cycle, a missing file and a missing section", () => {
    const { faults } = open({
      "gseos.ini": "__include__ a.ini\n__include__ no.ini\n__include__ c.ini Q",
      "a.ini": "__include__ gseos.ini",
      "c.ini": "",
    });
    expect(faults()).toEqual([
      expect.stringMatching(/^1:1 error: .*gseos.ini ends up including itself/),
      expect.stringMatching(/^2:1 error: cannot read .*no.ini: no such file/),
      expect.stringMatching(/^3:1 error: .*c.ini has no section \[Q\]/),
    ]);
  });
});

describe("instances", () => {
  const ini = `[Instance]\nProject = One Project\nSpare.Project = One
[Project]\nName=plain\n[One]\nName=one\n[Instance8.Project]\nName=eight\n[MOC.Project]\nName=moc`;

  it.each([
    [undefined, "one"],
    [2, "plain"],
    [3, "plain"],
    [8, "eight"],
    ["moc", "moc"],
    ["Spare", "one"],
    ["Other", "plain"],
  ])("gives instance %s the project %s", (instance, name) => {
    expect(readProjectSettings(open({ "gseos.ini": ini }, { instance }).configuration).name).toBe(name);
  });

  it("reads GSEOS's switches", () => {
    expect(takeSwitches(["/I2", "--port", "/INI", "a.ini"])).toEqual({
      launch: { instance: 2, ini: "a.ini" },
      rest: ["--port"],
    });
    expect(takeSwitches(["/I", "Master"]).launch).toEqual({ instance: "Master" });
  });

  it("follows [ChooseConfig] from file to file, asking each question once", async () => {
    const folder = folderWith({
      "gseos.ini": "[ChooseConfig]\nOption=Camera\nCmdLine=/ini Cam\\gseos.ini\nOption=Plain\nCmdLine=/I2",
      "cam/gseos.ini": "[ChooseConfig]\nOption=Lab\nCmdLine=/I Lab\nOption=Desk\nCmdLine=/I Desk",
    });
    const asked: (readonly string[])[] = [];
    const launch = await chooseLaunch({ ini: folder }, async (labels) => asked.push(labels) - 1);
    expect(asked).toEqual([
      ["Camera", "Plain"],
      ["Lab", "Desk"],
    ]);
    expect(launch).toEqual({ ini: join(folder, "cam", "gseos.ini"), instance: "Desk", workingDirectory: folder });
  });
});

describe("the project's files", () => {
  it("start from the working directory when they are found from there", () => {
    const files = { "x/gseos.ini": "[Config]\nBlkFiles = system\\system.blk X\\a.blk x/A.BLK", "x/a.blk": "" };
    const { configuration, folder } = open(files, { ini: "x/gseos.ini" });
    expect(configuration.root).toBe(folder);
    expect(readProjectSettings(configuration).blockFiles).toHaveLength(1);
  });

  it("default to the block file named after the project", () => {
    const { configuration, folder } = open({ "x/gseos.ini": "[Project]\nName=Cam", "x/Cam.blk": "" }, { ini: "x" });
    expect(readProjectSettings(configuration).blockFiles[0].path).toBe(join(folder, "x", "Cam.blk"));
  });
});

describe("writing a setting back", () => {
  it("keeps comments, order, line ends and the encoding", () => {
    const { configuration, read } = open({
      "gseos.ini": iconv.encode("; 20 °C\r\n[R]\r\nprefix  =  A_ ; why\r\n\r\n[S]\r\nk=1", "latin1"),
    });
    configuration.write("r", "Prefix", ["B_"]);
    configuration.write("R", "Path", ["a;b"]);
    configuration.write("T", "New", ["1"]);
    expect(read("gseos.ini")).toBe(
      '; 20 °C\r\n[R]\r\nprefix  =  B_ ; why\r\nPath = "a;b"\r\n\r\n[S]\r\nk=1\r\n\r\n[T]\r\nNew = 1\r\n',
    );
    expect(configuration.section("R").text("Path")).toBe("a;b");
  });

  it("changes only the entries of a list that differ", () => {
    const { configuration, read } = open({ "gseos.ini": "[R]\nRecord=A\nRecord=B ; keep\nRecord=C\n" });
    configuration.write("R", "Record", ["B", "D"]);
    expect(read("gseos.ini")).toBe("[R]\nRecord=D\nRecord=B ; keep\n");
  });

  it("writes to an included section's own file, but never to that of a single included key", () => {
    const { configuration, read } = open({
      "gseos.ini": "[R]\n__include__ c.ini A\n[S]\n__include__ c.ini B z\n",
      "c.ini": "[A]\nx=1\n[B]\nz=1\n",
    });
    configuration.write("R", "x", ["2"]);
    configuration.write("S", "z", ["3"]);
    expect(read("c.ini")).toBe("[A]\nx=2\n[B]\nz=1\n");
    expect(configuration.section("S").text("z")).toBe("3");
  });

  it("writes to the running instance's section, and refuses a value that would add lines", () => {
    const { configuration, read } = open({ "gseos.ini": "[R]\nx=1\n[Lab.R]\nx=1\n" }, { instance: "Lab" });
    configuration.write("R", "x", ["2"]);
    expect(() => configuration.write("R", "x", ["a\n[PyStartup]"])).toThrow("single line");
    expect(read("gseos.ini")).toBe("[R]\nx=1\n[Lab.R]\nx=2\n");
  });
});
