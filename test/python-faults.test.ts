import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startUmbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { freeze, isAlive } from "./support/processes.js";
import { script, scripted } from "./support/scripts.js";

describe.skipIf(lacksProgram("python"))("faults in Python", () => {
  it("interrupts an endless loop in the console, a command, a monitor and a sequencer", async () => {
    const { python, command, call, send, sawMessage } = await scripted({ "m.py": "def spin(*_):\n  while 1: pass\n" });
    const status = async () => (await call("GET /api/python")).body;
    await python("In.Monitors.append(Monitor.Monitor('Spin', m.spin)); Sequencer.Sequencer('Spin', m.spin)");
    const stuck = [python("m.spin()"), command("m.spin()")];
    await expect.poll(async () => (await status()).tasks).toMatchObject([{ at: { line: 2 } }, { at: { line: 2 } }]);
    send("In", {});
    await expect.poll(async () => (await status()).runningHook).toMatchObject({ count: 1 });
    await call("POST /api/python/interrupt", {});
    expect(await Promise.all(stuck)).toMatchObject([
      "KeyboardInterrupt",
      { outcome: "failed", reason: "KeyboardInterrupt" },
    ]);
    await sawMessage(/Monitor Spin is disabled.*KeyboardInterrupt/);
    await call(`POST /api/sequencers/${(await status()).sequencers[0].id}/interrupt`);
    await expect.poll(async () => (await status()).sequencers[0].state).toBe("stopped");
  });

  it("restarts after a crash with its decoders, but repeats no command and resumes no sequencer", async () => {
    const { station, python, call, send, command, history, sawMessage } = await scripted({
      "m.py": script`
        from __main__ import *
        In.Decoders.append(Decoder.Decoder("D", lambda block: Out.send(), [Out]))
        GseosCmd.send(1, 1)
        seq = Sequencer.Sequencer("S", lambda s: (GseosCmd.send(1, 2), s.Sleep(100)))`,
    });
    const carriedOut = () => history().flatMap(({ outcome, bytes }) => (outcome === "done" ? bytes : []));
    await expect.poll(carriedOut).toEqual(["01", "02"]);
    await expect(python("import os; os.abort()")).rejects.toThrow("Python ended");
    await sawMessage(/Python has ended with signal SIGABRT. Reception goes on/);
    send("In", { Value: 9 });
    expect(await command("GseosCmd.send(1, 3)")).toMatchObject({ outcome: "failed" });
    await call("POST /api/python/restart");
    expect(await python("print(In.Value, m.seq.wStatus == Sequencer.STOPPED)")).toBe("9 True");
    send("In", {});
    await station.manager.whenIdle();
    expect(station.catalog.require("Out").count).toBe(1);
    expect(carriedOut()).toEqual(["01", "02"]);
  });

  it("reports a host that hangs, and never sends the command that it missed", async () => {
    const { station, python, command, history, sawMessage } = await scripted({ "m.py": "" });
    const id = station.scripts.host.status.processId as number;
    await freeze(id);
    const missed = command("GseosCmd.send(1, 1)");
    await sawMessage(/Python does not answer/);
    await new Promise((resolve) => setTimeout(resolve, 500));
    process.kill(id, "SIGCONT");
    expect(await missed).toMatchObject({ outcome: "failed", reason: expect.stringContaining("dropped") });
    await station.restartPython("Test");
    expect([isAlive(id), await python("1 + 1"), history().filter(({ bytes }) => bytes)]).toEqual([false, "2", []]);
  });

  it.each(["SIGTERM", "SIGKILL"] as const)("leaves no child behind after %s", async (signal) => {
    const source = script`
      import os, re, subprocess, sys
      child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
      open("ids", "w").write("%d %d" % (os.getpid(), child.pid))
      re.match("(a*)*b", "a" * 80)`;
    const cwd = folderWith({ "gseos.ini": "[Config]\nLoad = m.py", "m.py": source, ids: "" });
    const { stop } = await startUmbilical(["run"], { cwd });
    const ids = () => readFileSync(join(cwd, "ids"), "utf8").split(" ").filter(Boolean).map(Number);
    await expect.poll(() => ids().filter(isAlive)).toHaveLength(2);
    await stop(signal);
    await expect.poll(() => ids().filter(isAlive)).toEqual([]);
  });
});

it("runs all else without Python, and says what to install", async () => {
  const cwd = folderWith({
    "gseos.ini": "[Config]\nLoad = m.py c.cpd\n[Python]\nProgram = no-such-python",
    "m.py": "",
    "c.cpd": '<GSEOS><Cmd Mnemonic="GO" Opcode="1"/></GSEOS>',
  });
  const { call, output } = await startUmbilical(["run"], { cwd, env: { UMBILICAL_PYTHON: "" } });
  await expect.poll(() => output.stderr).toMatch(/need Python 3.9 or later \(no-such-python: no such file.*Install it/);
  expect((await call("POST /api/commands", { text: "GO" })).body).toMatchObject({ outcome: "done", bytes: "0001" });
});
