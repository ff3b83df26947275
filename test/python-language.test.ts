import { describe, expect, it } from "vitest";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { fixture, lacksProgram } from "./support/needs.js";
import { script, scripted } from "./support/scripts.js";

describe.skipIf(lacksProgram("python"))("Python 2 and 3", () => {
  it("prints what CPython 2.7 prints", async () => {
    const cwd = folderWith({ "old.py": fixture("language.py2") });
    expect(await umbilical(["exec", "old.py"], { cwd })).toEqual({
      status: 0,
      stderr: "",
      stdout: fixture("language.out"),
    });
  });

  // The answers are CPython 2.7's.
  it("keeps bytes in strings, and old classes, as Python 2 did", async () => {
    const source = script`
      import hashlib, struct, sys, threading, StringIO
      print struct.pack('>2sxHf', 'ab', round(99.6), 0.5).encode('hex'), hashlib.md5('\xff').hexdigest()[:8]
      frame = bytearray('\xeb\x90') + '\x85'
      print str(frame).encode('hex'), ('%s' % frame).encode('hex'), frame[:2] == '\xeb\x90', bytes(5)
      print len('\xa0a\x85'.strip()), len('a\x85b\x1cc'.splitlines()), '\xff\xdf'.upper().encode('hex')
      layout = '%02X %s'
      print layout % (10.0, 0.1 + 0.2), '%(n)x%%' % {'n': 3.0}, '{0}'.format(1 / 3.0), long('0xFFL', 16), int('010', 0)
      class Refused:
          def __init__(self, code): self.code = code
      try: raise Refused, 3
      except Refused, e: print e.code, sys.exc_type.__name__
      try: raise IOError(5, 'lost')
      except IOError, e: print e[1]
      class Poller(threading.Thread):
          def __init__(self):
              threading.Thread.__init__(self)
              self._stop = threading.Event()
          def run(self): self._stop.wait()
      poller = Poller(); poller.start(); poller._stop.set(); poller.join()
      class Memory:
          def __getslice__(self, first, end): return end - first
      dump = StringIO.StringIO('abcd'); dump.seek(-1, 2)
      print poller.isAlive(), Memory()[2:7], dump.read()`;
    const { stdout, stderr } = await umbilical(["exec", "t.py"], { cwd: folderWith({ "t.py": source }) });
    expect(stderr + stdout).toBe(script`
      61620000643f000000 00594fd4
      eb9085 eb9085 True 5
      3 1 ffdf
      0A 0.3 3% 0.333333333333 255 8
      3 Refused
      lost
      False 5 d`);
  });

  it("takes what old scripts give to GSEOS's functions", async () => {
    const { python, history } = await scripted();
    expect(await python("cmd.send(100, 3.0, -1); Gseos.Log('a', 'b', Gseos.RED, (1, 2)); print MB_YESNO")).toBe("4");
    expect(await python("cmd.send(100, 3.5)")).toBe("ValueError: 3.5 is not a whole number");
    expect(history().map(({ bytes }) => bytes)).toEqual(["03ff"]);
  });

  it.each([
    ["x = 7 / 2", "", "3.5"],
    ["x = 7 / 2", "[Python]\nDialect = 2", "3"],
    ["x = 7 / 2\nif 0: print 'old'", "", "3"],
    ["x = 7 / 2 + len(xrange(0))", "", "3"],
    ["from __future__ import division\nx = 7 / 2\nif 0: print 'old'", "", "3.5"],
    ["try: unicode\nexcept NameError: pass\nx = 7 / 2", "", "3.5"],
    ["x: float = 7 / 2", "[Python]\nDialect = 2", "3.5"],
  ])("reads %j with %j as %s", async (source, ini, expected) => {
    const { python } = await scripted({ "m.py": source }, ini);
    expect(await python("m.x")).toBe(expected);
  });

  it("runs both side by side, with packages, [PyStartup] and Windows' files", async () => {
    const { python } = await scripted(
      {
        "lib/__init__.py": "import helper\nprint 'lib',\n",
        "lib/helper.py": "def half(n): return `n / 2`\n",
        "new.py": "import cmd, lib\nclass Shell(cmd.Cmd): pass\nboth = f'{lib.helper.half(7)} {7 / 2}'\n",
        "WIDE.PY": Buffer.from("\ufeffunit = '°C'\r\n", "utf16le"),
        "ansi.py": Buffer.from("unit = '\xb5A'\r\nprint\r\n\x1a", "latin1"),
      },
      "[PyStartup]\nImport = os, lib\nExec = first = os.sep; second = 2 # kept\n",
    );
    expect(await python("print new.both, WIDE.unit, ansi.unit, second, cmd.send is GseosCmd.send")).toBe(
      "3 3.5 °C µA 2 True",
    );
  });

  it("keeps the original lines in a traceback", async () => {
    const source = script`
      def f((a,
             b)):
          print a, \
                b
          raise ValueError, a <> b
      f((1, 2))`;
    const { status, stderr } = await umbilical(["exec", "t.py"], { cwd: folderWith({ "t.py": source }) });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /line 6, in <module>\n {4}f\(\(1, 2\)\)\n.*line 5, in f\n {4}raise ValueError, a <> b\nValueError: True/,
    );
  });

  it("lets no test pass that has checked nothing", async () => {
    const source = script`
      from umbilical import check
      def test_misspelt(): check("CMDSTRNG.abyData")
      async def test_never_run(): pass
      def test_text(): check("CMDSTRNG.txt", "CMDSTRNG.txt")`;
    const { stdout } = await umbilical(["test", "t.py"], { cwd: folderWith({ "t.py": source }) });
    expect(stdout).toMatch(/did you mean CMDSTRING.*plain function.*1 passed, 2 failed/s);
  });

  it("checks both without running them", async () => {
    const cwd = folderWith({
      "good2.py": "print 'x'\nopen('ran', 'w')\n",
      "good3.py": "print(f'{1}')\n",
      "bad2.py": "print 'x'\n\nif 1\n  pass\n",
      "mixed.py": "x = f'{1}'\nprint x\n",
    });
    const { status, stderr } = await umbilical(["check", "good2.py", "good3.py", "bad2.py", "mixed.py"], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad2.py:3:\d+: error: .*\nmixed.py:2:\d+: error: .*print.*\n2 errors, 0 warnings\n$/);
    expect((await umbilical(["check", "ran"], { cwd })).status).toBe(1);
  });
});
