import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startUmbilical, umbilical } from "./support/cli.js";
import { folderWith } from "./support/folders.js";
import { clientOf, servedStation } from "./support/stations.js";
import { dial, listen } from "./support/streams.js";

const project = (kind: string, keys: string) => ({
  "gseos.ini": `[Project]\nName=A "B" \\C\n[Config]\nBlkFiles=a.blk\n[Net]\nL=${kind}\n[L]\nDataSource=Bios\nDestination=Pair\n${keys}`,
  "a.blk": "Pair { a,,,8; b,,,8 }",
});

it("is unhealthy while a link is down, unless an operator has taken it down", async () => {
  const peer = await listen();
  const { call } = await servedStation(project("Client", `IP-Address=127.0.0.1\nPort=${peer.port}\nAutoConnect=0.05`));
  const health = () => call("GET /api/health");
  await expect.poll(() => peer.sockets).toHaveLength(1);
  expect(await health()).toEqual({ status: 200, body: { healthy: true, troubles: [] } });
  peer.close();
  await expect.poll(health).toEqual({
    status: 503,
    body: { healthy: false, troubles: [`L: cannot connect to 127.0.0.1:${peer.port}: connection refused`] },
  });
  await call("POST /api/links/L/disconnect");
  expect((await health()).status).toBe(200);
});

it("gives a viewer its metrics in Prometheus's format", async () => {
  const { station, urls } = await servedStation(project("Server", "Port=0"));
  (await dial(station.link("L").status.address)).end(Buffer.of(1, 2, 3));
  await expect.poll(() => station.link("L").counters.droppedBytes).toBe(1);
  const lines: string[] = (await clientOf(urls.viewer)("GET /metrics")).body.split("\n");
  expect(lines).toEqual(
    expect.arrayContaining([
      "# TYPE umbilical_link_received_bytes_total counter",
      'umbilical_link_received_bytes_total{link="L"} 3',
      'umbilical_link_dropped_bytes_total{link="L"} 1',
      'umbilical_blocks_total{block="Pair"} 1',
      'umbilical_data_source{source="Bios"} 1',
      "umbilical_healthy 1",
      expect.stringContaining(String.raw`project="A \"B\" \\C"} 1`),
    ]),
  );
  const samples = lines.slice(0, -1).filter((line) => !line.startsWith("# "));
  for (const line of samples) expect(line).toMatch(/^umbilical_\w+(\{(\w+="([^"\\]|\\["\\n])*",?)+\})? [\d.]+$/);
  expect(new Set(samples.map((line) => line.replace(/ \S+$/, ""))).size).toBe(samples.length);
  expect((await fetch(new URL("/metrics", urls.viewer))).status).toBe(401);
});

it.each(["SIGTERM", "SIGINT", "SIGHUP"] as const)("on %s in full flow, records all that it took in", async (signal) => {
  const folder = folderWith(project("Server", "Port=0\nCapture=raw.bin\n[Recorder]\nAutoStart=Yes"));
  const running = await startUmbilical(["run", folder]);
  const link = async () => (await running.call("GET /api/links")).body[0];
  const socket = await dial((await link()).address);
  const flow = setInterval(() => socket.write(Buffer.alloc(200, 7)), 1);
  socket.on("close", () => clearInterval(flow));
  await expect.poll(async () => (await link()).counters.blocksIn).toBeGreaterThan(5000);
  expect((await running.stop(signal)).status).toBe(0);
  const { stdout, status } = await umbilical(["decode", join(folder, "Data"), "--block", "Pair"]);
  const recorded = stdout.trim().split("\n").length - 1;
  expect([status, recorded]).toEqual([0, readFileSync(join(folder, "raw.bin")).length / 2]);
});
