import { buildBlock } from "../blocks/block-content.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import type { Reporter } from "../logs/message-log.js";

const LARGEST_COUNT = 2 ** 32 - 1;

/** Each second: publishes the DSACtrl block, and reports consumers that have lost blocks. Returns the way to stop. */
export function publishBufferStatus(manager: BlockManager, catalog: Catalog, reporter: Reporter): () => void {
  const block = catalog.system("DSACtrl");
  const reported = new Map<string, number>();
  const timer = setInterval(() => {
    const { totalBytes, usedBytes, lost } = manager.buffer;
    const content = {
      dwTotal: Math.min(totalBytes, LARGEST_COUNT),
      dwTotalFree: Math.min(Math.max(0, totalBytes - usedBytes), LARGEST_COUNT),
      dwFailCnt: Math.min(lost, LARGEST_COUNT),
    };
    manager.publishOne(block, buildBlock(block.definition, content), { name: "System" });
    for (const consumer of manager.consumers) {
      if (consumer.lost > (reported.get(consumer.name) ?? 0)) {
        reporter.postSparingly(
          `lost ${consumer.name}`,
          "error",
          "System",
          () => `${consumer.name} cannot keep up and has lost ${consumer.lost} blocks`,
        );
      }
      reported.set(consumer.name, consumer.lost);
    }
  }, 1000).unref();
  return () => clearInterval(timer);
}
