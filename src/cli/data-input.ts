import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../files/diagnostics.js";
import { statsOf } from "../files/paths.js";
import { Archive, isRecording } from "../recorder/archive.js";
import type { Recording } from "../recorder/recording.js";
import { hasRecordingName, startsLikeRecording } from "../recorder/recording-file.js";
import { openInput } from "./streams.js";
import { tell } from "./terminal.js";

export type Data = { readonly recordings: Recording[] } | { readonly chunks: AsyncIterable<Uint8Array> };

/** A recording or a folder of them. One that cannot be read among others is a warning. */
export async function openRecordings(path: string): Promise<Recording[]> {
  const { recordings, faults } = await new Archive().list(path);
  for (const fault of faults) tell(`warning: ${fault}`);
  if (recordings.length === 0) throw new InputError(`there is no recording in ${path}`);
  return recordings;
}

/** Recordings, or else raw packets. `-` is standard input. */
export async function openData(input: string, showProgress: boolean): Promise<Data> {
  const stats = input === "-" ? undefined : statsOf(input);
  if (stats?.isDirectory() || (stats?.isFile() && (hasRecordingName(input) || (await isRecording(input)))))
    return { recordings: await openRecordings(input) };
  const rest = openInput(input, showProgress).chunks[Symbol.asyncIterator]();
  const first = await rest.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let next = first; !next.done; next = await rest.next()) yield next.value;
  }
  if (first.done || !startsLikeRecording(first.value)) return { chunks: chunks() };
  // A recording is read twice, which a pipe does not allow.
  const folder = mkdtempSync(join(tmpdir(), "umbilical-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  await pipeline(chunks(), createWriteStream(join(folder, "input.rec")));
  return { recordings: await openRecordings(join(folder, "input.rec")) };
}
