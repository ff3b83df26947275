import { once } from "node:events";
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { liveProject } from "./rig/live-project.js";
import { report } from "./rig/measuring.js";
import { PACKET_BYTES, packetRound, ROUND } from "./rig/packets.js";
import { dial, PacedSender, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const COMMANDS = 1000;
const WARM_UP = 100;
const station = await StationProcess.of(liveProject({ ini: "[In]\nSource = BINCOMMAND" }));
const [socket, round] = [await dial(await station.linkPort()), packetRound()];
const agent = new Agent({ keepAlive: true, noDelay: true });

async function latencies(): Promise<number[]> {
  const times: number[] = [];
  for (let number = 0; number < WARM_UP + COMMANDS; number++) {
    const post = request(`${station.url.origin}/api/commands${station.url.search}`, {
      agent,
      method: "POST",
      headers: { "content-type": "application/json" },
    });
    const answered = once(post, "response").then(([response]) => response.resume());
    const started = performance.now();
    post.end(JSON.stringify({ text: `PING(${number})` }));
    await once(socket, "data");
    times.push(performance.now() - started);
    await Promise.all([answered, sleep(5)]);
  }
  return times.slice(WARM_UP).sort((a, b) => a - b);
}

report("Baseline: the 99th percentile with no telemetry", (await latencies())[0.99 * COMMANDS] ?? NaN, "ms");
const started = performance.now();
await pour(socket, round, 200);
await station.whenArrived("Packet", 200 * ROUND);
const halfRate = (100 * ROUND) / ((performance.now() - started) / 1000);
const sender = new PacedSender(socket, round, PACKET_BYTES, halfRate);
await sleep(1000);
const times = await latencies();
report("Command to socket, 99th percentile (target 5)", times[0.99 * COMMANDS] ?? NaN, "ms");
report("  median", times[COMMANDS / 2] ?? NaN, "ms");
report("  at half the top rate, which is", halfRate, "packets/s");
await sender.stop();
socket.end();
agent.destroy();
await station.stop();
