import { Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { encodeMessage } from "../logs/message-blocks.js";
import type { MessageLog } from "../logs/message-log.js";

const ORIGIN = { name: "Messages" };

/** From GSEOS 6 on, messages come in a block called Message. A project that defines it gets it filled. */
export function fillLaterMessageBlock(messages: MessageLog, manager: BlockManager, catalog: Catalog): void {
  messages.on("message", ({ time, level, source, text, replayed }) => {
    const block = catalog.get("Message");
    // An instrument's own packet may have that name, too.
    if (replayed || !block?.definition.item("EventID") || !block.definition.item("Source")) return;
    manager.publish(
      encodeMessage(block.definition, level, source, text).map((bytes) => Sample.of(block, bytes, time, ORIGIN)),
    );
  });
}
