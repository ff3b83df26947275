import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { clientOf } from "./stations.js";

export const MAIN = fileURLToPath(new URL("../../dist/src/cli/main.js", import.meta.url));

interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: Uint8Array | string;
  main?: string;
}

export function spawnUmbilical(words: string[], { cwd, env, input, main = MAIN }: Options = {}) {
  const child = spawn(process.execPath, [main, ...words], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => {
    const force = setTimeout(() => child.kill("SIGKILL"), 10_000);
    await stop();
    clearTimeout(force);
  });
  return { child, output, ended, stop };
}

/** Runs the built command to its end. */
export const umbilical = (words: string[], options?: Options) => spawnUmbilical(words, options).ended;

/** Starts `run` or `demo` and waits until it has printed its address. */
export async function startUmbilical(words: string[], options?: Options) {
  const running = spawnUmbilical(
    [...words, "--no-open", ...(words.includes("--port") ? [] : ["--port", "0"])],
    options,
  );
  const url = await new Promise<string>((resolve, reject) => {
    running.child.stdout.on("data", () => {
      const found = /https?:\S+/.exec(running.output.stdout);
      if (found) resolve(found[0]);
    });
    running.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...running, url, call: clientOf(url) };
}
