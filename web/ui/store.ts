import { useSyncExternalStore } from "react";

/** A value that lives outside React and that components can follow. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private value: T) {}

  readonly get = (): T => this.value;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(value: T): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    for (const listener of [...this.listeners]) listener();
  }

  update(change: (value: T) => T): void {
    this.set(change(this.value));
  }
}

export function useStore<T>(store: Store<T>): T {
  return useSyncExternalStore(store.subscribe, store.get);
}

/** A store that this browser remembers. The version in the key lets a later release tell old values. */
export function rememberedStore<T>(name: string, initial: T, storage: Storage = localStorage): Store<T> {
  const key = `umbilical.v1.${name}`;
  const store = new Store(recall(storage, key) ?? initial) as Store<T>;
  store.subscribe(() => {
    try {
      storage.setItem(key, JSON.stringify(store.get()));
    } catch {
      // A full or forbidden storage costs only the memory of this value across reloads.
    }
  });
  return store;
}

function recall(storage: Storage, key: string): unknown {
  try {
    return JSON.parse(storage.getItem(key) ?? "null");
  } catch {
    return undefined;
  }
}
