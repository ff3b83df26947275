import { groupedByBlock } from "../blocks/block.js";
import type { BlockManager, Subscription } from "../blocks/block-manager.js";
import { quoted, UnknownNameError } from "../files/diagnostics.js";
import { whenAllReady, whenReady } from "../formulas/calculation.js";
import { Monitor, type MonitorParts } from "./monitor.js";
import type { MonitorDefinition } from "./monitor-definition.js";

/** Runs a project's alarm monitors. */
export class MonitorWatch {
  monitors: readonly Monitor[] = [];
  private readonly subscription: Subscription;

  constructor(
    manager: BlockManager,
    private readonly parts: MonitorParts,
  ) {
    this.subscription = manager.subscribe({
      name: "Alarm monitors",
      holdsSources: true,
      wants: (block) => this.monitors.some((monitor) => monitor.block === block),
      consume: (samples) => {
        const groups = groupedByBlock(samples);
        const checks = this.monitors.map((monitor) => {
          const own = monitor.block && groups.get(monitor.block);
          return own && monitor.check(own);
        });
        return whenReady(whenAllReady(checks), () => {});
      },
    });
  }

  /** A monitor whose definition is unchanged keeps its counts and quotas. */
  watch(definitions: readonly MonitorDefinition[]): void {
    const running = new Map(this.monitors.map((monitor) => [monitor.definition, monitor]));
    this.monitors = definitions.map((definition) => running.get(definition) ?? new Monitor(definition, this.parts));
    const keys = new Set(this.monitors.map(({ definition }) => `monitor ${definition.name}`));
    this.parts.alarms.clearOthers("monitor ", (key) => keys.has(key));
    for (const monitor of this.monitors) monitor.bind();
    this.subscription.refresh();
  }

  enable(name: string, enabled: boolean, by: string): void {
    const monitor = this.monitors.find(({ definition }) => definition.name === name);
    if (!monitor) throw new UnknownNameError(`there is no alarm monitor ${quoted(name)}`);
    monitor.enabled = enabled;
    monitor.startAfresh();
    if (!enabled) this.parts.alarms.clear(`monitor ${name}`);
    this.parts.reporter.post("warning", "Monitor", `${by} ${enabled ? "enabled" : "disabled"} ${name}`);
  }

  /** Resolves when the actions under way have ended. */
  async settled(): Promise<void> {
    await Promise.all(this.monitors.flatMap(({ actions }) => actions.flatMap(({ unfinished }) => [...unfinished])));
  }
}
