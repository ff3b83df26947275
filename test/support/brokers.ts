import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { connect } from "@nats-io/transport-node";
import { onTestFinished } from "vitest";
import { findProgram } from "../../scripts/programs.mjs";
import { folderWith } from "./folders.js";
import { freeze } from "./processes.js";
import { stationWith } from "./stations.js";

/** A real nats-server on a free loopback port, which it keeps when it is started again. */
export async function startBroker(configuration = "") {
  const folder = folderWith({ "nats.conf": configuration });
  const store = join(folder, "store");
  let port = -1;
  let running: { child: ChildProcess; ended: Promise<unknown> } | undefined;
  const kill = async () => {
    running?.child.kill("SIGKILL");
    await running?.ended;
  };
  const start = async () => {
    const words = ["-js", "-a", "127.0.0.1", "-p", String(port), "-sd", store, "-c", join(folder, "nats.conf")];
    const child = spawn(findProgram("nats") ?? "", words, { stdio: ["ignore", "ignore", "pipe"] });
    running = { child, ended: once(child, "close") };
    let log = "";
    await new Promise((ready, failed) => {
      child.stderr.on("data", (text) => {
        log += text;
        if (log.includes("Server is ready")) ready(undefined);
      });
      child.on("close", () => failed(new Error(log)));
    });
    port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(log)?.[1]);
  };
  onTestFinished(kill);
  await start();
  return {
    port,
    store,
    start,
    kill,
    freeze: () => freeze(running?.child.pid as number),
    thaw: () => running?.child.kill("SIGCONT"),
    wipe: () => rmSync(store, { recursive: true }),
    /** An ini file with a `[Nats]` section for this broker. */
    ini: (keys: string) => `[Nats]\nServers=127.0.0.1:${port}\n${keys}\n`,
    async client() {
      const connection = await connect({ servers: `127.0.0.1:${port}`, reconnect: false });
      onTestFinished(() => connection.close());
      return connection;
    },
  };
}

/** Like `stationWith`, for a project with a `[Nats]` section. */
export async function natsStation(project: Parameters<typeof stationWith>[0]) {
  const bench = await stationWith(project);
  const { nats } = bench.station;
  if (!nats) throw new Error(bench.problems().join("\n"));
  return { ...bench, nats };
}
