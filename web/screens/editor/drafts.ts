import { useMemo, useRef, useState } from "react";
import type { Screen } from "../../../src/screens/screen";
import { rememberedStore, useStore } from "../../ui/store";

/** The screens that this tab is editing. */
export const editedFiles = rememberedStore<string[]>("editing", [], sessionStorage);

export function startEditing(file: string): void {
  editedFiles.update((files) => [...new Set([...files, file])]);
}

export function stopEditing(file: string): void {
  editedFiles.update((files) => files.filter((other) => other !== file));
}

interface Draft {
  readonly screen: Screen;
  /** Of the file that the work started from. */
  readonly revision: string;
}

export interface Editing extends Draft {
  readonly isUnsaved: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  change(screen: Screen): void;
  undo(): void;
  redo(): void;
  /** Takes the screen as being in its file, at this revision; without one, drops the work. */
  settle(revision?: string): void;
}

const MOST_STEPS = 200;

/** Unsaved work, with its undo history. The work survives a reload. */
export function useDraft(file: string, stored: Draft): Editing {
  const store = useMemo(() => rememberedStore<Draft | null>(`draft.${file}`, null), [file]);
  const draft = useStore(store);
  // The station tells of a save a moment after it has answered.
  const [saved, setSaved] = useState<{ over: Draft; draft: Draft }>();
  const steps = useRef({ past: [] as Screen[], future: [] as Screen[] });
  const { screen, revision } = draft ?? (saved?.over === stored ? saved.draft : stored);
  const latest = (): Screen => store.get()?.screen ?? screen;
  const travel = (from: Screen[], to: Screen[]): void => {
    const target = from.pop();
    if (!target) return;
    to.push(latest());
    store.set({ screen: target, revision });
  };
  return {
    screen,
    revision,
    isUnsaved: draft !== null,
    canUndo: steps.current.past.length > 0,
    canRedo: steps.current.future.length > 0,
    change(next) {
      steps.current = { past: [...steps.current.past.slice(-MOST_STEPS), latest()], future: [] };
      store.set({ screen: next, revision });
    },
    undo: () => travel(steps.current.past, steps.current.future),
    redo: () => travel(steps.current.future, steps.current.past),
    settle(next) {
      setSaved(next === undefined ? undefined : { over: stored, draft: { screen, revision: next } });
      store.set(next !== undefined && latest() !== screen ? { screen: latest(), revision: next } : null);
    },
  };
}
