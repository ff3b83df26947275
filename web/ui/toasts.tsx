import { CircleAlert, CircleCheck, X } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "./controls";
import { Store, useStore } from "./store";

interface Toast {
  readonly text: string;
  readonly failed: boolean;
}

const toasts = new Store<readonly Toast[]>([]);

function show(toast: Toast): void {
  toasts.update((shown) => [...shown.filter(({ text }) => text !== toast.text), toast].slice(-4));
  setTimeout(() => dismiss(toast), toast.failed ? 20_000 : 3000);
}

function dismiss(toast: Toast): void {
  toasts.update((shown) => shown.filter((other) => other !== toast));
}

export function notify(text: string): void {
  show({ text, failed: false });
}

export function textOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows the operator why an action failed. Gives its result, or `undefined` after a failure. */
export function attempt<T>(action: Promise<T>): Promise<T | undefined> {
  return action.catch((error: unknown) => void show({ text: textOf(error), failed: true }));
}

export function Toasts(): ReactElement {
  return (
    <div className="toasts" aria-live="polite">
      {useStore(toasts).map((toast) => (
        <div key={toast.text} className="row" role={toast.failed ? "alert" : undefined}>
          {toast.failed ? <CircleAlert className="danger" /> : <CircleCheck className="good" />}
          <span className="grow">{toast.text}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
