import { setTimeout as sleep } from "node:timers/promises";
import type { Block, Sample } from "../blocks/block.js";
import type { Consumer } from "../blocks/consumer-queue.js";
import type { DescribeBlock } from "../recorder/record-encoder.js";
import { encodeBatch } from "./batch-format.js";
import { NATS } from "./nats-settings.js";
import { packDefinition } from "./shared-definition.js";
import type { Spool } from "./spool.js";

export interface SpoolerParts {
  readonly blocks: readonly Block[];
  readonly spool: Spool;
  readonly describe: DescribeBlock;
  /** Rises when the project's definitions change. */
  revision(): number;
  isFollowed(sample: Sample): boolean;
  isConnected(): boolean;
}

const BATCH_BYTES = 256 * 1024;
const TRICKLE_BYTES = 16 * 1024;
/** A trickle is gathered for this long, and for longer when nobody could get it anyway. */
const GATHER_FOR = 10;
const GATHER_OFFLINE_FOR = 200;

/** Turns the published blocks into numbered batches in the spool. */
export class Spooler implements Consumer {
  static readonly NAME = `${NATS} spool`;
  readonly name = Spooler.NAME;
  readonly holdsSources = true;
  readonly longestBacklog = 4 * 2 ** 20;
  private numbered = 0;
  private readonly digests = new Map<Block, { readonly revision: number; readonly digest: string }>();

  constructor(private readonly parts: SpoolerParts) {}

  wants(block: Block): boolean {
    return this.parts.blocks.includes(block);
  }

  /** A played-back block would pass for live elsewhere, and a followed one could go round for ever. */
  sift(samples: readonly Sample[]): readonly Sample[] {
    return samples.filter((sample) => !sample.origin.replayed && !this.parts.isFollowed(sample));
  }

  async consume(samples: readonly Sample[]): Promise<void> {
    const { spool, isConnected } = this.parts;
    let total = 0;
    for (let start = 0, end = 0; start < samples.length; start = end) {
      let bytes = 0;
      while (end < samples.length && bytes < BATCH_BYTES) bytes += 16 + (samples[end++]?.length ?? 0);
      const messages = encodeBatch(spool.run, this.numbered, samples.slice(start, end), (block) =>
        this.digestOf(block),
      );
      // Blocks that the spool refuses keep their numbers, so followers can tell how many they miss.
      this.numbered += end - start;
      total += bytes;
      await spool.add(messages, end - start);
    }
    if (total < TRICKLE_BYTES) await sleep(isConnected() ? GATHER_FOR : GATHER_OFFLINE_FOR);
  }

  private digestOf(block: Block): string {
    const revision = this.parts.revision();
    const known = this.digests.get(block);
    if (known?.revision === revision) return known.digest;
    const { digest, packed } = packDefinition(block, this.parts.describe);
    this.parts.spool.define(digest, packed);
    this.digests.set(block, { revision, digest });
    return digest;
  }
}
