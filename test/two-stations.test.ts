import { expect, it } from "vitest";
import { jobOf } from "../src/commands/commander.js";
import { startUmbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { stationWith } from "./support/stations.js";
import { hex, listen } from "./support/streams.js";

const project = (ini: string) => ({
  "gseos.ini": `[Config]\nBlkFiles=a.blk\nLoad=a.cpd\n${ini}`,
  "a.blk": "TLM { Volts,,,16 }",
  "a.cpd": `<GSEOS><Cmd Mnemonic="SET" Opcode="0x21" NumBits="8"><Arg NumBits="8"/></Cmd>
    <Cmd Mnemonic="LAMP" Opcode="0x44" NumBits="8" Channel="7"/><Cmd Mnemonic="ODD" Opcode="1" Channel="9"/></GSEOS>`,
});
const client = (name: string, port: number | string, keys: string) =>
  `[Net]\n${name}=Client\n[${name}]\nIP-Address=127.0.0.1\nPort=${port}\nAutoConnect=0.05\n${keys}\n`;
const INSTRUMENT = "DataSource=Bios\nDestination=TLM\nSource=BINCOMMAND\nOutgoing=Bare\n[Bare]\nFraming=Raw";

it("shows the lab's telemetry in the office, and carries out the office's commands once", async () => {
  const instrument = await listen();
  const served = "[Net]\nDesk=Server\n[Desk]\nPort=0\nListen=127.0.0.1\nAllow=127.0.0.1\nSource=TLM\n";
  const lab = await startUmbilical([
    "run",
    folderWith(project(`${client("Unit", instrument.port, INSTRUMENT)}${served}Destination=CMDSTRING\nExclusive=No`)),
  ]);
  const [, port] = /Link Desk listens on 127\.0\.0\.1:(\d+)/.exec(lab.output.stdout) ?? [];
  const office = await startUmbilical([
    "run",
    folderWith(project(`[System]\nNet=Enable\n${client("Lab", port, "Source=CMDSTRING\nDestination=TLM")}`)),
  ]);
  for (const station of [lab, office])
    await expect
      .poll(async () => (await station.call("GET /api/links")).body.every(({ peers }) => peers[0]))
      .toBe(true);

  instrument.sockets[0].write(Buffer.of(1, 2));
  await expect.poll(async () => (await office.call("GET /api/items/TLM.Volts")).body.raw).toBe(258);
  for (const text of ["SET(5)", "SET(6)"])
    expect((await office.call("POST /api/commands", { text })).body).toMatchObject({ outcome: "sent", links: ["Lab"] });
  await expect.poll(() => hex(instrument.received())).toBe("21052106");
  expect((await lab.stop()).status).toBe(0);
  expect(hex(instrument.received())).toBe("21052106");
  await expect.poll(async () => (await office.call("GET /api/health")).status).toBe(503);
  expect((await office.call("POST /api/commands", { text: "SET(7)" })).body).toMatchObject({ outcome: "failed" });
});

it.each(["CMDSTRING", "BINCOMMAND"])("lets no %s go round a ring of two links", async (block) => {
  const instrument = await listen();
  const both = `Source=${block}\nDestination=${block}\nExclusive=No`;
  const servers = ["A", "B"].map((name) => `[Net]\n${name}=Server\n[${name}]\nPort=0\n${both}\n`).join("");
  const lab = await stationWith(project(servers + client("Unit", instrument.port, INSTRUMENT)));
  const portOf = (name: string) => lab.station.link(name).status.address.split(":")[1];
  const office = await stationWith(
    project(client("A", portOf("A"), both) + client("B", portOf("B"), `Destination=${block}\nExclusive=No`)),
  );
  const links = [...lab.station.links, ...office.station.links];
  await expect.poll(() => links.every(({ state }) => state === "connected")).toBe(true);
  await office.station.commanding.commander.execute(jobOf({ name: "Test" }, "SET(5)"));
  await expect.poll(() => hex(instrument.received())).toBe("2105");
  expect(links.map(({ counters }) => counters.blocksOut)).toEqual([0, 0, 1, 1, 0]);
});

it("sends each command on the links that carry its channel", async () => {
  const [unit, lamp] = [await listen(), await listen()];
  const { station } = await stationWith(
    project(
      client("Unit", unit.port, "Source=BINCOMMAND\nFraming=Raw\nChannels=0, 1") +
        client("Lamp", lamp.port, "Source=BINCOMMAND\nFraming=Terminator\nTerminator=CRLF\nChannels=7"),
    ),
  );
  await expect.poll(() => station.links.map(({ state }) => state)).toEqual(["connected", "connected"]);
  const command = (text: string) => station.commanding.commander.execute(jobOf({ name: "Test" }, text));
  expect([await command("LAMP"), await command("SET(1)"), await command("ODD")]).toMatchObject([
    { links: ["Lamp"] },
    { links: ["Unit"] },
    { outcome: "failed", reason: "no link carries channel 9" },
  ]);
  await expect.poll(() => [hex(unit.received()), hex(lamp.received())]).toEqual(["2101", "440d0a"]);
});
