import type { Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { isCommandBlock, TEXT_COMMAND_BLOCKS } from "../blocks/system-blocks.js";
import { causeOf } from "../files/system-errors.js";
import { binaryIn, textIn } from "./command-blocks.js";
import type { Commander, Job } from "./commander.js";
import { ANNOUNCEMENT } from "./uplink.js";

/** Carries out the command blocks that links, scripts and playback bring. */
export function obeyCommandBlocks(manager: BlockManager, commander: Commander): void {
  manager.subscribe({
    name: "Commands",
    wants: (block) => isCommandBlock(block.name),
    consume(samples) {
      for (const sample of samples) if (sample.origin !== ANNOUNCEMENT) obey(sample, commander);
    },
  });
}

function obey(sample: Sample, commander: Commander): void {
  const { block, origin } = sample;
  const isText = TEXT_COMMAND_BLOCKS.includes(block.name);
  const isRecorded = origin.replayed && !origin.derived;
  if (isRecorded && !(commander.duringPlayback && block.name === commander.obeyedInPlayback)) return;
  const job: Job = {
    sender: { name: origin.remote ? `Link ${origin.name}` : origin.name, replayed: origin.replayed },
    text: isText ? textIn(sample) : block.name,
    records: [],
    from: origin.remote ? origin : undefined,
    announced: true,
  };
  try {
    if (!isText) commander.send(job, binaryIn(sample), origin);
    else if (job.text !== "") void commander.execute(job);
  } catch (error) {
    commander.record(job, { outcome: "failed", reason: causeOf(error) });
  }
}
