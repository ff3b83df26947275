import type { MonitorDefinition } from "./monitor-definition.js";

/** Decides when a condition has held often and fast enough. It goes by reception times, so a replay fires alike. */
export class Trigger {
  /** It has fired, and the condition has held ever since. */
  isFired = false;
  private times: number[] = [];

  constructor(private readonly rule: Pick<MonitorDefinition, "count" | "timeout" | "repeats">) {}

  /** Whether it fires now. */
  take(holds: boolean, time: number): boolean {
    const { count, timeout, repeats } = this.rule;
    if (!holds) {
      this.isFired = false;
      if (this.times.length > 0) this.times = [];
      return false;
    }
    if (this.isFired && !repeats) return false;
    if (this.times.push(time) > count) this.times.shift();
    if (this.times.length < count || (timeout > 0 && Math.abs(time - (this.times[0] ?? time)) > 1000 * timeout))
      return false;
    this.times = [];
    this.isFired = true;
    return true;
  }
}
