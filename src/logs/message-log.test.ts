import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { catalogOf } from "../../test/support/blocks.js";
import { folderWith } from "../../test/support/folders.js";
import { BlockManager } from "../blocks/block-manager.js";
import { MessageLog } from "./message-log.js";

function openLog() {
  const file = join(folderWith(), "logs", "messages.log");
  const block = catalogOf("").system("MESSAGE");
  const log = new MessageLog(new BlockManager(1 << 20), block, file);
  return { log, block, file, texts: () => log.backlog.after(0).map(({ text }) => text) };
}

it("carries a long message in several blocks and shows it whole", () => {
  const { log, block, texts } = openLog();
  const long = `${"a".repeat(79)}é${"b".repeat(79)}`;
  log.post("error", "Test", long);
  expect(block.count).toBe(3);
  expect(texts()).toEqual([long]);
});

it("sums up a flood of one kind, and keeps each message on one line of its file", () => {
  const { log, file } = openLog();
  for (let n = 1; n <= 100; n++) log.postSparingly("gap", "warning", "Net", () => `gap\n${n}`);
  log.close();
  expect(readFileSync(file, "utf8").replace(/^\S+ /gm, "")).toBe(
    "WARNING Net        gap\\n1\nWARNING Net        gap\\n100 (and 98 more like it)\n",
  );
});
