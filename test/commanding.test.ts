import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { RECORDER } from "../src/blocks/data-sources.js";
import { lacksProgram } from "./support/needs.js";
import { scripted } from "./support/scripts.js";
import { stationWith, valuesOf } from "./support/stations.js";
import { hex, listen } from "./support/streams.js";

const DICTIONARY = `<GSEOS>
  <Cmd Mnemonic="SET" Opcode="0x21" NumBits="8" Channel="1"><Arg Keyword="Level" NumBits="8" DataRangeHigh="100"><Enum Name="Full" Value="255"/></Arg></Cmd>
  <Cmd Mnemonic="FIRE" Opcode="0xFF" NumBits="8" Channel="1" Critical="Y"/>
  <Cmd Mnemonic="ELSEWHERE" Opcode="1" Channel="300"/>
</GSEOS>`;

async function bench(files: Record<string, string> = {}, ini = "") {
  const instrument = await listen();
  const link = `[Net]\nL=Client\n[L]\nIP-Address=127.0.0.1\nPort=${instrument.port}\nAutoConnect=1\nSource=BINCOMMAND\nFraming=Raw\nChannels=1\n`;
  const running = await scripted({ "c.cpd": DICTIONARY, ...files }, link + ini);
  await expect.poll(() => running.station.links[0].state).toBe("connected");
  /** What the instrument has received, up to a last command that shows that nothing more is on its way. */
  const wire = async () => {
    await running.command("SET(0)");
    await expect.poll(() => hex(instrument.received())).toMatch(/2100$/);
    return hex(instrument.received()).slice(0, -4);
  };
  return { ...running, instrument, wire };
}

describe("commanding", () => {
  it("takes text through CMDSTRING and BINCOMMAND to the link, and keeps a history on disk", async () => {
    const { call, collect, wire, folder, stop } = await bench();
    const blocks = collect("CMDSTRING", "BINCOMMAND");
    const { body } = await call("POST /api/commands", { text: "SET(Full)" });
    expect(body).toMatchObject({ text: "SET(Full)", outcome: "sent", bytes: "21ff", links: ["L"], channel: 1 });
    expect(blocks.map(({ block }) => block.name)).toEqual(["CMDSTRING", "BINCOMMAND"]);
    expect(valuesOf(blocks[1])).toMatchObject({ byChan: 1, Len: 2 });
    expect(await wire()).toBe("21ff");
    await stop();
    appendFileSync(join(folder, "logs/commands.jsonl"), '{"version":1,"ti');
    const { station } = await stationWith(folder);
    expect(station.commanding.history.backlog.after(0)).toMatchObject([
      { bytes: "21ff", sender: body.sender },
      { bytes: "2100" },
    ]);
  });

  it("fails visibly while the link is down, and does not send later", async () => {
    const { station, command, wire, collect, messages } = await bench();
    const announced = collect("BINCOMMAND");
    station.links[0].disconnect();
    expect(await command("SET(1)")).toMatchObject({
      outcome: "failed",
      reason: "link L could not send it: it is not connected",
    });
    expect(messages().join()).toContain("SET(1) failed: link L");
    expect(announced).toEqual([]);
    station.links[0].connect();
    await expect.poll(() => station.links[0].state).toBe("connected");
    expect(await wire()).toBe("");
  });

  it("sends a request that is repeated with its id only once", async () => {
    const { call, wire } = await bench();
    const request = { text: "SET(5)", id: "request-1" };
    const [first, second] = await Promise.all([
      call("POST /api/commands", request),
      call("POST /api/commands", request),
    ]);
    expect(second).toEqual(first);
    expect((await call("POST /api/commands", { ...request, text: "SET(6)" })).status).toBe(409);
    expect(await wire()).toBe("2105");
  });

  it("refuses what is out of range, unconfirmed or without a link, and previews without sending", async () => {
    const { call, wire } = await bench();
    const reason = async (text: string) => (await call("POST /api/commands", { text })).body.reason;
    expect(await reason("SET(101)")).toBe("SET: Level must be at most 100, not 101");
    expect(await reason("SET(Ful)")).toMatch(/did you mean.*Full/);
    expect(await reason("SET")).toBe("SET needs Level");
    expect(await reason("FIRE")).toBe("it is critical and was not confirmed");
    expect(await reason("ELSEWHERE()")).toBe("no link carries channel 300");
    expect((await call("POST /api/commands/preview", { text: "FIRE" })).body.call).toMatchObject({
      bytes: "ff",
      needsConfirmation: true,
    });
    await call("POST /api/commands", { text: "FIRE", confirmed: true });
    await call("POST /api/commands", { text: "SET($'Level?')", answers: ["7"] });
    expect(await wire()).toBe("ff2107");
  });

  it("obeys another station's command text once, and no played-back command", async () => {
    const { station, wire } = await bench({}, "[Net]\nIn=Server\n[In]\nPort=0\nDestination=CMDSTRING\nExclusive=No\n");
    const port = station.link("In").status.address.split(":").at(-1);
    const office = await scripted(
      {},
      `[Net]\nB=Client\n[B]\nIP-Address=127.0.0.1\nPort=${port}\nAutoConnect=1\nSource=CMDSTRING\n`,
    );
    await expect.poll(() => office.station.links[0].state).toBe("connected");
    expect(await office.command("SET(9)")).toMatchObject({ outcome: "sent", links: ["B"] });
    await expect
      .poll(() => station.commanding.history.backlog.after(0))
      .toMatchObject([{ sender: "Link In", outcome: "sent" }]);
    for (const block of [station.catalog.system("CMDSTRING"), station.catalog.system("BINCOMMAND")]) {
      const { view, offset, length } = block.latest ?? expect.unreachable();
      station.manager.publishOne(block, new Uint8Array(view.buffer, view.byteOffset + offset, length), {
        name: "Recorder",
        replayed: true,
      });
    }
    expect(await wire()).toBe("2109");
  });
});

describe("batches", () => {
  async function run(text: string, ini = "") {
    const running = await bench({}, ini);
    writeFileSync(join(running.folder, "b.cpb"), text);
    return {
      ...running,
      start: () => running.call("POST /api/batches/start", { file: "b.cpb" }),
      batches: running.station.commanding.batches,
    };
  }

  it("keeps to its tags, and leaves out a late command unless told to send it", async () => {
    const text = "SET(1) # now\n+0.2 SET(2)\n2001-001T00:00:00 SET(3)\nSET(4)\n";
    for (const [ini, expected] of [
      ["", "210121022104"],
      ["[Command]\nSendLateCmd=Yes", "2101210221032104"],
    ]) {
      const { start, batches, wire, history } = await run(text, ini);
      const before = Date.now();
      await start();
      await batches.finished();
      expect(history()[1].time - before).toBeGreaterThanOrEqual(199);
      expect(await wire()).toBe(expected);
    }
  });

  it("sends nothing of a file with a wrong line, and ends at a command that fails", async () => {
    expect(await (await run("SET(1)\nSET(999)")).start()).toMatchObject({ status: 400 });
    const { start, batches, wire, sawMessage } = await run("SET(1)\nELSEWHERE\nSET(2)");
    await start();
    await batches.finished();
    await sawMessage(/b.cpb ended after 1 of 3 commands: line 2 failed/);
    expect(await wire()).toBe("2101");
  });

  it("asks about critical commands first, runs once at a time, and stops", async () => {
    const { start, call, station, wire, history } = await run("FIRE\n+01:00:00 SET(2)");
    await start();
    expect((await start()).status).toBe(409);
    await call(`POST /api/dialogs/${station.dialogs.open[0].id}`, { button: "Send" });
    await expect.poll(history).toHaveLength(1);
    expect((await call("GET /api/batches")).body).toMatchObject([{ file: "b.cpb", done: 1, next: { line: 2 } }]);
    await call("POST /api/batches/stop", { file: "b.cpb" });
    expect((await call("POST /api/batches/stop", {})).status).toBe(409);
    expect(await wire()).toBe("ff");
  });
});

describe.skipIf(lacksProgram("python"))("commanding from Python", () => {
  it("sends nested data, mnemonics and texts, in the order given", async () => {
    const { python, command, wire, history } = await bench({
      "m.py": "import GseosCmd\ndef go(n): GseosCmd.send(1, n, ['A', (-1,)])\n",
    });
    await Promise.all([command("m.go(1)"), command("SET(2)"), command("m.go(3)")]);
    expect(history()[0]).toMatchObject({ sender: "Test", text: "m.go(1)", bytes: "0141ff" });
    await python("level = 4; SET(level); SET(Level=Full); GseosCmd.ExecCmd('FIRE', False)");
    await command("SET(level)");
    expect(await python("GseosCmd.send(1, [256])")).toMatch(/^ValueError/);
    expect(await python("GseosCmd.send(1, [1.5])")).toMatch(/^ValueError/);
    expect(await python("GseosCmd.send(1, 'x' * 257)")).toMatch(/^OverflowError/);
    expect(await python("SET(101)")).toMatch(/^ValueError/);
    expect(await python("GseosCmd.send(2, 1)")).toBe("CommandError: no link carries channel 2");
    expect((await command("m.go")).reason).toMatch(/is a function; call it/);
    await python("GseosCmd.EnableRangeCheck(0); SET(101)");
    expect(await wire()).toBe("0141ff21020341ff210421ffff21042165");
  });

  it("holds a monitor's command during playback, and keeps the monitor when its command fails", async () => {
    const { station, python, send, wire, history } = await bench();
    await python("m = Monitor.Monitor('Safe', lambda b: GseosCmd.send(b.Value, 7)); In.Monitors.append(m)");
    send("In", { Value: 2 });
    send("In", { Value: 1 });
    await station.manager.whenIdle();
    station.manager.sources.enable(RECORDER);
    send("In", { Value: 1 });
    await station.manager.whenIdle();
    expect(history().map(({ sender, outcome }) => `${sender} ${outcome}`)).toEqual([
      "Monitor Safe failed",
      "Monitor Safe sent",
      "Monitor Safe held",
    ]);
    expect(await wire()).toBe("07");
  });
});
