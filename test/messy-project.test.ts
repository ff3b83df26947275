import { expect, it } from "vitest";
import { bytesOf } from "../src/blocks/bytes.js";
import { openPage } from "./support/browser.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { script, scripted } from "./support/scripts.js";
import { servedStation } from "./support/stations.js";

const MESSY = {
  "gseos.ini": script`
    [Config]
    BlkFiles = System\system.blk broken.blk TLM\Good.blk
    Load = Vendor.dll gone.qlf units.qlf needy.py typo.py Decode.PY torn.cpd sound.cpd
    Load = bench.dt
    [PyStartup]
    Import = VendorTools
    [STOL]
    Path = procedures
  `,
  "Vendor.dll": "MZ\0",
  "broken.blk": "Lost { a,,,8 \nAlso { b,,,99; }",
  "tlm/good.blk": "In { Value,,,16 } Out { Value,,,16 }",
  "units.qlf": 'EU(Raw="Out.Value") := Raw / 2\nBad(a) := a +',
  "needy.py": '"""\nimport nothing\n"""\nimport os, helper\ntry:\n    import optional\nexcept ImportError:\n    pass',
  "helper.py": "import win32api",
  "typo.py": "def f(:",
  "decode.py": script`
    from __main__ import *
    import thread
    print "Python 2"
    def double(block):
        Out.Value = 2 * block.Value
        Out.send()
    In.Decoders.append(Decoder.Decoder("Double", double, [Out]))
  `,
  "torn.cpd": "<GSEOS><Cmd",
  "sound.cpd": '<GSEOS><Cmd Mnemonic="NOOP" Opcode="1"/></GSEOS>',
  "bench.dt":
    '<GSEOSDesktop><MainWindow><Page Name="P"><Window Type="QLook" FileName="gone.gscr"/><Window Type="QLook" FileName="old.gscr"/></Page></MainWindow></GSEOSDesktop>',
  "old.gscr":
    '<GSEOSScreen><SCREEN>\n<BDMNUMBER Rect="0,0,9,9"><BDMDSINGLE><DATAITEM Item="Out.Valu"/></BDMDSINGLE></BDMNUMBER></SCREEN></GSEOSScreen>',
};

const FILE_FAULTS = [
  /gseos.ini:3:\d+.*Vendor.dll cannot be loaded: replace an extension DLL by a Python extension/s,
  /gseos.ini:3:\d+.*cannot read \S*gone.qlf/s,
  /gseos.ini:6:\d+.*install VendorTools for the Python that runs the scripts, or put it in the project/s,
  /gseos.ini:7:\d+.*section \[STOL\] is not used/s,
  /broken.blk:2:/,
  /units.qlf:2:/,
  /typo.py:1:/,
  /torn.cpd:1:\d+.*not well-formed XML/s,
  /helper.py:1.*win32api exists only on Windows/s,
  /bench.dt:1:1.*cannot read \S*gone.gscr/s,
  /old.gscr:2:1.*did you mean Value\?/s,
];
const unlisted = (lines: string[]) => FILE_FAULTS.filter((fault) => !lines.some((line) => fault.test(line)));

it("lists all that will not load in check, running nothing", async () => {
  const { status, stdout, stderr } = await umbilical(["check", "."], { cwd: folderWith(MESSY) });
  expect([status, stdout, unlisted(stderr.split("\n"))]).toEqual([1, "", []]);
  expect(stderr).not.toMatch(/module (os|helper|nothing|optional|thread|__main__)\b/);
});

it.skipIf(lacksProgram("chromium"))(
  "starts with all the rest working, and lists the same in the Problems panel",
  async () => {
    const { send, call, urls, station } = await servedStation(MESSY);
    send("In", { Value: 21 });
    await expect.poll(async () => (await call("GET /api/items/Out.Value")).body).toMatchObject({ raw: 42, value: 21 });
    expect(station.project.definitions.dictionary.get("NOOP")).toBeDefined();

    await call("POST /api/desktop", { change: { action: "open", kind: "problems" } });
    await call("POST /api/desktop", { change: { action: "sizeDock", side: "bottom", size: 600 } });
    const rows = (await openPage(urls.operator)).getByRole("grid", { name: "Problems" }).getByRole("row");
    await expect.poll(async () => unlisted(await rows.allInnerTexts())).toEqual([]);
  },
);

it("leaves a .csv or .xml file to the script that has registered its extension", async () => {
  const { python } = await scripted({
    "tables.py": script`
      import Gseos
      seen = []
      Gseos.FileMenu(lambda file, mode: seen.append(file), "Gains", "*.csv", Gseos.REG_FILEOPEN)
    `,
    "gains.csv": "1,2,3",
  });
  expect(await python("print(len(tables.seen))")).toBe("1");
});

it("orders the kinds of file that scripts add by their priority", async () => {
  const { python, station } = await scripted({
    "kinds.py": script`
      import Gseos
      seen = []
      def add(label, pattern, *priority):
          Gseos.FileMenu(lambda file, mode: seen.append(label), label, pattern, Gseos.REG_FILEOPEN, *priority)
      add("Plain", "*.img;*.qlf")
      add("Any", "*.*", 200)
      add("Late", "*.img", 100)
      add("Early", "*.img;*.tr", 0)
    `,
    "a.img": "",
    "a.raw": "",
    "a.qlf": "Half(a) := a / 2",
    "a.tr": 'Power { 1, "On"; }',
  });
  expect(station.files.scriptTypes.map(({ label }) => label)).toEqual(["Early", "Late", "Any", "Plain"]);
  await python("kinds.seen.clear()");
  for (const file of ["a.img", "a.raw", "a.qlf", "a.tr"]) await python(`GseosSys.FileOpen("${file}")`);
  expect(await python("print(*kinds.seen)")).toBe("Early Any Early");
});

it("gives scripts the names of GSEOS 6 and later beside those of 5.2", async () => {
  const { python, send, collect, sawMessage, station } = await scripted({
    "p.blk": `
      In { Value,,,16 } Out { Value,,,16 }
      CmdString INTEL { Len,,,32; Command[4096],,,8 }
      BinCmd INTEL { Len,,,32; Channel,,,32; CmdData[4096],,,8 }
      Message INTEL { Type,,,32; EventID,,,32; Source[32],,,8; Text[1024],,,8 }`,
    "a.qlf": "Half(a) := a / 2",
    "a.tr": 'Power { 1, "On"; }',
    "a.cpd":
      '<GSEOS><Cmd Mnemonic="SET" Opcode="7" NumBits="8" Channel="300" Description="Sets it"><Arg Keyword="Level" NumBits="8" DataRangeHigh="9"/></Cmd></GSEOS>',
    "later.py": script`
      import Gseos, GseosBlocks, GseosDecoder, GseosMonitor, GseosSequencer
      from GseosConversion import *
      In, Out = GseosBlocks.Blocks["In"], GseosBlocks.Blocks["Out"]
      seen = []
      def decode(block):
          Out.Value = Half(block.Value) + signed8(255)
          Out.SendBlock()
      def wait(sequencer):
          try:
              sequencer.Wait([Out], dwTimeout=0.01)
          except GseosSequencer.TSeqTimeoutError:
              Gseos.Message("Nothing came", Gseos.MSG_ERROR, "Later")
      In.Decoders.append(GseosDecoder.TDecoder("Halve", decode, [Out]))
      Out.Monitors.append(GseosMonitor.TMonitor("See", lambda block: seen.append(block.Value)))
    `,
  });
  const sent = collect("CmdString", "BinCmd", "Message");
  await python("waiter = GseosSequencer.TSequencer('Wait', later.wait)");
  await sawMessage(/Nothing came/);
  send("In", { Value: 10 });
  await expect.poll(() => python("print(later.seen, Gseos.LookupStatusText('Power', 1))")).toBe("[4] On");
  expect(await python("print(GseosDecoder.TDecoder is Decoder.Decoder, GseosCmd.GetCmdDoc('SET'))")).toMatch(
    /^True .*Sets it/s,
  );
  expect(await python("GseosCmd.ExecCmd('SET(10)')")).toContain("Level must be at most 9");
  expect(await python("GseosCmd.EnableRangeCheck(False); print(GseosCmd.IsRangeCheckEnabled())")).toBe("False");
  await python("GseosCmd.ExecCmd('SET(10)')");
  await station.manager.whenIdle();
  expect(
    await python("print(BinCmd.Channel, BinCmd.CmdData[:BinCmd.Len], bytes(CmdString.Command[:CmdString.Len]))"),
  ).toBe("300 (7, 10) b'SET(10)'");
  const texts = sent
    .filter(({ block }) => block.name === "Message")
    .map((sample) => Buffer.from(bytesOf(sample)).toString());
  expect(texts).toContainEqual(expect.stringMatching(/Later\0+Nothing came/));
});
