import { existsSync } from "node:fs";
import { Block, type Sample } from "../blocks/block.js";
import { bytesOf } from "../blocks/bytes.js";
import { BlockDefinition } from "../blocks/definition.js";
import { isSystemBlock } from "../blocks/system-blocks.js";
import { isoTime } from "../export/table.js";
import { displayPath, InputError, startOf } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { describerOf } from "../project/recorded-definitions.js";
import { recordingPaths } from "../recorder/archive.js";
import { FileWriter } from "../recorder/file-writer.js";
import { faultsOf, gapsOf } from "../recorder/findings.js";
import { fileHeader } from "../recorder/format.js";
import { RecordEncoder } from "../recorder/record-encoder.js";
import { type PickBlock, Recording } from "../recorder/recording.js";
import { recover as copySoundRecords } from "../recorder/recover.js";
import { openData, openRecordings } from "./data-input.js";
import { loadStrictly, type PacketOptions, packetReaderFor } from "./packet-options.js";
import { writeOutput } from "./streams.js";
import { counted, tell } from "./terminal.js";

const SOMETHING_LOST = 2;

function print(line: string): void {
  process.stdout.write(`${line.replace(/\p{Cc}/gu, "?")}\n`);
}

/** Every recorded block, or the one that is named. These tools need no layouts. */
function blocksNamed(wanted: string | undefined, isDerivedWanted = true): PickBlock {
  return (name, isDerived) => {
    const isWanted = wanted === undefined ? isDerivedWanted || !isDerived : name.toLowerCase() === wanted.toLowerCase();
    return isWanted ? new Block(0, new BlockDefinition(name, 0, [], startOf(""))) : undefined;
  };
}

export async function list(paths: string[]): Promise<void> {
  for (const path of paths) {
    for (const { path: file, index, times } of await openRecordings(path)) {
      const blocks = Object.values(index.blocks);
      const width = Math.max(0, ...blocks.map(({ name = "?" }) => name.length));
      print(`${displayPath(file)}: project ${index.header?.project || "?"}, ${counted(index.size, "byte")}`);
      print(times ? `  ${isoTime(times.from)} to ${isoTime(times.to)}` : "  no blocks");
      for (const { name = "?", count, bytes } of blocks)
        print(`  ${name.padEnd(width)} ${counted(count, "block").padStart(18)} ${counted(bytes, "byte").padStart(20)}`);
      for (const { time, kind, text } of index.marks) print(`  ${isoTime(time)} ${kind}: ${text}`);
      for (const fault of faultsOf(index)) tell(`${displayPath(file)}: warning: ${fault}`);
    }
  }
}

export async function dump(path: string, options: { block?: string }): Promise<void> {
  const recordings = await openRecordings(path);
  const textOf = (sample: Sample): string => {
    const bytes = Buffer.from(bytesOf(sample));
    let text = `${isoTime(sample.time)} ${sample.block.name.replace(/\p{Cc}/gu, "?")} #${sample.stamp} ${counted(bytes.length, "byte")}\n`;
    for (let at = 0; at < bytes.length; at += 16) {
      const row = bytes.subarray(at, at + 16);
      const hex = row.toString("hex").replace(/../g, "$& ").padEnd(48);
      text += `  ${at.toString(16).padStart(4, "0")}  ${hex} ${row.toString("latin1").replace(/[^ -~]/g, ".")}\n`;
    }
    return text;
  };
  await writeOutput(
    undefined,
    [],
    encoded(recordings, blocksNamed(options.block), (samples) => samples.map(textOf).join("")),
  );
}

async function* encoded(
  recordings: readonly Recording[],
  pick: PickBlock,
  encode: (samples: Sample[]) => string | Uint8Array,
): AsyncGenerator<string | Uint8Array> {
  for (const recording of recordings) {
    for await (const samples of recording.samples(pick)) yield encode(samples);
    for (const fault of faultsOf(recording.index)) tell(`${displayPath(recording.path)}: warning: ${fault}`);
  }
}

export async function verify(paths: string[]): Promise<void> {
  for (const path of paths) {
    const files = await recordingPaths(path);
    if (files.length === 0) throw new InputError(`there is no recording in ${path}`);
    for (const file of files) {
      const index = await Recording.open(file).then(({ index }) => index, causeOf);
      const faults = typeof index === "string" ? [index] : faultsOf(index);
      for (const fault of faults) print(`${displayPath(file)}: ${fault}`);
      if (faults.length > 0) process.exitCode = 1;
      if (typeof index === "string") continue;
      for (const gap of gapsOf(index)) tell(`${displayPath(file)}: warning: ${gap}`);
      print(`${displayPath(file)}: ${faults.length > 0 ? "damaged" : "sound"}, ${counted(blockCount(index), "block")}`);
    }
  }
}

function blockCount({ blocks }: Recording["index"]): number {
  return Object.values(blocks).reduce((sum, { count }) => sum + count, 0);
}

async function writingNew(output: string, write: () => Promise<void>): Promise<void> {
  if (existsSync(output)) throw new InputError(`${displayPath(output)} exists, and is not written over`);
  await write().catch((error: unknown) => {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot write ${displayPath(output)}: ${causeOf(error)}`);
  });
}

export async function recover(input: string, { output }: { output: string }): Promise<void> {
  const recording = await Recording.open(input);
  await writingNew(output, () => copySoundRecords(recording, output));
  const faults = faultsOf(recording.index);
  for (const fault of faults) tell(`${input}: ${fault}`);
  tell(
    `${counted(blockCount(recording.index), "block")} written to ${output}; ${faults.length > 0 ? "some data" : "nothing"} was lost`,
  );
  if (faults.length > 0) process.exitCode = SOMETHING_LOST;
}

export async function convert(
  input: string,
  options: PacketOptions & { block?: string; output: string },
): Promise<void> {
  const { output } = options;
  const data = await openData(input, true);
  if ("recordings" in data) {
    const named = blocksNamed(options.block, false);
    const pick: PickBlock = (name, isDerived) =>
      !options.block && isSystemBlock(name) && name !== "UnroutedPacket" ? undefined : named(name, isDerived);
    const pieces = encoded(data.recordings, pick, (samples) => Buffer.concat(samples.map(bytesOf)));
    return writingNew(output, () => writeOutput(output, [], pieces));
  }
  const { definitions, project } = await loadStrictly(options);
  const { catalog } = definitions;
  const reader = packetReaderFor(catalog, options.block ? catalog.require(options.block) : undefined, options, project);
  await writingNew(output, async () => {
    const time = Date.now();
    const writer = await FileWriter.create(
      output,
      fileHeader(project?.settings.name ?? "", time),
      /\.gz$/i.test(output),
    );
    const encoder = new RecordEncoder(describerOf(definitions));
    for await (const samples of reader.read(data.chunks, time)) {
      for (const sample of samples) {
        sample.stamp = ++sample.block.count;
        encoder.add(sample);
      }
      await writer.write(encoder.take());
    }
    encoder.repeatNames(time);
    await writer.write(encoder.take());
    await writer.close();
  });
  for (const warning of reader.warnings()) tell(`${input}: warning: ${warning}`);
}
