import { once } from "node:events";
import { createReadStream, createWriteStream, statSync } from "node:fs";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { displayPath, InputError } from "../files/diagnostics.js";
import { canonicalPath } from "../files/paths.js";
import { causeOf } from "../files/system-errors.js";
import { Progress } from "./progress.js";

export interface Input {
  readonly progress: Progress;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** A file, or standard input for `-`, with a progress bar that follows the reading. */
export function openInput(file: string, showProgress: boolean): Input {
  const failure = (error: unknown): InputError => new InputError(`cannot read ${displayPath(file)}: ${causeOf(error)}`);
  let size: number | undefined;
  try {
    const stats = file === "-" ? undefined : statSync(file);
    if (stats?.isDirectory()) throw new Error("it is a folder");
    size = stats?.isFile() ? stats.size : undefined;
  } catch (error) {
    throw failure(error);
  }
  const progress = new Progress(size, showProgress && process.stderr.isTTY);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let done = 0;
    try {
      for await (const chunk of (file === "-" ? process.stdin : createReadStream(file)) as AsyncIterable<Uint8Array>) {
        done += chunk.length;
        yield chunk;
        progress.show(done);
      }
    } catch (error) {
      throw failure(error);
    } finally {
      progress.clear();
    }
  }
  return { progress, chunks: chunks() };
}

/** Writes to a file, or to standard output with none. It refuses to write over any of `inputs`. */
export async function writeOutput(
  file: string | undefined,
  inputs: readonly string[],
  pieces: AsyncIterable<string | Uint8Array>,
): Promise<void> {
  if (file !== undefined && inputs.some((input) => canonicalPath(input) === canonicalPath(file))) {
    throw new InputError(`${displayPath(file)} is an input, and writing to it would destroy it`);
  }
  const output: Writable = file === undefined ? process.stdout : createWriteStream(file);
  const failure = (error: unknown): never => {
    throw new InputError(`cannot write ${displayPath(file ?? "the output")}: ${causeOf(error)}`);
  };
  output.on("error", () => {});
  for await (const piece of pieces) {
    if (output.errored) failure(output.errored);
    if (piece.length > 0 && !output.write(piece)) await once(output, "drain").catch(failure);
  }
  if (file !== undefined) await finished(output.end()).catch(failure);
}
