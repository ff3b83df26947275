import { statSync } from "node:fs";
import { join } from "node:path";
import { liveProject } from "./rig/live-project.js";
import { report } from "./rig/measuring.js";
import { PACKET_BYTES, packetRound, ROUND } from "./rig/packets.js";
import { temporaryFolder } from "./rig/projects.js";
import { dial, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const BODY_BYTES = PACKET_BYTES + 20;

async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

async function measure(gigabytes: number): Promise<void> {
  const folder = temporaryFolder(liveProject());
  const recorder = await StationProcess.start(["run", folder]);
  await recorder.call("POST", "recorder/stop", {});
  await recorder.call("POST", "recorder/start", { file: "one.rec" });
  const [socket, rounds] = [
    await dial(await recorder.linkPort()),
    Math.ceil((gigabytes * 2 ** 30) / BODY_BYTES / ROUND),
  ];
  await pour(socket, packetRound(), rounds);
  await recorder.whenArrived("Packet", rounds * ROUND);
  socket.end();
  await recorder.stop();

  const player = await StationProcess.start(["run", folder]);
  await player.call("POST", "recorder/stop", {});
  const indexing = await secondsFor(() => player.call("POST", "playback/load", { path: "one.rec" }));
  const [{ from = 0, to = 0 } = {}] = await player.call<{ from: number; to: number }[]>("GET", "playback/timeline");
  let longest = 0;
  for (let seek = 1; seek <= 50; seek++) {
    const seconds = await secondsFor(async () => {
      await player.call("POST", "playback/seek", { time: from + (to - from) * ((seek * 0.618) % 1) });
      await player.call("POST", "playback/step", { direction: "forward" });
    });
    longest = Math.max(longest, seconds);
  }
  const size = (statSync(join(folder, "one.rec")).size / 2 ** 30).toFixed(1);
  report(`The slowest of 50 seeks in a ${size} GB recording (target 1,000)`, 1000 * longest, "ms");
  report("  indexing it, once", indexing, "s");
  report("  memory", player.megabytes, "MB");
  await player.stop();
}

await measure(0.1);
await measure(1);
