import { type Block, groupedByBlock, type Sample } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { OFFLINE, RECORDER } from "../blocks/data-sources.js";
import { groupBy } from "../files/group-by.js";
import { whenAllReady, whenReady } from "../formulas/calculation.js";
import type { AlarmList } from "./alarm-list.js";
import { LimitCheck, type LimitedItem } from "./limit-check.js";
import { withSieves } from "./limit-sieve.js";

/** Checks every sample of the items that have limits, whether or not anyone looks at them. */
export class LimitWatch {
  private checks = new Map<Block, Pick<LimitCheck, "run">[]>();
  private readonly subscription: Subscription;
  private readonly staleWatch = setInterval(() => this.lookForStale(), 500).unref();
  private readonly stale = new Set<Block>();
  private liveSince = 0;

  constructor(
    private readonly manager: BlockManager,
    private readonly alarms: AlarmList,
  ) {
    this.subscription = manager.subscribe({
      name: "Limits",
      holdsSources: true,
      wants: (block) => this.checks.has(block),
      consume: (samples) => this.consume(samples),
    });
    manager.sources.onChange(() => {
      this.liveSince = performance.now();
    });
  }

  watch(items: readonly LimitedItem[]): void {
    const all = items.map((item) => new LimitCheck(item, this.alarms));
    const keys = new Set(all.map(({ key }) => key));
    const byBlock = groupBy(all, ({ item }) => item.converter.reference.block);
    this.checks = new Map([...byBlock].map(([block, checks]) => [block, withSieves(checks)]));
    this.alarms.clearOthers("limit ", (key) => keys.has(key));
    this.subscription.refresh();
  }

  stop(): void {
    clearInterval(this.staleWatch);
  }

  private consume(samples: readonly Sample[]): void | Promise<void> {
    const waiting: (void | Promise<void>)[] = [];
    for (const [block, own] of groupedByBlock(samples))
      for (const check of this.checks.get(block) ?? []) waiting.push(check.run(own));
    return whenReady(whenAllReady(waiting), () => {});
  }

  /** One row for a block, not one for each of its items. An operator who has gone offline expects no data. */
  private lookForStale(): void {
    const isLive = ![OFFLINE, RECORDER].includes(this.manager.sources.active);
    for (const block of new Set([...this.checks.keys(), ...this.stale])) {
      const { cadence, name } = block;
      const hasHadTime = performance.now() - this.liveSince > cadence.staleAfter;
      const isStale = isLive && hasHadTime && cadence.isStale() && this.checks.has(block);
      if (isStale === this.stale.has(block)) continue;
      if (isStale) {
        this.stale.add(block);
        this.alarms.raise(`stale ${name}`, {
          name,
          severity: "warning",
          text: "stale, so its limits are not checked",
          time: now(),
        });
      } else {
        this.stale.delete(block);
        this.alarms.clear(`stale ${name}`);
      }
    }
  }
}
