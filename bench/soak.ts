import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { LinkCounters } from "../src/links/link-counters.js";
import { liveProject } from "./rig/live-project.js";
import { report } from "./rig/measuring.js";
import { PACKET_BYTES, packetRound, ROUND } from "./rig/packets.js";
import { temporaryFolder } from "./rig/projects.js";
import { RecordingTally } from "./rig/recording-tally.js";
import { dial, PacedSender, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";
import { subscriber } from "./rig/subscriber.js";

const MINUTES = Number(process.argv[2] ?? 20);
const TRIAL_ROUNDS = 60;
const folder = temporaryFolder(liveProject({ withPython: true }));
const station = await StationProcess.start(
  ["run", folder],
  ["--import", new URL("rig/stepping-clock.js", import.meta.url).href],
);
await station.whenPythonIsReady(1);
const [port, round] = [await station.linkPort(), packetRound()];
const first = await dial(port);
const trialStart = performance.now();
await pour(first, round, TRIAL_ROUNDS);
await station.whenArrived("Out", TRIAL_ROUNDS * ROUND);
const rate = (TRIAL_ROUNDS * ROUND) / ((performance.now() - trialStart) / 1000) / 2;
const sender = new PacedSender(first, round, PACKET_BYTES, rate);
const pythonId = async (): Promise<number> => (await station.call<{ processId: number }>("GET", "python")).processId;
const watcher = await subscriber(station.url);

const MISHAPS: Readonly<Record<string, () => Promise<unknown>>> = {
  async "link dropped in the middle of a packet"() {
    const closed = once(sender.socket.resume(), "close");
    sender.socket.end(round.subarray(0, 30));
    await closed;
    sender.socket = await dial(port);
  },
  async "link cut by the station"() {
    const closed = new Promise((resolve) =>
      sender.socket
        .resume()
        .on("error", () => {})
        .once("close", resolve),
    );
    await station.call("POST", "links/In/disconnect", {});
    await closed;
    sender.socket = await dial(port);
  },
  async "browsers stalled"() {
    const stalled = await Promise.all([1, 2, 3, 4, 5].map(() => subscriber(station.url)));
    for (const client of stalled) client.pause();
    setTimeout(() => stalled.map((client) => client.terminate()), 60_000).unref();
  },
  async "Python killed"() {
    process.kill(await pythonId(), "SIGKILL");
    await sleep(2000);
    await station.call("POST", "python/restart", {});
  },
  "clock stepped": async () => station.child.kill("SIGUSR2"),
};

const tally = new RecordingTally(station, folder, "Packet");
const memory: number[] = [];
let mishaps = 0;
for (const end = performance.now() + MINUTES * 60_000; performance.now() < end; ) {
  for (const mishap of Object.values(MISHAPS)) {
    await sleep(5000);
    memory.push(station.megabytes);
    await mishap();
    mishaps++;
  }
  await tally.clearFinishedFiles();
  console.error(`${mishaps} mishaps, ${sender.sent} packets, ${memory.at(-1)?.toFixed(0)} MB`);
}
await sleep(2000);
await sender.stop();
sender.socket.end();
await once(sender.socket.resume(), "close");
watcher.close();
await station.call("POST", "recorder/stop", {});

const [link] = await station.call<{ counters: LinkCounters }[]>("GET", "links");
const { lostBlocks } = await station.call<{ lostBlocks: number }>("GET", "status");
const recorded = await tally.total();
const [sent, missing] = [TRIAL_ROUNDS * ROUND + sender.sent, link?.counters.missingPackets ?? 0];
await station.stop();

const quarter = (index: number): number => {
  const part = memory.slice((index * memory.length) / 4, ((index + 1) * memory.length) / 4).sort((a, b) => a - b);
  return part[part.length >> 1] ?? NaN;
};
report(`${MINUTES} minutes with ${mishaps} mishaps, at`, rate, "packets/s");
for (const index of [0, 1, 2, 3]) report(`  median memory in quarter ${index + 1}`, quarter(index), "MB");
report("  greatest memory", Math.max(...memory), "MB");
console.log(
  `Sent ${sent}; recorded ${recorded}; reported missing on the link ${missing}; reported lost to a consumer ${lostBlocks}`,
);
if (sent !== recorded + missing) throw new Error(`${sent - recorded - missing} packets are not accounted for`);
