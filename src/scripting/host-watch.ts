import type { Reporter } from "../logs/message-log.js";
import type { HostConnection } from "./host-connection.js";
import { type Inventory, NOTHING_RUNNING } from "./inventory.js";

const PERIOD = 250;
const HUNG_AFTER = 5000;

/** Keeps asking a host what it runs, and tells the operator when it, or one hook in it, is stuck. */
export class HostWatch {
  inventory: Inventory = NOTHING_RUNNING;
  isHung = false;
  /** The name of a decoder or monitor that has not returned for a long time. */
  stuckHook: string | undefined;
  private readonly timer = setInterval(() => this.look(), PERIOD).unref();
  // Ticks are counted, not time, so that a laptop's sleep does not pass for a hang.
  private unansweredTicks = 0;
  private hookCall = { key: "", ticks: 0 };

  constructor(
    private readonly connection: HostConnection,
    private readonly reporter: Reporter,
  ) {}

  async refresh(): Promise<void> {
    this.inventory = await this.connection.call<Inventory>("inventory");
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private look(): void {
    if (this.unansweredTicks++ === 0) {
      this.refresh()
        .catch(() => {})
        .then(() => this.answered());
    } else if (this.unansweredTicks === HUNG_AFTER / PERIOD) {
      this.isHung = true;
      this.reporter.post("error", "Python", "Python does not answer. Reception goes on; restart Python if it stays so");
    }
  }

  private answered(): void {
    if (this.isHung && this.connection.child.exitCode === null && !this.connection.child.signalCode)
      this.reporter.post("info", "Python", "Python answers again");
    this.isHung = false;
    this.unansweredTicks = 0;
    const { runningHook, hooks } = this.inventory;
    const key = runningHook ? `${runningHook.id} ${runningHook.count}` : "";
    if (key === "" || key !== this.hookCall.key) {
      this.hookCall = { key, ticks: 0 };
      this.stuckHook = undefined;
    } else if (++this.hookCall.ticks === HUNG_AFTER / PERIOD) {
      this.stuckHook = hooks.find(({ id }) => id === runningHook?.id)?.name ?? "A decoder";
      this.reporter.post(
        "error",
        "Python",
        `${this.stuckHook} does not return, and holds up every decoder and monitor. Interrupt it`,
      );
    }
  }
}
