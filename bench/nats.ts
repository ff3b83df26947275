import { type ChildProcess, fork, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { now } from "../src/blocks/clock.js";
import { jobOf } from "../src/commands/commander.js";
import type { RunningStation } from "../src/station/running-station.js";
import { median, report, until } from "./rig/measuring.js";
import { PACKET_BLOCK, PACKET_BYTES, PACKET_LINK, packetRound, ROUND } from "./rig/packets.js";
import { stationOf, temporaryFolder } from "./rig/projects.js";
import { dial, pour } from "./rig/sending.js";

const ROUNDS = 120;
const PACKETS = ROUNDS * ROUND;

async function feed(station: RunningStation): Promise<void> {
  const socket = await dial(Number(station.links[0]?.status.address.split(":").at(-1)));
  await pour(socket, packetRound(), ROUNDS);
  socket.end();
}

async function startBroker(port = -1): Promise<{ port: number; servers: string; stop(): Promise<unknown> }> {
  const words = ["-js", "-a", "127.0.0.1", "-p", String(port), "-sd", temporaryFolder({})];
  const broker = spawn(process.env.UMBILICAL_NATS || "nats-server", words);
  let log = "";
  broker.stderr.on("data", (text: Buffer) => {
    log += text;
  });
  await until(() => log.includes("Server is ready"));
  const [, found] = /client connections on \S+:(\d+)/.exec(log) ?? [];
  return {
    port: Number(found),
    servers: `[Nats]\nServers=127.0.0.1:${found}\n`,
    stop: () => Promise.all([once(broker, "close"), broker.kill()]),
  };
}

const publisherOn = (servers: string) =>
  stationOf({
    "gseos.ini": `[Config]\nBlkFiles=p.blk\n${PACKET_LINK}${servers}Name=Lab\nPublish=Packet\nAcceptCommands=Yes`,
    "p.blk": PACKET_BLOCK,
  });

/** Runs in a process of its own. It says when it is ready, and then its peak memory once it has every packet. */
async function beFollower(ini: string): Promise<void> {
  const station = await stationOf({ "gseos.ini": ini });
  await until(() => station.nats?.state === "connected");
  process.send?.("ready");
  await until(() => station.nats?.counters.blocksIn === PACKETS);
  await station.manager.whenIdle();
  if (station.manager.buffer.lost > 0) throw new Error("blocks were lost");
  process.send?.(process.resourceUsage().maxRSS / 1024);
  await station.stop();
  process.exit();
}

async function startFollower(servers: string, more = ""): Promise<{ child: ChildProcess; done: Promise<unknown[]> }> {
  const child = fork(fileURLToPath(import.meta.url), [`${servers}Follow=Lab\nFrom=Start\n${more}`]);
  await once(child, "message");
  return { child, done: once(child, "message") };
}

async function rateOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return PACKETS / ((performance.now() - started) / 1000);
}

async function throughput(count: number, more = ""): Promise<number> {
  const broker = await startBroker();
  const lab = await publisherOn(broker.servers);
  const followers = await Promise.all(Array.from({ length: count }, () => startFollower(broker.servers, more)));
  const ended = followers.map(({ child }) => once(child, "exit"));
  await until(() => !lab.nats?.status.fault && lab.nats?.state === "connected");
  await sleep(1000);
  const stored = (): Promise<void> => until(() => lab.nats?.counters.blocksOut === PACKETS);
  const rate = await rateOf(() => Promise.all([feed(lab), stored(), ...followers.map(({ done }) => done)]));
  await Promise.all([lab.stop(), ...ended]);
  await broker.stop();
  return rate;
}

async function outage(): Promise<void> {
  const gone = await startBroker();
  await gone.stop();
  const lab = await publisherOn(gone.servers);
  const spooled = (): boolean => lab.catalog.require("Packet").count === PACKETS;
  const spooling = await rateOf(() => Promise.all([feed(lab), until(spooled).then(() => lab.manager.whenIdle())]));
  report("Into the spool, with the broker down", spooling, "packets/s");
  const broker = await startBroker(gone.port);
  await until(() => lab.nats?.state === "connected");
  report(
    "From the spool to the broker",
    await rateOf(() => until(() => lab.nats?.counters.blocksOut === PACKETS)),
    "packets/s",
  );
  const { done, child } = await startFollower(broker.servers, "[Recorder]\nAutoStart=Yes");
  const ended = once(child, "exit");
  report("A recording follower catching up", await rateOf(() => done), "packets/s");
  report("  its peak memory", Number((await done)[0]), "MB");
  await Promise.all([lab.stop(), ended]);
  await broker.stop();
}

async function delays(): Promise<void> {
  const broker = await startBroker();
  const lab = await publisherOn(broker.servers);
  const desk = await stationOf({ "gseos.ini": `${broker.servers}Follow=Lab\nFrom=Start\nCommandTo=Lab` });
  const block = lab.catalog.require("Packet");
  const arrival = (): Promise<number> =>
    new Promise((resolve) => {
      const subscription = desk.manager.subscribe({
        name: "Bench",
        wants: ({ name }) => name === block.name,
        consume([sample]) {
          subscription.cancel();
          resolve(now() - (sample?.time ?? 0));
        },
      });
      lab.manager.publishOne(block, new Uint8Array(PACKET_BYTES), { name: "Bench" });
    });
  await arrival();
  report("Delay from publisher to follower", await median(101, () => sleep(20).then(arrival)), "ms");
  const roundTrip = await median(101, async () => {
    const started = performance.now();
    const job = jobOf({ name: "Bench" }, "Bytes");
    const { outcome } = await desk.commanding.commander.send(job, { channel: 0, bytes: Uint8Array.of(1) });
    if (outcome !== "done") throw new Error(`a command has ${outcome}`);
    return performance.now() - started;
  });
  report("A command and its outcome", roundTrip, "ms");
  await Promise.all([lab.stop(), desk.stop()]);
  await broker.stop();
}

if (process.argv[2]) await beFollower(process.argv[2]);
for (const count of [0, 1, 3])
  report(`Socket to broker and ${count} followers`, await median(3, () => throughput(count)), "packets/s");
report(
  "Socket to broker and 3 recording followers",
  await median(3, () => throughput(3, "[Recorder]\nAutoStart=Yes")),
  "packets/s",
);
await outage();
await delays();
