import type { Sample } from "../blocks/block.js";
import { buildBlock } from "../blocks/block-content.js";
import type { BlockManager } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { secondsOf } from "./format.js";

/** Tells, as RecBlockStatus, which block the recorder is at. */
export function publishBlockStatus(
  manager: BlockManager,
  catalog: Catalog,
  { block, stamp, time, length }: Sample,
): void {
  const status = catalog.system("RecBlockStatus");
  const content = { Handle: block.handle, Name: block.name, Stamp: stamp, Time: secondsOf(time), Size: length };
  manager.publishOne(status, buildBlock(status.definition, content), { name: "Recorder" });
}
