import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Sample } from "../src/blocks/block.js";
import { Archive } from "../src/recorder/archive.js";
import { FileWriter } from "../src/recorder/file-writer.js";
import { fileHeader } from "../src/recorder/format.js";
import { RecordEncoder } from "../src/recorder/record-encoder.js";
import { catalogOf } from "./support/blocks.js";
import { folderWith } from "./support/folders.js";

const block = catalogOf("Big { Data[60000] ,,, 8; }").require("Big");

/** From 70 blocks on, a file is large enough for its index to be kept. */
async function record(path: string, count: number) {
  const writer = await FileWriter.create(path, fileHeader("P", 0), false);
  const encoder = new RecordEncoder(() => ({}));
  for (let stamp = 1; stamp <= count; stamp++) {
    encoder.add(Object.assign(Sample.of(block, Buffer.alloc(60000), count + stamp, { name: "" }), { stamp }));
    await writer.write(encoder.take());
  }
  await writer.close();
}

async function counts(archive: Archive, folder: string) {
  const { recordings } = await archive.list(folder);
  return recordings.flatMap(({ index }) => Object.values(index.blocks).map(({ count }) => count));
}

it("reads a kept index in place of the file, unless that index is damaged", async () => {
  const [data, cache] = [folderWith(), folderWith()];
  await record(join(data, "a.rec"), 80);
  expect(await counts(new Archive(cache), data)).toEqual([80]);

  const kept = join(cache, readdirSync(cache)[0]);
  writeFileSync(kept, readFileSync(kept, "utf8").replace('"count":80', '"count":7'));
  expect(await counts(new Archive(cache), data)).toEqual([7]);
  writeFileSync(kept, "{");
  expect(await counts(new Archive(cache), data)).toEqual([80]);
});

it("drops the index of a recording that has left its folder, and no other", async () => {
  const [data, other, cache] = [folderWith(), folderWith(), folderWith()];
  await record(join(data, "a.rec"), 80);
  await record(join(data, "b.rec"), 81);
  await record(join(other, "c.rec"), 82);
  const archive = new Archive(cache);
  await archive.list(other);
  await archive.list(data);
  await archive.list(join(data, "a.rec"));
  expect(readdirSync(cache)).toHaveLength(3);

  rmSync(join(data, "a.rec"));
  expect(await counts(archive, data)).toEqual([81]);
  expect(readdirSync(cache)).toHaveLength(2);
});
