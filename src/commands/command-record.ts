// Part of the public library, whose types must compile without Node's.

/**
 * `sent` left on a link; `done` ran and needed no link; `started` is still running; `failed` did not
 * go out and never will; `held` was kept back on purpose.
 */
export type Outcome = "sent" | "done" | "started" | "failed" | "held";

export interface CommandRecord {
  readonly time: number;
  readonly sender: string;
  readonly text: string;
  readonly outcome: Outcome;
  /** Why it failed or was held. */
  readonly reason?: string;
  readonly channel?: number;
  /** In hexadecimal. */
  readonly bytes?: string;
  readonly links?: readonly string[];
}
