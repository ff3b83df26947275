import { basename } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { BIOS } from "../blocks/data-sources.js";
import { formatPlace, InputError, type Place, startOf } from "../files/diagnostics.js";
import { readSource } from "../files/source-text.js";
import { causeOf } from "../files/system-errors.js";
import type { PlugIn, PlugInDataSource, PlugInDecoder, PlugInStation } from "./plug-in-api.js";
import { arrivalOf, bytesFor, publicFace } from "./public-face.js";
import type { RunningStation } from "./running-station.js";

type CleanUp = () => unknown;

/** Loads `.ts` and `.js` files into the engine itself. */
export class PlugIns {
  private readonly cleanUps = new Map<string, CleanUp[]>();

  constructor(private readonly station: RunningStation) {}

  async loadAll(files: readonly string[]): Promise<void> {
    for (const file of files) {
      await this.load(file).catch((error: InputError) =>
        this.station.messages.post(
          "error",
          "Plug-in",
          `${formatPlace(error.place ?? startOf(file))}: ${error.message}`,
        ),
      );
    }
  }

  /** A version that does not compile leaves the old one running. */
  async load(file: string): Promise<void> {
    const cleanUps: CleanUp[] = [];
    try {
      const { createJiti } = await import("jiti");
      const jiti = createJiti(file, { moduleCache: false, fsCache: false, tryNative: false });
      const module = await jiti.evalModule(readSource(file).text, {
        filename: file,
        async: true,
        forceTranspile: true,
      });
      const plugIn = (module as { default?: unknown }).default ?? module;
      if (typeof plugIn !== "function") throw new Error("a plug-in's default export must be a function");
      await this.unload(file);
      this.cleanUps.set(file, cleanUps);
      await (plugIn as PlugIn)(this.stationFor(file, cleanUps));
      this.station.scripts.host.redefine();
    } catch (error) {
      if (this.cleanUps.get(file) === cleanUps) await this.unload(file);
      throw new InputError(causeOf(error).split("\n")[0]?.trim() ?? "", placeIn(file, error));
    }
  }

  async stop(): Promise<void> {
    for (const file of this.cleanUps.keys()) await this.unload(file);
  }

  private async unload(file: string): Promise<void> {
    const cleanUps = this.cleanUps.get(file) ?? [];
    this.cleanUps.delete(file);
    for (const cleanUp of cleanUps.reverse()) await this.guarded(basename(file), cleanUp);
  }

  private stationFor(file: string, cleanUps: CleanUp[]): PlugInStation {
    const { station } = this;
    const name = basename(file);
    const face = publicFace(station, { name, automatic: true });
    return {
      ...face,
      watch(block, listener) {
        const cancel = face.watch(block, listener);
        cleanUps.push(cancel);
        return cancel;
      },
      addDecoder: (decoder) => void cleanUps.push(this.addDecoder(decoder)),
      addMonitor: (monitor) =>
        void cleanUps.push(this.addDecoder({ ...monitor, outputs: [], decode: (arrival) => monitor.check(arrival) })),
      addDataSource: (source) => void cleanUps.push(this.addDataSource(source)),
      addFraming: (framing, make) => station.project.framings.add(framing, make),
      post: (level, text) => station.messages.post(level, name, text),
      onStop: (cleanUp) => void cleanUps.push(cleanUp),
    };
  }

  private addDecoder(decoder: PlugInDecoder): CleanUp {
    const { catalog, manager } = this.station;
    return manager.decoders.add({
      name: decoder.name,
      inputs: decoder.inputs.map((name) => catalog.require(name)),
      outputs: decoder.outputs.map((name) => catalog.require(name)),
      decode: (sample, emit) =>
        decoder.decode(arrivalOf(sample), (name, content) => {
          const block = catalog.require(name);
          emit(block, bytesFor(block.definition, content));
        }),
    }).remove;
  }

  private addDataSource(source: PlugInDataSource): CleanUp {
    const { catalog, manager } = this.station;
    const origin = { name: source.name ?? BIOS };
    let run: AbortController | undefined;
    let lastTurn = performance.now();
    const follow = (active: string): void => {
      run?.abort();
      run = active === origin.name ? new AbortController() : undefined;
      if (!run) return;
      const { signal } = run;
      const send = (name: string, content: Parameters<typeof bytesFor>[1]): Promise<void> => {
        const block = catalog.require(name);
        if (!signal.aborted) manager.publishOne(block, bytesFor(block.definition, content), origin);
        if (performance.now() - lastTurn < 5) return manager.whenUncongested();
        // A loop that only awaits settled promises would shut out every socket and timer.
        return nextTurn().then(() => {
          lastTurn = performance.now();
        });
      };
      // The source waits a turn, so that all that starts with the station is there for its first block.
      void this.guarded(`Data source ${origin.name}`, () => nextTurn().then(() => source.run(send, signal)), signal);
    };
    manager.sources.register(origin.name);
    const forget = manager.sources.onChange(follow);
    follow(manager.sources.active);
    return () => {
      forget();
      run?.abort();
    };
  }

  private async guarded(subject: string, work: () => unknown, stopped?: AbortSignal): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!stopped?.aborted) this.station.messages.post("error", "Plug-in", `${subject} failed: ${causeOf(error)}`);
    }
  }
}

function placeIn(file: string, error: unknown): Place {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  const [, line = 1, column = 1] = /^:(\d+):(\d+)/.exec(trace.slice(trace.indexOf(`${file}:`) + file.length)) ?? [];
  return { file, line: Number(line), column: Math.max(1, Number(column)) };
}
