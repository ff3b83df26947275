import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { describe, expect, it, onTestFinished } from "vitest";
import { limitStateOf } from "../src/alarms/limits.js";
import { Trigger } from "../src/alarms/trigger.js";
import { RECORDER } from "../src/blocks/data-sources.js";
import { lacksProgram } from "./support/needs.js";
import { scripted } from "./support/scripts.js";
import { stationWith } from "./support/stations.js";
import { dial, listen } from "./support/streams.js";

const LIMITS = { "l.alarm": "Alarm In.Value, 10, 20, 80, 90 # volts" };
const DICTIONARY = {
  "c.cpd": '<GSEOS><Cmd Mnemonic="POWER" Opcode="1" Critical="Y"><Arg><Enum Name="OFF" Value="0"/></Arg></Cmd></GSEOS>',
};

const monitor = (trigger: string, actions: string, item = 'Name="In.Value"') => ({
  "m.cfg": `<!-- a -- b -->\n<GSEOSConfig Version = "1.0"><AlarmMonitor Name="M"><DataItem ${item}/><Trigger ${trigger}/><Actions>${actions}</Actions></AlarmMonitor></GSEOSConfig>`,
});

async function mailServer() {
  const mails: { to: string[]; text: string }[] = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    logger: false,
    async onData(stream, { envelope }, done) {
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), text: await text(stream) });
      done();
    },
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { mails, host: `127.0.0.1:${server.server.address().port}` };
}

const mailTo = (host: string, more = "") =>
  `<Email SMTPHost="${host}" ${more}><From>bench@example.test</From><To>A <a@example.test></To><To>b@example.test</To><Subject>Hot\nBcc: c@example.test</Subject><Body>a < b & c</Body></Email>`;

describe("limits", () => {
  it("holds a value on a limit to be inside it, and NaN to be invalid", () => {
    const bounds = { redLow: 1, yellowLow: 2, yellowHigh: 3, redHigh: 4 };
    expect([0, 1, 2, 3, 4, 5, NaN].map((value) => limitStateOf(bounds, value))).toEqual([
      "redLow",
      "yellowLow",
      "ok",
      "ok",
      "yellowHigh",
      "redHigh",
      "invalid",
    ]);
  });

  it("catches one sample out of a million, with no screen open", async () => {
    const { station } = await scripted(LIMITS, "[Net]\nL=Server\n[L]\nPort=0\nDestination=In\nExclusive=No");
    const stream = Buffer.alloc(8_000_000, Buffer.of(0, 50, 0, 0, 0, 0, 0, 0));
    stream[8 * 654_321 + 1] = 91;
    (await dial(station.links[0].status.address)).write(stream);
    await expect.poll(() => station.catalog.require("In").count).toBe(1_000_000);
    expect(station.alarming.list.all).toMatchObject([
      { name: "In.Value", severity: "critical", worst: 91, count: 1, active: false },
    ]);
  });

  it("makes one row of a flood, latches it until acknowledged, and keeps it over a restart", async () => {
    const { send, call, stop, folder, messages } = await scripted(LIMITS);
    for (let round = 0; round < 500; round++)
      for (const Value of [85, round === 7 ? 99 : 95, 50]) send("In", { Value });
    expect((await call("GET /api/alarms")).body).toMatchObject([
      { count: 1000, worst: 99, text: "red high, limit 90", acknowledged: false },
    ]);
    expect(messages().filter((line) => line.startsWith("In.Value"))).toHaveLength(3);
    await stop();
    const { list, history } = (await stationWith(folder)).station.alarming;
    expect(list.all).toMatchObject([{ count: 1000, active: false }]);
    list.acknowledge(["limit In.Value"], "Test");
    expect([list.all, history.backlog.after(0).map(({ event }) => event)]).toEqual([
      [],
      ["raised", "worsened", "cleared", "acknowledged"],
    ]);
  });

  it("asks again when an acknowledged alarm worsens or comes off the shelf, and tells of stale data", async () => {
    const { send, call, station } = await scripted(LIMITS, "[System]\nNet=Enable");
    const row = () => station.alarming.list.all.find(({ key }) => key === "limit In.Value");
    send("In", { Value: 85 });
    await call("POST /api/alarms/acknowledge", { keys: ["limit In.Value"] });
    expect(row()).toMatchObject({ acknowledged: true, active: true });
    send("In", { Value: 5 });
    expect(row()).toMatchObject({ acknowledged: false, text: "red low, limit 10" });
    await call("POST /api/alarms/shelve", { key: "limit In.Value", minutes: 0.005 });
    expect(row()?.shelvedUntil).not.toBeNull();
    await expect.poll(() => row()?.shelvedUntil).toBeNull();
    station.catalog.require("In").cadence.staleAfter = 50;
    await expect.poll(() => station.alarming.list.all.map(({ key }) => key)).toContain("stale In");
  });
});

describe("alarm monitors", () => {
  it("fires when the count is met in a row within the sliding timeout", () => {
    const firings = (rule: object, samples: [boolean, number][]) => {
      const trigger = new Trigger({ count: 3, timeout: 5, repeats: true, ...rule });
      return samples.flatMap(([holds, second]) => (trigger.take(holds, 1000 * second) ? second : []));
    };
    const held = (...seconds: number[]) => seconds.map((second): [boolean, number] => [true, second]);
    expect(firings({}, [...held(0, 1), [false, 2], ...held(3, 7, 9, 10, 11, 12, 13)])).toEqual([10, 13]);
    expect(firings({ count: 1, repeats: false }, [...held(0, 1), [false, 2], ...held(3)])).toEqual([0, 3]);
  });

  it("takes Delta as the previous value minus this one, with none for the first", async () => {
    const { send, station } = await scripted(monitor('Condition="Delta != 0 && 15 < Delta"', ""));
    for (const Value of [27, 11, 27, 20]) send("In", { Value });
    expect(station.alarming.monitors.monitors[0].firings).toBe(1);
  });

  it("says that it cannot check until its conversion is loaded", async () => {
    const files = {
      ...monitor('Condition="Value > 5"', "", 'Name="In.Value" Conversion="EU"'),
      "later/f.qlf": 'EU(Raw="In.Value") := Raw * 10',
    };
    const { send, station, folder } = await scripted(files);
    send("In", { Value: 1 });
    expect(station.alarming.list.all).toMatchObject([
      { text: expect.stringContaining('cannot be checked: In.Value has no conversion "EU"') },
    ]);
    await station.files.open(join(folder, "later/f.qlf"), "open", { name: "Test" });
    send("In", { Value: 1 });
    expect(station.alarming.list.all[0]).toMatchObject({ key: "monitor M", worst: 10, active: true });
  });

  it.skipIf(lacksProgram("python"))(
    "runs all five actions, past ones that fail or hang, and keeps the mail's quota",
    async () => {
      const { mails, host } = await mailServer();
      const silent = await listen();
      const actions = `${mailTo(`127.0.0.1:${silent.port}`)}<Python Function="nothing()"/><Command Name = "POWER OFF"/>
      <Message><Text>too <hot></Text></Message><LogFile FileName="a.log"><Text>logged</Text></LogFile>
      <Python Function="print(4 < 55)"/>${mailTo(host, 'Quota="2" QuotaPeriod="2h"')}`;
      const { send, sawMessage, history, consoleText, folder } = await scripted({
        ...DICTIONARY,
        ...monitor('Condition="4 < Value"', actions),
      });
      for (const Value of [5, 6, 7]) send("In", { Value });
      await sawMessage(/M: In.Value = 7. too <hot>[\s\S]*python action failed: NameError/);
      await sawMessage(/quota is used up/);
      await expect.poll(consoleText).toContain("True");
      expect(history().map(({ sender, bytes }) => `${sender} ${bytes}`)).toEqual(Array(3).fill("Alarm M 00010000"));
      expect(readFileSync(join(folder, "a.log"), "utf8")).toMatch(/Z M: In.Value = 5. logged\n/);
      await expect.poll(() => mails).toHaveLength(2);
      expect(mails[0].to).toEqual(["a@example.test", "b@example.test"]);
      expect(mails[0].text).toMatch(/^Subject: Hot Bcc: c@example.test\r$[\s\S]*a < b & c/m);
      silent.close();
    },
  );

  it("holds commands and mail during playback, unless allowed", async () => {
    const { mails, host } = await mailServer();
    const { station, call, history } = await scripted({
      ...DICTIONARY,
      ...monitor('Condition="1"', `<Command Name="POWER(OFF)"/>${mailTo(host)}`),
    });
    station.manager.sources.enable(RECORDER);
    const replay = () => {
      station.manager.publishOne(station.catalog.require("In"), new Uint8Array(8), {
        name: "Recorder",
        replayed: true,
      });
      return station.alarming.monitors.settled();
    };
    await replay();
    expect([mails, station.alarming.list.all[0].replayed, station.alarming.history.backlog.after(0)]).toEqual([
      [],
      true,
      [],
    ]);
    await call("PUT /api/playback/options", { commands: true });
    await replay();
    expect([mails.length, history().map(({ outcome }) => outcome)]).toEqual([1, ["held", "done"]]);
  });

  it("writes a monitor from the form, which then runs and loads at the next start", async () => {
    const { call, stop, folder } = await scripted();
    const form = {
      name: 'A "b"',
      severity: "warning",
      item: "In.Value",
      condition: "Value < 3",
      count: 1,
      timeout: 0,
      repeats: false,
      actions: [{ kind: "message", text: "</Text>&" }],
    };
    expect(
      (await call("POST /api/alarm-monitors", { file: "x.cfg", monitor: { ...form, condition: "value <" } })).status,
    ).toBe(400);
    expect((await call("POST /api/alarm-monitors", { file: "my monitors/x.cfg", monitor: form })).body.loaded).toBe(
      true,
    );
    await stop();
    const { send, messages, problems } = await stationWith(folder);
    send("In", { Value: 1 });
    expect([problems(), messages()]).toEqual([[], expect.arrayContaining(['A "b": In.Value = 1. </Text>&'])]);
  });
});

describe("a monitor of a float", () => {
  it("takes NaN for a fault, not for the end of its alarm", async () => {
    const cfg = `<AlarmMonitor Name="M"><DataItem Name="F.V"/><Trigger Condition="Value > 45" Repeat="No"/><Actions><Message><Text>Hot</Text></Message></Actions></AlarmMonitor>`;
    const { send, station } = await scripted({ "p.blk": "F { V ,,, 32 FLOAT; }", "m.cfg": cfg });
    const active = () => station.alarming.list.all.filter((alarm) => alarm.active).map(({ key }) => key);
    for (const V of [50, NaN]) send("F", { V });
    expect(active()).toEqual(["monitor M", "monitor fault M"]);
    send("F", { V: 50 });
    expect([active(), station.alarming.monitors.monitors[0].firings]).toEqual([["monitor M"], 1]);
  });
});

describe.skipIf(lacksProgram("python"))("the order of actions", () => {
  it("runs a Python call after the command before it", async () => {
    const actions = `<Command Name="seen.append(1)"/><Python Function="seen.append(2)"/>`;
    const cfg = `<AlarmMonitor Name="M"><DataItem Name="In.Value"/><Trigger Condition="Value"/><Actions>${actions}</Actions></AlarmMonitor>`;
    const { send, python } = await scripted({ "m.cfg": cfg }, "[PyStartup]\nExec = seen = []");
    send("In", { Value: 1 });
    await expect.poll(() => python("seen")).toBe("[1, 2]");
  });
});
