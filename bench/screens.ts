import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import type { ScreenObject } from "../src/screens/screen.js";
import { launchBrowser, screenFiles, showScreen } from "./rig/browser.js";
import { report } from "./rig/measuring.js";
import { dial } from "./rig/sending.js";
import { StationProcess } from "./rig/station-process.js";

const VALUES = 1000;
const FAST_BYTES = 6 + 8 + 2 * VALUES;
const IMAGE_BYTES = 6 + 65_536;
const times = <Thing>(length: number, make: (index: number) => Thing): Thing[] =>
  Array.from({ length }, (_, index) => make(index));
const data = (item: string, rect: ScreenObject["rect"], more: object): ScreenObject => ({
  type: "data",
  rect,
  source: { item },
  style: "decimal",
  ...more,
});

const station = await StationProcess.of({
  "gseos.ini": `[Config]\nBlkFiles = p.blk\nLoad = s.dt\n[System]\nNet = Enable
    [Net]\nIn = Server\n[In]\nPort = 0\nFraming = CCSDS\n[Routes]\n1 = Fast\n2 = Image`,
  "p.blk": `Fast { ,,, 48; Sent ,,, 64; ${times(VALUES, (n) => `V${n} ,,, 16;`).join(" ")} } Image { ,,, 48; Pixels[65536] ,,, 8; }`,
  ...screenFiles([
    data("Fast.Sent", [1500, 300, 200, 18], {}),
    ...times(VALUES, (n) => data(`Fast.V${n}`, [56 * (n % 25), 16 * Math.floor(n / 25), 52, 16], {})),
    ...times(8, (n) => data(`Fast.V${n}`, [230 * n, 660, 220, 200], { style: "yt", xRange: [0, 10] })),
    data("Image.Pixels", [1500, 0, 256, 256], { style: "bitmap", xRange: [0, 256], yRange: [0, 255] }),
  ]),
  "long.scr": screenFiles([data("Image.Pixels", [0, 0, 800, 600], {})])["s.scr"] ?? "",
});
const socket = await dial(await station.linkPort());

function packet(apid: number, sequence: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUInt16BE(apid);
  bytes.writeUInt16BE(0xc000 | (sequence % 0x4000), 2);
  bytes.writeUInt16BE(length - 7, 4);
  return bytes;
}

// The values come at 1 kHz, and the image ten times a second.
const started = performance.now();
let sent = 0;
const sending = setInterval(() => {
  for (; sent < performance.now() - started; sent++) {
    const fast = packet(1, sent, FAST_BYTES);
    fast.writeBigUInt64BE(BigInt(Date.now()), 6);
    for (let n = 0; n < VALUES; n++) fast.writeUInt16BE((7 * sent + 61 * n) % 65_536, 14 + 2 * n);
    socket.write(fast);
    if (sent % 100 > 0) continue;
    const image = packet(2, sent / 100, IMAGE_BYTES);
    for (let at = 6; at < IMAGE_BYTES; at++) image[at] = at + (at >> 8) + sent;
    socket.write(image);
  }
}, 2);

/** For ten seconds: the frames, and how old each new value is once its frame has been drawn. */
function watch(page: Page, eachFrame = ""): Promise<{ frames: number; ages: number[] }> {
  return page.evaluate(`new Promise((resolve) => {
    const [end, ages, cell] = [performance.now() + 10000, [], document.querySelector('[data-source="Fast.Sent"]')];
    let [frames, last] = [0, ""];
    const next = () => {
      const text = cell?.textContent;
      if (text !== last) setTimeout(() => ages.push(Date.now() - Number(text)));
      last = text;
      frames++;
      ${eachFrame}
      if (performance.now() < end) requestAnimationFrame(next);
      else resolve({ frames, ages: ages.sort((a, b) => a - b) });
    };
    requestAnimationFrame(next);
  })`);
}

const browser = await launchBrowser();
const page = await showScreen(browser, station.url);
await sleep(3000);
const { frames, ages } = await watch(page);
report("1,000 values, 8 strip charts and a bitmap (target 30)", frames / 10, "frames/s");
report("  new values", ages.length / 10, "a second");
report("  packet to pixel, median (target 100)", ages[ages.length >> 1] ?? NaN, "ms");
report("  95th percentile", ages[Math.floor(0.95 * ages.length)] ?? NaN, "ms");

const show = async (file: string): Promise<void> => {
  await station.call("POST", "desktop", { change: { action: "open", kind: "screen", file } });
  await page.locator(".object span").first().waitFor();
};
const closeAll = async (): Promise<void> => {
  await station.call("POST", "desktop", { change: { action: "closeAll", page: "P", area: [100, 100] } });
  await page.locator(".sheet").waitFor({ state: "detached" });
};
await closeAll();
await show("long.scr");
report(
  "Scrolling a live array of 65,536 elements",
  (await watch(page, 'document.querySelector(".value").scrollTop += 40;')).frames / 10,
  "frames/s",
);

const devTools = await page.context().newCDPSession(page);
for (let opened = 1; opened <= 200; opened++) {
  await closeAll();
  if (opened === 20 || opened === 200) {
    await devTools.send("HeapProfiler.collectGarbage");
    report(
      `The page's heap after opening a screen ${opened} times`,
      (await devTools.send("Runtime.getHeapUsage")).usedSize / 2 ** 20,
      "MB",
    );
  }
  await show("s.scr");
}
clearInterval(sending);
socket.end();
await browser.close();
await station.stop();
