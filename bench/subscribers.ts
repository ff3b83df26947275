import { liveProject } from "./rig/live-project.js";
import { report } from "./rig/measuring.js";
import { packetRound, ROUND } from "./rig/packets.js";
import { dial, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";
import { subscriber } from "./rig/subscriber.js";

const ROUNDS = 150;
const station = await StationProcess.of(liveProject());
const [socket, round] = [await dial(await station.linkPort()), packetRound()];
let sent = 0;

async function rateWith(count: number): Promise<number> {
  const clients = await Promise.all(Array.from({ length: count }, () => subscriber(station.url)));
  const started = performance.now();
  await pour(socket, round, ROUNDS);
  sent += ROUNDS * ROUND;
  await station.whenArrived("Packet", sent);
  for (const client of clients) client.close();
  return (ROUNDS * ROUND) / ((performance.now() - started) / 1000);
}

await rateWith(1);
const [alone, watched]: [number[], number[]] = [[], []];
for (let run = 0; run < 5; run++) {
  alone.push(await rateWith(0));
  watched.push(await rateWith(50));
}
const middle = (rates: number[]): number => rates.sort((a, b) => a - b)[2] ?? NaN;
report("Baseline: with no subscriber", middle(alone), "packets/s");
report("Rate lost to 50 browsers' subscriptions (target 20)", 100 * (1 - middle(watched) / middle(alone)), "%");
await station.requireNoLoss();
socket.end();
await station.stop();
