import type { Block, Sample } from "../../blocks/block.js";
import type { BlockManager, Subscription } from "../../blocks/block-manager.js";
import type { Derivation, Moment } from "../../formulas/derivations.js";

interface Follower {
  readonly triggers: readonly Block[];
  readonly latest: Map<Block, Sample | undefined>;
  atTrigger: Map<Block, Sample | undefined>;
}

/** Remembers, for expressions of several blocks, how the other blocks stood when a trigger last arrived. */
export class TriggerMoments {
  private readonly followers = new Set<Follower>();
  private readonly subscription: Subscription;

  constructor(manager: BlockManager) {
    this.subscription = manager.subscribe({
      name: "Expressions",
      wants: (block) => [...this.followers].some(({ latest }) => latest.has(block)),
      consume: (samples) => {
        for (const follower of this.followers) follow(follower, samples);
      },
    });
  }

  follow({ inputs, triggers }: Derivation): { readonly moment: Moment; release(): void } {
    if (inputs.length === triggers.length) return { moment: (block) => block.latest, release() {} };
    const latest = new Map(inputs.map((block) => [block, block.latest]));
    const follower = { triggers, latest, atTrigger: new Map(latest) };
    this.followers.add(follower);
    this.subscription.refresh();
    return { moment: (block) => follower.atTrigger.get(block), release: () => void this.followers.delete(follower) };
  }
}

function follow(follower: Follower, samples: readonly Sample[]): void {
  const lastTrigger = samples.findLastIndex(({ block }) => follower.triggers.includes(block));
  for (const [index, sample] of samples.entries()) {
    if (follower.latest.has(sample.block)) follower.latest.set(sample.block, sample);
    if (index === lastTrigger) follower.atTrigger = new Map(follower.latest);
  }
}
