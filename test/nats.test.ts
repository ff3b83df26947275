import { appendFileSync, cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jetstreamManager } from "@nats-io/jetstream";
import { nkeys } from "@nats-io/transport-node";
import { describe, expect, it } from "vitest";
import type { Sample } from "../src/blocks/block.js";
import { bytesOf } from "../src/blocks/bytes.js";
import { loadProject } from "../src/project/project.js";
import { natsStation, startBroker } from "./support/brokers.js";
import { loopbackCertificate } from "./support/certificates.js";
import { folderWith } from "./support/folders.js";
import { lacksProgram } from "./support/needs.js";
import { servedStation, valuesOf } from "./support/stations.js";

type Broker = Awaited<ReturnType<typeof startBroker>>;
const BLOCKS = "HK { n,,,32; Mode,,,8 } Image { Data[3000000],,,8 } Private { x,,,8 }";
const labFiles = (broker: Broker, keys = "") => ({
  "gseos.ini": `[Config]\nBlkFiles=a.blk\nLoad=a.qlf a.tr\n${broker.ini(`Name=Lab\nPublish=HK, Image\n${keys}`)}`,
  "a.blk": BLOCKS,
  "a.qlf": 'Twice(x) := 2 * x\nEU(Raw="HK.n") := Twice(Raw) + 0.5\nOdd(Raw="HK.n") := sorted([Raw])[0]',
  "a.tr": 'HK.Mode { 1, "Safe"; }',
});

async function publisher(project: Parameters<typeof natsStation>[0]) {
  const lab = await natsStation(project);
  const count = (from: number, to: number, time?: number) => {
    for (let n = from; n < to; n++) lab.send("HK", { n, Mode: 1 }, time);
  };
  const drained = async () => {
    await lab.station.manager.whenIdle();
    await expect.poll(() => lab.nats.status.waitingBytes).toBe(0);
  };
  return { ...lab, count, drained };
}

async function follower(project: Parameters<typeof natsStation>[0]) {
  const desk = await natsStation(project);
  const samples = desk.collect("HK", "Image", "Private");
  return { ...desk, samples, numbers: () => samples.map((sample) => valuesOf(sample).n) };
}
const following = (broker: Broker, keys = "From=Start") => ({ "gseos.ini": broker.ini(`Follow=lab\n${keys}`) });
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, index) => from + index);

describe.skipIf(lacksProgram("nats"))("a follower", () => {
  it("with no files of its own gets the chosen blocks with their times, conversions and state names", async () => {
    const broker = await startBroker();
    const desk = await servedStation(following(broker));
    const lab = await publisher(labFiles(broker));
    lab.send("Private", { x: 1 });
    lab.station.manager.publishOne(lab.station.catalog.require("HK"), new Uint8Array(5), { name: "", replayed: true });
    lab.count(20, 21, 1_700_000_000_000.25);
    await expect
      .poll(async () => (await desk.call("GET /api/items/HK.n")).body)
      .toMatchObject({ raw: 20, value: 40.5 });
    expect(JSON.stringify((await desk.call("GET /api/items/HK.Mode")).body)).toContain("Safe");
    const { catalog, project } = desk.station;
    expect([catalog.require("HK").count, catalog.require("HK").latest?.time]).toEqual([1, 1_700_000_000_000.25]);
    expect(catalog.find("Private")).toBeUndefined();
    // A formula that needs Python would be the publisher's code running here.
    expect(project.definitions.formulas.conversionsOf("HK.n").map(({ name }) => name)).toEqual(["EU"]);
  });

  it("gets a block that is larger than a message, or only the blocks that it names", async () => {
    const broker = await startBroker();
    const [all, some] = [await follower(following(broker)), await follower(following(broker, "From=Start\nBlocks=hk"))];
    const lab = await publisher(labFiles(broker));
    const image = Buffer.alloc(3_000_000, "seven b");
    lab.send("Image", image);
    lab.count(0, 1);
    await expect.poll(() => [all.samples.length, some.numbers()]).toEqual([2, [0]]);
    expect(image.equals(bytesOf(all.samples[0]))).toBe(true);
  });

  it("reads a block whose layout varies as its publisher does", async () => {
    const broker = await startBroker();
    const desk = await follower(following(broker));
    const lab = await publisher({
      ...labFiles(broker),
      "a.blk": 'HK { Size,,,8; Run[9],,,8 COUNT (Size); Mode,,,8 IF (Size > 5); n,,,8 UNIT "V" } Image { x,,,8 }',
    });
    lab.send("HK", Buffer.of(2, 7, 8, 9));
    await expect.poll(() => desk.samples.map(valuesOf)).toEqual([{ Size: 2, Run: [7, 8], n: 9 }]);
    expect(desk.station.catalog.require("HK").definition.item("n")?.unit).toBe("V");
  });

  it("starts now, at the start or at a past time", async () => {
    const broker = await startBroker();
    const lab = await publisher(labFiles(broker));
    lab.count(0, 2, Date.UTC(2020, 0, 5, 13));
    lab.count(2, 4, Date.UTC(2020, 0, 5, 14));
    await lab.drained();
    const desks = [];
    for (const from of ["Now", "Start", "2020-01-05T14:00"])
      desks.push(await follower(following(broker, `From=${from}`)));
    await expect.poll(() => readdirSync(desks[0].folder, { recursive: true }).join()).toContain("lab.json");
    lab.count(4, 5);
    await expect.poll(() => desks.map(({ numbers }) => numbers())).toEqual([[4], range(0, 5), range(2, 5)]);
    expect(desks.map(({ nats }) => nats.counters.sequenceGaps)).toEqual([0, 0, 0]);
    expect(desks[2].nats.status.secondsBehind).toBeGreaterThan(1e6);
  });

  it("goes on where it stopped, after a restart and after being offline", async () => {
    const broker = await startBroker();
    const lab = await publisher(labFiles(broker));
    const first = await follower(following(broker));
    lab.count(0, 3);
    await expect.poll(first.numbers).toEqual(range(0, 3));
    await first.stop();
    lab.count(3, 6);
    const second = await follower(first.folder);
    await expect.poll(second.numbers).toEqual(range(3, 6));
    second.station.manager.sources.enable("Offline");
    const { bytesIn } = second.nats.counters;
    lab.count(6, 9);
    await expect.poll(() => second.nats.counters.bytesIn).toBeGreaterThan(bytesIn);
    expect(second.numbers()).toEqual(range(3, 6));
    second.station.manager.sources.enable("Net");
    await expect.poll(second.numbers).toEqual(range(3, 9));
  });

  it("says how many blocks the broker no longer had, and passes over what is no batch", async () => {
    const broker = await startBroker();
    const [lab, desk] = [await publisher(labFiles(broker)), await follower(following(broker))];
    lab.count(0, 1);
    await expect.poll(desk.numbers).toEqual([0]);
    desk.nats.disconnect();
    await expect.poll(() => desk.nats.state).toBe("disconnected");
    lab.count(1, 8);
    await lab.drained();
    const manager = await jetstreamManager(await broker.client());
    await manager.streams.purge("umbilical-blocks-lab");
    await manager.jetstream().publish("umbilical.lab.blocks", "hello");
    lab.count(8, 9);
    desk.nats.connect();
    await expect.poll(desk.numbers).toEqual([0, 8]);
    expect(desk.nats.counters).toMatchObject({ missingPackets: 7, droppedBytes: 5 });
    expect(desk.messages()).toContain("7 blocks of lab are not on the broker, and are missed");
  });

  it("reads each block by the layout that it was published with, whatever its own files say", async () => {
    const broker = await startBroker();
    const before = await publisher(labFiles(broker));
    before.count(7, 8);
    await before.stop();
    writeFileSync(join(before.folder, "a.blk"), BLOCKS.replace("n,,,32; Mode,,,8", "Mode,,,8; n,,,16"));
    (await publisher(before.folder)).count(8, 9);
    const desk = await natsStation({
      "gseos.ini": `[Config]\nBlkFiles=own.blk\n${following(broker)["gseos.ini"]}`,
      "own.blk": "HK { n,,,8 }",
    });
    const seen: unknown[] = [];
    const consume = (samples: readonly Sample[]) => void seen.push(...samples.map(valuesOf));
    desk.station.manager.subscribe({ name: "Test", wants: ({ name }) => name === "HK", consume });
    await expect.poll(() => seen).toEqual([7, 8].map((n) => ({ n, Mode: 1 })));
    expect(desk.messages()).toContain("HK has another layout at lab, which is used now");
    expect(desk.nats.counters.sequenceGaps).toBe(0);
  });

  it("publishes what it derives, and never what it follows", async () => {
    const broker = await startBroker();
    const lab = await publisher(labFiles(broker, "Follow=Decoder\nFrom=Start"));
    const decoder = await follower({
      "gseos.ini": `[Config]\nBlkFiles=a.blk\n${broker.ini("Name=Decoder\nFollow=Lab\nFrom=Start\nPublish=*")}`,
      "a.blk": BLOCKS,
    });
    const [input, output] = ["HK", "Private"].map((name) => decoder.station.catalog.require(name));
    decoder.station.manager.decoders.add({
      name: "Test",
      inputs: [input],
      outputs: [output],
      decode: (_, emit) => emit(output, Buffer.of(9)),
    });
    const seen = lab.collect("HK", "Private");
    lab.count(0, 1);
    await expect.poll(() => seen.map(({ block }) => block.name)).toEqual(["HK", "Private"]);
    expect(decoder.nats.counters.blocksOut).toBe(1);
  });

  it("does not guess when its bookmark is damaged", async () => {
    const desk = await follower({ ...following(await startBroker()), "logs/nats/lab.json": "{" });
    await expect.poll(() => desk.nats.status.fault).toContain("lab.json:1:2");
  });
});

describe.skipIf(lacksProgram("nats"))("a publisher", () => {
  it("spools while the broker is down, also over its own restart and a torn write", async () => {
    const broker = await startBroker();
    const [first, desk] = [await publisher(labFiles(broker)), await follower(following(broker))];
    first.count(0, 3);
    await expect.poll(desk.numbers).toHaveLength(3);
    await broker.kill();
    first.count(3, 6);
    await first.stop();
    const spool = join(first.folder, "logs/nats/lab");
    appendFileSync(join(spool, readdirSync(spool).find((name) => name.endsWith(".spool")) ?? ""), "half a record");
    const second = await publisher(first.folder);
    second.count(6, 9);
    await broker.start();
    await expect.poll(desk.numbers).toEqual(range(0, 9));
    await second.stop();
    expect([readdirSync(spool), desk.nats.counters.sequenceGaps]).toEqual([[], 0]);
  });

  it.each(["its last writes", "everything"])("makes good a broker that has lost %s", async (loss) => {
    const broker = await startBroker();
    const [lab, desk] = [await publisher(labFiles(broker)), await follower(following(broker))];
    const backup = folderWith();
    lab.count(0, 3);
    await expect.poll(desk.numbers).toHaveLength(3);
    await lab.drained();
    cpSync(broker.store, backup, { recursive: true });
    lab.count(3, 6);
    await expect.poll(desk.numbers).toHaveLength(6);
    await broker.kill();
    broker.wipe();
    if (loss !== "everything") cpSync(backup, broker.store, { recursive: true });
    lab.count(6, 9);
    await broker.start();
    const newcomer = await follower(following(broker));
    await expect.poll(() => [desk.numbers(), newcomer.numbers()]).toEqual([range(0, 9), range(0, 9)]);
  });

  it("stops although the broker hangs, and sends each block once at its next start", async () => {
    const broker = await startBroker();
    const first = await publisher(labFiles(broker));
    first.count(0, 2);
    await first.drained();
    await broker.freeze();
    first.count(2, 4);
    await first.stop();
    broker.thaw();
    (await publisher(first.folder)).count(4, 5);
    await expect.poll((await follower(following(broker))).numbers).toEqual(range(0, 5));
  });

  it("counts what a full spool cannot take, and followers count the same", async () => {
    const broker = await startBroker();
    const [lab, desk] = [await publisher(labFiles(broker, "Spool=1MB")), await follower(following(broker))];
    await broker.kill();
    lab.send("Image", {});
    await lab.station.manager.whenIdle();
    lab.count(0, 5);
    await expect.poll(() => lab.nats.counters.lostOut).toBe(5);
    await broker.start();
    await lab.drained();
    lab.count(5, 6);
    await expect.poll(desk.numbers).toEqual([undefined, 5]);
    expect(desk.nats.counters.missingPackets).toBe(5);
  });

  it("goes on when the spool cannot be written", async () => {
    const broker = await startBroker();
    const lab = await publisher({ ...labFiles(broker), "logs/nats": "in the way" });
    const desk = await follower(following(broker));
    lab.count(0, 3);
    await expect.poll(desk.numbers).toEqual(range(0, 3));
    expect(lab.messages()).toContainEqual(expect.stringContaining("cannot write the spool"));
  });

  it("keeps out of a name that is in use", async () => {
    const broker = await startBroker();
    const lab = await publisher(labFiles(broker, "Keep=5MB\nKeepDays=2"));
    lab.count(0, 1);
    await lab.drained();
    const twin = await publisher(labFiles(broker));
    twin.count(1, 2);
    await expect.poll(() => twin.nats.status.fault).toContain("another station is called Lab");
    const { streams } = await jetstreamManager(await broker.client());
    expect(await streams.info("umbilical-blocks-lab")).toMatchObject({
      config: { max_bytes: 5 * 2 ** 20, max_age: 2 * 86_400e9 },
      state: { messages: 1 },
    });
  });
});

describe.skipIf(lacksProgram("nats"))("the broker lets a station in", () => {
  async function expectAccess(broker: Broker, right: string, wrong: string, fault: RegExp, files = {}) {
    const lab = await publisher({ ...labFiles(broker, right), ...files });
    lab.count(0, 1);
    await expect.poll(() => lab.nats.status.fault ?? lab.nats.counters.blocksOut).toBe(1);
    const stranger = await follower({ ...following(broker, wrong), ...files });
    await expect.poll(() => stranger.nats.status.fault ?? "").toMatch(fault);
  }
  const REFUSED = /cannot connect.*Authorization/i;

  it("by a password", async () => {
    const broker = await startBroker('authorization { user: lab, password: "a;b #c" }');
    await expectAccess(broker, "User=lab\nPassword=a;b #c", "User=lab\nPassword=a", REFUSED);
  });

  it("by a token", async () => {
    await expectAccess(await startBroker("authorization { token: sesame }"), "Token=sesame", "", REFUSED);
  });

  it("by an NKey", async () => {
    const [right, wrong] = [nkeys.createUser(), nkeys.createUser()];
    const broker = await startBroker(`authorization { users: [{ nkey: ${right.getPublicKey()} }] }`);
    const files = { "right.nk": `${Buffer.from(right.getSeed())}\r\n`, "wrong.nk": wrong.getSeed() };
    await expectAccess(broker, "Credentials=right.nk", "Credentials=wrong.nk", REFUSED, files);
  });

  it("by a credentials file", async () => {
    const [operator, account, stranger] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
    const system = nkeys.createAccount();
    const encoded = (part: object) => Buffer.from(JSON.stringify(part)).toString("base64url");
    const jwt = (issuer: typeof operator, subject: typeof operator, nats: object) => {
      const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { version: 2, ...nats } };
      const signed = `${encoded({ typ: "JWT", alg: "ed25519-nkey" })}.${encoded(claims)}`;
      return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString("base64url")}`;
    };
    const unlimited = (...names: string[]) => Object.fromEntries(names.map((name) => [name, -1]));
    const ofUser = unlimited("subs", "data", "payload");
    const limits = { ...ofUser, ...unlimited("conn", "mem_storage", "disk_storage", "streams", "consumer") };
    const broker = await startBroker(`operator: "${jwt(operator, operator, { type: "operator" })}"
      system_account: ${system.getPublicKey()}
      resolver: MEMORY
      resolver_preload: {
        ${system.getPublicKey()}: "${jwt(operator, system, { type: "account" })}"
        ${account.getPublicKey()}: "${jwt(operator, account, { type: "account", limits })}"
      }`);
    const fileFrom = (issuer: typeof operator) => {
      const user = nkeys.createUser();
      const parts = {
        "NATS USER JWT": jwt(issuer, user, { type: "user", ...ofUser }),
        "USER NKEY SEED": Buffer.from(user.getSeed()),
      };
      return Object.entries(parts)
        .map(([name, text]) => `-----BEGIN ${name}-----\r\n${text}\r\n------END ${name}------\r\n`)
        .join("\r\n");
    };
    const files = { "right.creds": fileFrom(account), "wrong.creds": fileFrom(stranger) };
    await expectAccess(broker, "Credentials=right.creds", "Credentials=wrong.creds", REFUSED, files);
  });

  it.skipIf(lacksProgram("openssl"))("over TLS with a certificate, and is itself checked", async () => {
    const { certificate, key } = loopbackCertificate();
    const broker = await startBroker(
      `tls { cert_file: "${certificate}", key_file: "${key}", ca_file: "${certificate}", verify: true }`,
    );
    const own = `Certificate=${certificate}\nKey=${key}`;
    await expectAccess(broker, `${own}\nAuthority=${certificate}`, own, /self.signed/);
  });

  it("but a station that wants TLS does not fall back to plain text", async () => {
    const desk = await follower({
      "gseos.ini": `[Nats]\nServers=tls://127.0.0.1:${(await startBroker()).port}\nFollow=Lab`,
    });
    await expect.poll(() => desk.nats.status.fault ?? "").toMatch(/cannot connect.*tls/);
  });
});

it.each([
  ["", "1 error: [Nats] needs Publish, Follow, AcceptCommands or CommandTo"],
  ["Publish=MESSAGE", "1 error: [Nats] needs Name"],
  ["Name=A\nPublish=MESAGE", '4 error: there is no block "MESAGE"'],
  ["Follow=a.b", "3 error: a station's name has up to 32"],
  ["Follow=A\nFrom=2027-02-30", "4 error: From must be Now, Start or a time in UTC"],
  ["Follow=A\nServers=nats://me:secret@localhost", "4 error: a server is written as host:4222"],
  ["Follow=A\nCredentials=none.creds", "4 error: there is no file"],
  ["Follow=A\nPassword=x", "4 error: a Password needs a User"],
  ["Follow=A\nUser=me\nToken=x", "give one of User, Token and Credentials"],
  ["Name=A\nPublish=MESSAGE\nFollow=a", "5 error: a station cannot follow itself"],
  ["Name=A\nPublish=MESSAGE\nSpool=5", "5 error: Spool must be at least 1MB"],
  ["Name=A\nAcceptCommands=Yes\nCommandTo=B", "5 error: a station either accepts commands or passes them on"],
  ["Name=A\nAcceptCommands=Yes\nServers=broker.invalid", "4 error: to take commands through a broker on another"],
  ["CommandTo=B\n[Net]\nL=File\n[L]\nOutput=x\nSource=CMDSTRING", "3 error: commands cannot go both to B and out"],
])("checks [Nats] with %j", async (keys, fault) => {
  const { nats, diagnostics } = await loadProject({
    ini: folderWith({ "gseos.ini": `[Nats]\nServers=localhost\n${keys}` }),
  });
  const problems = diagnostics.all.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);
  expect([nats, problems]).toEqual([undefined, [expect.stringContaining(fault)]]);
  expect(problems.join()).not.toContain("secret");
});
