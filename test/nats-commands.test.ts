import { describe, expect, it } from "vitest";
import { jobOf, type Sender } from "../src/commands/commander.js";
import { natsStation, startBroker } from "./support/brokers.js";
import { umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { hex, listen } from "./support/streams.js";

const COMMANDS = `<GSEOS><Cmd Mnemonic="SET" Opcode="0x21" NumBits="8"><Arg NumBits="8"/></Cmd>
  <Cmd Mnemonic="FIRE" Opcode="0xFF" NumBits="8" Critical="Y"/></GSEOS>`;
const project = (ini: string) => ({
  "gseos.ini": `[Config]\nBlkFiles=a.blk\nLoad=a.cpd\n${ini}`,
  "a.blk": "Echo { Opcode,,,8; Value,,,8 }",
  "a.cpd": COMMANDS,
});

async function station(files: Record<string, string>) {
  const bench = await natsStation(files);
  await expect.poll(() => bench.nats.state).toBe("connected");
  const { commander, history } = bench.station.commanding;
  return {
    ...bench,
    command: (text: string, sender: Partial<Sender> = {}) =>
      commander.execute(jobOf({ name: "Ada", unasked: true, ...sender }, text)),
    history: () => history.backlog.after(0),
  };
}

async function bench(labKeys = "", deskKeys = "") {
  const [broker, instrument] = [await startBroker(), await listen()];
  const link = `[Net]\nUnit=Client\n[Unit]\nIP-Address=127.0.0.1\nPort=${instrument.port}\nAutoConnect=0.05
    DataSource=Bios\nDestination=Echo\nSource=BINCOMMAND\nOutgoing=Bare\n[Bare]\nFraming=Raw\n`;
  const lab = await station(project(link + broker.ini(`Name=Lab\nAcceptCommands=Yes\n${labKeys}`)));
  const deskIni = broker.ini(`CommandTo=Lab\n${deskKeys || "CommandExpiry=15"}`);
  const desk = await station(project(deskIni));
  const client = await broker.client();
  const ticket = async () => (await client.request("umbilical.lab.ticket")).json<{ owner: string; ticket: string }>();
  const serving = async () => {
    await expect.poll(ticket).toBeDefined();
    await expect.poll(() => lab.station.link("Unit").state).toBe("connected");
  };
  await serving();
  return { broker, instrument, lab, desk, deskIni, client, ticket, wire: () => hex(instrument.received()) };
}

describe.skipIf(lacksProgram("nats"))("a command through the broker", () => {
  it("reaches the hardware once and in order, and comes back with the owner's outcome", async () => {
    const { lab, desk, wire } = await bench();
    const values = Array.from({ length: 50 }, (_, value) => value);
    const records = await Promise.all(values.map((value) => desk.command(`SET(${value})`)));
    expect(records[5]).toMatchObject({ outcome: "sent", bytes: "2105", links: ["Nats"], time: lab.history()[5].time });
    await expect.poll(wire).toBe(hex(Buffer.from(values.flatMap((value) => [0x21, value]))));
    expect(lab.history()[0].sender).toMatch(/^Ada on .+ by Nats$/);
    lab.station.link("Unit").disconnect();
    expect(await desk.command("SET(1)")).toMatchObject({
      outcome: "failed",
      reason: "link Unit could not send it: it is not connected",
    });
  });

  it("is checked by the owner, also when the sender has no dictionary", async () => {
    const { deskIni, desk, wire } = await bench();
    const bare = await station({ "gseos.ini": deskIni });
    const reasons = [];
    for (const text of ["FIRE", "SET(256)", "import os"]) reasons.push((await bare.command(text)).reason);
    expect(reasons).toEqual([
      "it is critical and was not confirmed",
      expect.stringContaining("256"),
      "it is not a command of the dictionary, and Lab has no AcceptPython",
    ]);
    expect(await desk.command("FIRE")).toMatchObject({ outcome: "failed" });
    expect(await bare.command("FIRE", { confirmed: true })).toMatchObject({ outcome: "sent" });
    await expect.poll(wire).toBe("ff");
  });

  it("is not carried out twice when its request is repeated, nor when it comes late", async () => {
    const { client, ticket, wire } = await bench();
    const spend = async ({ owner, ticket }: { owner: string; ticket: string }, lifetime: number, text: string) => {
      const request = JSON.stringify({ version: 1, ticket, lifetime, text, sender: "Test", confirmed: false });
      return (await client.request(`umbilical.lab.command.${owner}`, request, { timeout: 20_000 })).json();
    };
    const first = await ticket();
    expect([
      await spend(await ticket(), 0.001, "SET(1)"),
      await spend(first, 60_000, "SET(2)"),
      await spend(first, 60_000, "SET(2)"),
      await spend(await ticket(), 60_000, "SET(3)"),
    ]).toMatchObject([
      { outcome: "failed", reason: "it expired on its way to Lab" },
      { outcome: "sent" },
      { outcome: "failed", reason: "its ticket is unknown or spent" },
      { outcome: "sent" },
    ]);
    await expect.poll(wire).toBe("21022103");
  });

  it("fails while the broker is frozen or down, and does not arrive afterwards", async () => {
    const { broker, desk, wire } = await bench("", "CommandExpiry=1");
    await broker.freeze();
    expect(await desk.command("SET(1)")).toMatchObject({ outcome: "failed" });
    broker.thaw();
    await desk.nats.session?.connection.flush();
    await broker.kill();
    expect(await desk.command("SET(2)")).toMatchObject({ outcome: "failed" });
    await broker.start();
    await expect.poll(async () => (await desk.command("SET(3)")).outcome).toBe("sent");
    await expect.poll(wire).toBe("2103");
  });

  it("is never called failed when the owner may have carried it out", async () => {
    const broker = await startBroker();
    const [desk, owner] = [
      await station(project(broker.ini("CommandTo=Lab\nCommandExpiry=15"))),
      await broker.client(),
    ];
    const id = crypto.randomUUID();
    const answer = JSON.stringify({ version: 1, owner: id, ticket: id });
    owner.subscribe("umbilical.lab.ticket", { callback: (_, message) => void message.respond(answer) });
    owner.subscribe("umbilical.lab.command.*", { callback: () => void broker.kill() });
    await owner.flush();
    expect(await desk.command("SET(1)")).toMatchObject({
      outcome: "sent",
      reason: expect.stringContaining("Lab has not said whether it was carried out"),
    });
  });

  it("is only news to a follower of the command blocks", async () => {
    const { lab, desk, wire } = await bench(
      "Publish=CMDSTRING, BINCOMMAND",
      "Follow=Lab\nFrom=Start\nCommandExpiry=15",
    );
    const seen = desk.collect("CMDSTRING", "BINCOMMAND");
    await lab.command("SET(4)");
    await expect.poll(() => seen).toHaveLength(2);
    await desk.command("SET(5)");
    await expect.poll(wire).toBe("21042105");
    expect(desk.history()).toHaveLength(1);
  });

  it("is held when it answers blocks from the past, and not passed on when it came by a link", async () => {
    const { lab, desk, wire } = await bench("Publish=Echo", "Follow=Lab\nFrom=Start\nCommandExpiry=15");
    lab.send("Echo", {}, Date.now() - 3_600_000);
    await expect.poll(() => desk.nats.counters.blocksIn).toBe(1);
    expect(await desk.command("SET(1)", { automatic: true })).toMatchObject({ outcome: "held" });
    const block = desk.station.catalog.system("CMDSTRING");
    desk.station.manager.publishOne(block, Buffer.from("SET(2)"), { name: "Link", remote: true });
    await desk.command("SET(3)");
    await expect.poll(wire).toBe("2103");
    expect(desk.history()[1]).toMatchObject({ outcome: "failed", reason: "a command from a link is not passed on" });
  });

  it.skipIf(lacksProgram("python"))("comes from a script, which sees its echo and its failure", async () => {
    const { instrument, broker, lab, wire } = await bench("Publish=Echo");
    instrument.sockets[0].on("data", (bytes) => instrument.sockets[0].write(bytes));
    const folder = folderWith({
      ...project(broker.ini("CommandTo=Lab\nFollow=Lab\nFrom=Start\nCommandExpiry=15")),
      "run.py": `from __main__ import *
import GseosCmd, Sequencer
def run(sequencer):
    SET(7)
    sequencer.Wait([Echo], lambda _: Echo.Value == 7, 15)
    GseosCmd.send(0, [0x33, 8])
    sequencer.Wait([Echo], lambda _: Echo.Value == 8, 15)
    try:
        FIRE()
    except Exception as error:
        print(Echo.Opcode, error)
Sequencer.Sequencer("Run", run)
`,
    });
    const { stdout, stderr } = await umbilical(["exec", "run.py"], { cwd: folder });
    expect(stdout, stderr).toContain("51 it is critical and was not confirmed");
    expect([wire(), lab.history().length]).toEqual(["21073308", 2]);
  });

  it.skipIf(lacksProgram("python"))("may be Python where the owner accepts that", async () => {
    const { desk, wire } = await bench("AcceptPython=Yes");
    expect((await desk.command("SET(2 + 3)")).outcome).toMatch(/sent|started/);
    await expect.poll(wire).toBe("2105");
  });
});
