import { once } from "node:events";
import { startBareProcess } from "./rig/bare-process.js";
import { launchBrowser, showScreen } from "./rig/browser.js";
import { liveProject } from "./rig/live-project.js";
import { median, report } from "./rig/measuring.js";
import { packetRound, ROUND } from "./rig/packets.js";
import { dial, pour } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const round = packetRound();
const browser = await launchBrowser();

async function bareRate(rounds: number): Promise<number> {
  const { socket } = await startBareProcess();
  const started = performance.now();
  await pour(socket, round, rounds);
  socket.end();
  return Number(await once(socket, "data")) / ((performance.now() - started) / 1000);
}

let megabytes = 0;
async function liveRate(rounds: number, withPython: boolean): Promise<number> {
  const station = await StationProcess.of(liveProject({ withPython }));
  if (withPython) await station.whenPythonIsReady(1);
  const page = await showScreen(browser, station.url);
  const socket = await dial(await station.linkPort());
  const [started, count] = [performance.now(), rounds * ROUND];
  await pour(socket, round, rounds);
  await station.whenArrived(withPython ? "Out" : "Packet", count);
  await station.until<{ recording: { blocks: number } }>("recorder", ({ recording }) => recording.blocks >= count);
  const seconds = (performance.now() - started) / 1000;
  ({ megabytes } = station);
  await station.requireNoLoss();
  socket.end();
  await page.close();
  await station.stop();
  return count / seconds;
}

const baseline = await median(3, () => bareRate(300));
report("Baseline: a bare socket that frames and writes", baseline, "packets/s");
const rate = await median(3, () => liveRate(200, false));
report("Live: limits, recording and a browser", rate, "packets/s");
report("  of the baseline (target 25)", (100 * rate) / baseline, "%");
report("  memory", megabytes, "MB");
report("  ten times as long", await liveRate(2000, false), "packets/s");
report("  memory", megabytes, "MB");
report("The same with a Python decoder (target 200,000)", await median(3, () => liveRate(80, true)), "packets/s");
await browser.close();
