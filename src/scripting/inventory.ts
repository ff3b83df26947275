/** A line of a user's script. */
export interface ScriptPosition {
  readonly file: string;
  readonly line: number;
}

export interface HookStatus {
  readonly id: number;
  readonly kind: "decoder" | "monitor";
  readonly name: string;
  readonly doc: string;
  readonly enabled: boolean;
  readonly count: number;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The traceback that disabled it. */
  readonly fault: string | null;
}

export interface SequencerStatus {
  readonly id: number;
  readonly name: string;
  readonly doc: string;
  /** `stopping` has been told to stop and has not yet. */
  readonly state: "running" | "stopping" | "stopped";
  readonly at: ScriptPosition | null;
  /** What it waits for. */
  readonly activity: string | null;
  readonly fault: string | null;
}

export interface TaskStatus {
  readonly id: string;
  readonly label: string;
  readonly seconds: number;
  readonly at: ScriptPosition | null;
}

/** What is running in the script host. */
export interface Inventory {
  /** Python's own. */
  readonly version?: string;
  readonly hooks: readonly HookStatus[];
  readonly sequencers: readonly SequencerStatus[];
  readonly tasks: readonly TaskStatus[];
  readonly runningHook: { readonly id: number; readonly count: number; readonly at: ScriptPosition | null } | null;
}

export const NOTHING_RUNNING: Inventory = { hooks: [], sequencers: [], tasks: [], runningHook: null };

/** An exception in a script. */
export interface Fault {
  readonly summary: string;
  readonly traceback: string;
  readonly file: string | null;
  readonly line: number | null;
}
