import { once } from "node:events";
import { Agent, request } from "node:http";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { startBareProcess } from "./rig/bare-process.js";
import { liveProject } from "./rig/live-project.js";
import { report } from "./rig/measuring.js";
import { PACKET_BYTES, packetRound, ROUND } from "./rig/packets.js";
import { dial, PacedSender, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const COMMANDS = 3000;
const WARM_UP = 100;
const round = packetRound();

async function measure(label: string, url: string, socket: Socket, rate: number): Promise<void> {
  const agent = new Agent({ keepAlive: true, noDelay: true });
  const sender = new PacedSender(socket, round, PACKET_BYTES, rate);
  const times: number[] = [];
  for (let number = 0; number < WARM_UP + COMMANDS; number++) {
    const post = request(url, { agent, method: "POST", headers: { "content-type": "application/json" } });
    const answered = once(post, "response").then(([response]) => response.resume());
    const started = performance.now();
    post.end(JSON.stringify({ text: `PING(${number})` }));
    await once(socket, "data");
    times.push(performance.now() - started);
    await Promise.all([answered, sleep(5)]);
  }
  await sender.stop();
  agent.destroy();
  socket.resume().end();
  const sorted = times.slice(WARM_UP).sort((a, b) => a - b);
  report(label, sorted[0.99 * COMMANDS] ?? NaN, "ms");
  report("  median", sorted[COMMANDS / 2] ?? NaN, "ms");
}

const station = await StationProcess.of(liveProject({ ini: "[In]\nSource = BINCOMMAND" }));
const socket = await dial(await station.linkPort());
const started = performance.now();
await pour(socket, round, 200);
await station.whenArrived("Packet", 200 * ROUND);
const halfRate = (100 * ROUND) / ((performance.now() - started) / 1000);
report("The load, half the top rate", halfRate, "packets/s");
const commands = `${station.url.origin}/api/commands${station.url.search}`;
await measure("Command to socket, 99th percentile (target 5)", commands, socket, halfRate);
await station.stop();

const bare = await startBareProcess();
await measure("Baseline: a bare server under the same load", bare.url, bare.socket, halfRate);
