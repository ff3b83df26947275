import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { startSimulator } from "../examples/simulator/server.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { script, scripted } from "./support/scripts.js";

const demoFile = (name: string) => readFileSync(new URL(`../examples/demo/${name}`, import.meta.url), "utf8");

async function ternFolder(files: Record<string, string>) {
  const simulator = await startSimulator(0);
  onTestFinished(() => simulator.stop());
  const ini = demoFile("gseos.ini")
    .replace("8200", String(simulator.port))
    .replace(/^Load.*/gm, "Load = tern.cpd")
    .replace(/\[States\][\s\S]*/, "");
  return folderWith({ "gseos.ini": ini, "tern.blk": demoFile("tern.blk"), "tern.cpd": demoFile("tern.cpd"), ...files });
}

describe.skipIf(lacksProgram("python"))("sequencers", () => {
  it("does 1,000 command-and-echo rounds in Python 2 with no miss", async () => {
    const cwd = await ternFolder({
      "rounds.py": script`
        def fRounds(oSeq, dwRounds):
            dwMisses = 0
            for i in xrange(dwRounds):
                NOOP(i)
                oSeq.Wait(Echo, lambda: 1, (), 10)
                if Echo.Argument <> i: dwMisses = dwMisses + 1
            print dwRounds, "rounds,", dwMisses, "misses"
        Sequencer.Sequencer("Rounds", fRounds, (1000,))`,
    });
    expect(await umbilical(["exec", "rounds.py"], { cwd })).toEqual({
      status: 0,
      stdout: "1000 rounds, 0 misses\n",
      stderr: "",
    });
    expect(readFileSync(join(cwd, "logs/commands.jsonl"), "utf8").match(/"outcome":"sent"/g)).toHaveLength(1000);
  });

  it("sees a reply that beat the Wait, and reads the block that satisfied it", async () => {
    const { python, consoleText } = await scripted({
      "echo.py": script`
        from __main__ import *
        def answer(command):
            for value in (1, command.abyData[0], 3):
                In.Value = value
                In.send()
        BINCOMMAND.Decoders.append(Decoder.Decoder("Echo", answer, [In]))`,
    });
    await python(script`
      import time
      def run(seq):
          GseosCmd.send(1, 42)
          time.sleep(0.2)
          seq.Wait([In], lambda wanted: In.Value == wanted, (42,), 5)
          print("saw", In.Value)
          try:
              seq.Wait(In, lambda: In.Value == 42, (), 0.1)
          except Sequencer.TimeoutError as error:
              print(error, In.Value)
      Sequencer.Sequencer("S", run)`);
    await expect.poll(consoleText).toContain("saw 42\nno In met the condition within 0.1 s 3\n");
  });

  it("spreads Args, or passes them whole", async () => {
    const { python, consoleText } = await scripted();
    await python("Sequencer.Sequencer('A', lambda s, a, b: print('spread %d' % (a + b)), (1, 2))");
    await python("Sequencer.Sequencer('B', lambda s, a: print('whole %r' % (a,)), (1, 2))");
    await expect.poll(consoleText).toMatch(/spread 3[\s\S]*whole \(1, 2\)\n/);
  });

  it("shows what it waits for, and stops, starts and is deleted", async () => {
    const { python, call, consoleText } = await scripted({
      "s.py": script`
        from __main__ import *
        def run(seq):
            try:
                seq.Wait(In, lambda: 0)
            except Sequencer.AbortError:
                print("cleaned up")
                raise
        seq = Sequencer.Sequencer("Waiter", run)`,
    });
    const status = async () => (await call("GET /api/python")).body.sequencers[0];
    await expect.poll(status).toMatchObject({ state: "running", activity: "waiting for In", at: { line: 4 } });
    expect(await python("s.seq.Start()")).toBe("RuntimeError: sequencer Waiter is running");
    await call(`POST /api/sequencers/${(await status()).id}/stop`);
    await expect.poll(status).toMatchObject({ state: "stopped", fault: null });
    await expect.poll(consoleText).toContain("cleaned up");
    expect(await python("s.seq.Delete(); s.seq.Start()")).toBe("RuntimeError: sequencer Waiter was deleted");
  });

  it("lets an operator answer its dialogs, and takes them back when it is stopped", async () => {
    const { python, call, station, consoleText } = await scripted();
    await python(
      "s = Sequencer.Sequencer('Ask', lambda s: (print('got', s.InputDialog('Volts?')), s.MessageBox('Go on?')))",
    );
    await expect.poll(() => station.dialogs.open).toMatchObject([{ kind: "input", text: "Volts?" }]);
    const answer = () => call("POST /api/dialogs/1", { button: "OK", value: "12" });
    expect([(await answer()).status, (await answer()).status]).toEqual([200, 404]);
    await expect.poll(() => station.dialogs.open).toMatchObject([{ text: "Go on?" }]);
    await python("s.Stop()");
    await expect.poll(() => station.dialogs.open).toEqual([]);
    expect(consoleText()).toContain("got 12");
  });
});

describe.skipIf(lacksProgram("python"))("exec and test", () => {
  it.each([
    ["import sys; print(sys.argv[1:]); sys.exit(3)", 3, "['a']\n"],
    ["Sequencer.Sequencer('S', lambda s: (s.Sleep(0.1), print('late'), 1 / 0))", 1, "late\n"],
    [
      "print(Gseos.MessageBox('?', 'T', Gseos.MB_YESNO) == Gseos.IDNO, Gseos.InputDialog('?'), Gseos.WaitDialog(0.1, ''))",
      0,
      "True None 1\n",
    ],
    ["CMDSTRING.abyData[:] = 'print(6 * 7)'; CMDSTRING.send()", 0, "42\n"],
    ["import os; os.system('echo from a child')", 0, "from a child\n"],
    ["import os; os._exit(0)", 1, ""],
  ])("runs %j", async (source, status, stdout) => {
    const cwd = folderWith({ "s.py": source });
    expect(await umbilical(["exec", "s.py", "a"], { cwd })).toMatchObject({ status, stdout });
  });

  it("reports steps, commands, and expected and seen values", async () => {
    const cwd = await ternFolder({
      "test_tern.py": demoFile("test_tern.py"),
      "test_bad.py": script`
        from umbilical import *
        def test_mode():
            with step("<b>Science</b>"):
                NOOP(7)
                wait_for("Echo.Argument", 8, timeout=1)
        def test_swallowed():
            try: check(2 + 2, 5)
            except: pass
        def test_critical(): HV_SET(1)
        def test_later(): skip("no pump")`,
    });
    const words = ["test", "test_tern.py", "test_bad.py", "--junit", "out/j.xml", "--report", "r.html"];
    const { status, stdout } = await umbilical(words, { cwd });
    expect(status).toBe(1);
    expect(stdout).toContain("Echo.Argument: expected 8 within 1 s, saw 7");
    expect(stdout).toContain("it is critical and was not confirmed");
    expect(stdout).toContain("2 passed, 3 failed, 1 skipped");
    expect(readFileSync(join(cwd, "out/j.xml"), "utf8")).toContain('tests="6" failures="2" errors="1" skipped="1"');
    const report = readFileSync(join(cwd, "r.html"), "utf8");
    expect(report).toMatch(/Ramp to 1 kV[\s\S]*HV_SET\(1\).*sent on Tern.*11 10 C0 00 00 03 03 03 E8/);
    expect(report).not.toContain("<b>Science");
    expect((await umbilical(["test", "test_tern.py"], { cwd })).status).toBe(0);
  });
});
