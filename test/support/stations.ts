import { onTestFinished } from "vitest";
import type { Sample } from "../../src/blocks/block.js";
import { readItem } from "../../src/blocks/item-reader.js";
import type { WebSettings } from "../../src/config/web-settings.js";
import { loadProject } from "../../src/project/project.js";
import { startWebServer } from "../../src/server/web-server.js";
import { bytesFor } from "../../src/station/public-face.js";
import { RunningStation } from "../../src/station/running-station.js";
import { folderWith } from "./folders.js";

type Files = Record<string, string | Uint8Array>;

/** Runs a project made of the given files, or the one in a folder, until the test ends. */
export async function stationWith(project: Files | string) {
  const folder = typeof project === "string" ? project : folderWith(project);
  const station = new RunningStation(await loadProject({ ini: folder }));
  let stopping: Promise<void> | undefined;
  const stop = () => {
    stopping ??= station.stop();
    return stopping;
  };
  onTestFinished(stop);
  await station.start();
  await station.loaded;
  return {
    station,
    folder,
    stop,
    messages: () => station.messages.backlog.after(0).map(({ text }) => text),
    problems: () =>
      station.project.diagnostics.all.map(({ line, severity, message }) => `${line} ${severity}: ${message}`),
    /** A list that grows with each arrival of the named blocks. */
    collect(...names: string[]) {
      const samples: Sample[] = [];
      station.manager.subscribe({
        name: "Test",
        wants: (block) => names.includes(block.name),
        consume(batch) {
          for (const sample of batch) samples.push(sample);
        },
      });
      return samples;
    },
    send(name: string, content: Parameters<typeof bytesFor>[1], time?: number) {
      const block = station.catalog.require(name);
      station.manager.publishOne(block, bytesFor(block.definition, content), { name: "Test" }, time);
    },
  };
}

export function valuesOf(sample: Sample) {
  return Object.fromEntries(sample.block.definition.items.map((item) => [item.name, readItem(item, sample)]));
}

/** Calls the API of the station at an address that holds a token. */
export function clientOf(url: string) {
  const { origin, searchParams } = new URL(url);
  return async (operation: string, body?: unknown) => {
    const [method, path] = operation.split(" ");
    const response = await fetch(origin + path, {
      method,
      headers: {
        authorization: `Bearer ${searchParams.get("token")}`,
        ...(body !== undefined && { "content-type": "application/json" }),
      },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      body: response.headers.get("content-type")?.includes("application/json") ? JSON.parse(text) : text,
    };
  };
}

/** Like `stationWith`, with a web server. */
export async function servedStation(project: Files | string, settings: Partial<WebSettings> = {}) {
  const bench = await stationWith(project);
  const server = await startWebServer(bench.station, { ...bench.station.project.web, port: 0, ...settings });
  onTestFinished(() => server.close());
  return { ...bench, server, urls: server.urls, call: clientOf(server.urls.operator) };
}
