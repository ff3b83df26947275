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
