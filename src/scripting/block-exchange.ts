import type { Block, Origin, Sample } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import type { Catalog } from "../blocks/catalog.js";
import { now } from "../blocks/clock.js";
import type { Consumer } from "../blocks/consumer-queue.js";
import { RECORDER } from "../blocks/data-sources.js";
import {
  blocksFrame,
  DERIVED,
  FEEDS_ENGINE,
  FROM_DATA_SOURCE,
  HEAD_BYTES,
  REPLAYED,
  readBlocks,
  STATE_ONLY,
} from "./frames.js";
import type { HostConnection } from "./host-connection.js";

/** By the flags REPLAYED and DERIVED. */
const ORIGINS: readonly Origin[] = [0, REPLAYED, DERIVED, REPLAYED | DERIVED].map((flags) => ({
  name: "Python",
  replayed: !!(flags & REPLAYED),
  derived: !!(flags & DERIVED),
}));

/** Carries blocks to one host process and back. It queues them from the moment that it is made. */
export class BlockExchange implements Consumer {
  readonly name = "Python";
  readonly holdsSources = true;
  /** The handles whose every arrival the host needs; undefined for all. */
  interest: ReadonlySet<number> | undefined;
  private readonly subscription: Subscription;
  /** The latest of each block when the exchange was made, as a batch in Base64. */
  readonly atStart: string;
  private connection: HostConnection | undefined;
  private inFlight: { readonly frame: Buffer; delivered(): void } | undefined;
  private publishing: { feedsEngine: boolean } | undefined;
  private derived: Sample[] = [];

  constructor(
    private readonly manager: BlockManager,
    private readonly catalog: Catalog,
  ) {
    this.atStart = asBase64(
      catalog.blocks.flatMap(({ latest }) => latest ?? []),
      STATE_ONLY,
    );
    this.subscription = manager.subscribe(this);
  }

  attach(connection: HostConnection): void {
    this.connection = connection;
    if (this.inFlight) connection.write(this.inFlight.frame);
  }

  close(): void {
    this.subscription.cancel();
    this.inFlight?.delivered();
  }

  sift(samples: readonly Sample[]): readonly Sample[] {
    let needed = samples;
    if (this.publishing) {
      // The host has run its hooks on its own blocks already.
      needed = samples.filter(({ origin }) => !ORIGINS.includes(origin));
      if (this.publishing.feedsEngine) {
        this.derived = this.derived.concat(needed.filter(({ origin }) => origin.derived));
        needed = needed.filter(({ origin }) => !origin.derived);
      }
    }
    return this.interest ? thinned(needed, this.interest) : needed;
  }

  consume(samples: readonly Sample[]): Promise<void> {
    return new Promise((delivered) => {
      this.inFlight = { frame: blocksFrame(samples), delivered };
      this.connection?.write(this.inFlight.frame);
    });
  }

  acknowledge(): void {
    this.inFlight?.delivered();
    this.inFlight = undefined;
  }

  publish(body: Buffer): void {
    const publishing = { feedsEngine: false };
    const isPlayback = this.manager.sources.active === RECORDER;
    const samples = readBlocks(body, this.catalog.blocks, now(), (flags) => {
      publishing.feedsEngine ||= !!(flags & FEEDS_ENGINE);
      return flags & FROM_DATA_SOURCE && isPlayback ? undefined : ORIGINS[flags & (REPLAYED | DERIVED)];
    });
    this.publishing = publishing;
    try {
      this.manager.publish(samples);
    } finally {
      this.publishing = undefined;
    }
    if (this.manager.isCongested(undefined, this))
      this.connection?.pauseUntil(this.manager.whenUncongested(undefined, this));
  }

  /** What the engine's decoders have made of the host's blocks, as a batch in Base64. */
  takeDerived(): string {
    return asBase64(this.derived.splice(0));
  }
}

function asBase64(samples: readonly Sample[], flags = 0): string {
  return blocksFrame(samples, flags).subarray(HEAD_BYTES).toString("base64");
}

/** Keeps every wanted sample, and ahead of each the latest of every other block, which its hooks may read. */
function thinned(samples: readonly Sample[], interest: ReadonlySet<number>): Sample[] {
  const kept: Sample[] = [];
  const latest = new Map<Block, Sample>();
  for (const sample of samples) {
    if (!interest.has(sample.block.handle)) {
      latest.set(sample.block, sample);
      continue;
    }
    if (latest.size > 0) {
      kept.push(...latest.values());
      latest.clear();
    }
    kept.push(sample);
  }
  kept.push(...latest.values());
  return kept;
}
