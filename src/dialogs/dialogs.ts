import { now } from "../blocks/clock.js";
import { InputError, UnknownNameError } from "../files/diagnostics.js";
import type { Reporter } from "../logs/message-log.js";

export const BUTTONS = ["OK", "Cancel", "Yes", "No", "Retry", "Skip", "Abort", "Send"] as const;
export type Button = (typeof BUTTONS)[number];

export interface DialogRequest {
  readonly kind: "message" | "input" | "file" | "wait";
  readonly title: string;
  readonly text: string;
  /** The last one is the cautious one. */
  readonly buttons: readonly Button[];
  readonly icon?: "information" | "question" | "warning" | "stop";
  /** Whether it blocks the browsers' other windows. */
  readonly modal: boolean;
  /** What an input or a file dialog offers at first. */
  readonly value?: string;
  /** A wait dialog ends by itself, with its first button, after this many seconds. */
  readonly seconds?: number;
}

export interface Dialog extends DialogRequest {
  readonly id: number;
  readonly opened: number;
}

export interface Answer {
  readonly button: Button;
  readonly value?: string;
}

interface Pending {
  readonly dialog: Dialog;
  unattendedSince: number | undefined;
  settle(answer: Answer): void;
}

const MOST_DIALOGS = 100;

/** The questions that wait for an operator. Any operator's browser can answer; the first answer counts. */
export class Dialogs {
  /** How long a dialog waits, in milliseconds, while no operator's browser is attached. */
  patience = 30_000;
  private attendants = 0;
  private nextId = 1;
  private readonly pending = new Map<number, Pending>();

  constructor(private readonly reporter: Reporter) {}

  get open(): Dialog[] {
    return [...this.pending.values()].map(({ dialog }) => dialog);
  }

  /** Counts an operator as present until the returned function is called. */
  attend(): () => void {
    this.attendants++;
    return () => {
      this.attendants--;
    };
  }

  ask(request: DialogRequest, signal?: AbortSignal): Promise<Answer> {
    const dialog = { ...request, id: this.nextId++, opened: now() };
    if (signal?.aborted || this.pending.size >= MOST_DIALOGS) return Promise.resolve(cautiousAnswer(dialog));
    return new Promise((resolve) => {
      const withdraw = (): void => entry.settle(cautiousAnswer(dialog));
      const watch = setInterval(() => this.expire(entry), 20);
      const entry: Pending = {
        dialog,
        unattendedSince: undefined,
        settle: (answer) => {
          clearInterval(watch);
          signal?.removeEventListener("abort", withdraw);
          this.pending.delete(dialog.id);
          resolve(answer);
        },
      };
      signal?.addEventListener("abort", withdraw);
      this.pending.set(dialog.id, entry);
      this.expire(entry);
    });
  }

  async confirm(title: string, text: string, signal?: AbortSignal): Promise<boolean> {
    const request = {
      kind: "message",
      title,
      text,
      buttons: ["Send", "Cancel"],
      icon: "warning",
      modal: true,
    } as const;
    return (await this.ask(request, signal)).button === "Send";
  }

  answer(id: number, answer: Answer, by: string): void {
    const entry = this.pending.get(id);
    if (!entry) throw new UnknownNameError("that dialog is no longer open");
    const { buttons } = entry.dialog;
    if (!buttons.includes(answer.button)) throw new InputError(`the dialog's buttons are ${buttons.join(", ")}`);
    this.reporter.post("info", "Dialog", `${by} answered ${answer.button} to: ${oneLine(entry.dialog)}`);
    entry.settle(answer);
  }

  close(): void {
    for (const { dialog, settle } of this.pending.values()) settle(cautiousAnswer(dialog));
  }

  private expire(entry: Pending): void {
    const { dialog } = entry;
    if (dialog.seconds !== undefined) {
      if (now() >= dialog.opened + 1000 * dialog.seconds) entry.settle({ button: dialog.buttons[0] ?? "OK" });
      return;
    }
    entry.unattendedSince = this.attendants > 0 ? undefined : (entry.unattendedSince ?? performance.now());
    if (entry.unattendedSince === undefined || performance.now() - entry.unattendedSince < this.patience) return;
    const answer = cautiousAnswer(dialog);
    this.reporter.post(
      "warning",
      "Dialog",
      `No operator is there, so the answer is ${answer.button}: ${oneLine(dialog)}`,
    );
    entry.settle(answer);
  }
}

function cautiousAnswer({ buttons }: Dialog): Answer {
  return { button: buttons.at(-1) ?? "OK" };
}

function oneLine({ text, title }: Dialog): string {
  return (text || title).replace(/\s+/g, " ");
}
