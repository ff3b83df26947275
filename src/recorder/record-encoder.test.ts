import { expect, it } from "vitest";
import { catalogOf } from "../../test/support/blocks.js";
import { Sample } from "../blocks/block.js";
import { RecordEncoder } from "./record-encoder.js";

it.each([
  { kinds: 10, repeats: 15 },
  { kinds: 1000, repeats: 2 },
])("repeats the names of $kinds blocks $repeats times in 16 MB", ({ kinds, repeats }) => {
  const names = Array.from({ length: kinds }, (_, index) => `B${index}`);
  const catalog = catalogOf(names.map((name) => `${name} { Data[4096] ,,, 8; }`).join("\n"));
  const encoder = new RecordEncoder(() => ({}));
  let found = 0;
  for (let index = 0; index < 4000; index++) {
    encoder.add(Sample.of(catalog.require(names[index % kinds]), Buffer.alloc(4096), 1000, { name: "" }));
    if (encoder.take().includes('"names":')) found++;
  }
  expect(found).toBe(repeats);
});
