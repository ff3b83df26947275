import { createContext, useContext, useEffect, useEffectEvent } from "react";
import type { Source } from "../../src/formulas/sources";
import type { Reading } from "../../src/station/values/probes";
import { live } from "../connection/live";

const PER_SUBSCRIPTION = 2000;

interface Entry {
  readonly listeners: Set<(reading: Reading) => void>;
  reading?: Reading;
}

/** One screen's readings. They go straight to what draws them: React is too slow for a thousand changing values. */
export class ReadingBoard {
  private readonly entries = new Map<string, Entry>();
  private cancels: (() => void)[] = [];
  private timer = 0;

  get(source: Source): Reading | undefined {
    return this.entries.get(JSON.stringify(source))?.reading;
  }

  watch(key: string, listener: (reading: Reading) => void): () => void {
    const entry = this.entries.get(key) ?? { listeners: new Set() };
    if (!this.entries.has(key)) this.renewSoon();
    this.entries.set(key, entry);
    entry.listeners.add(listener);
    return () => {
      entry.listeners.delete(listener);
      if (entry.listeners.size === 0) this.renewSoon();
    };
  }

  private renewSoon(): void {
    this.timer ||= window.setTimeout(() => this.renew());
  }

  private renew(): void {
    this.timer = 0;
    for (const cancel of this.cancels) cancel();
    for (const [key, { listeners }] of this.entries) if (listeners.size === 0) this.entries.delete(key);
    const all = [...this.entries];
    this.cancels = Array.from({ length: Math.ceil(all.length / PER_SUBSCRIPTION) }, (_, index) => {
      const part = all.slice(index * PER_SUBSCRIPTION, (index + 1) * PER_SUBSCRIPTION);
      const show = (position: number, reading: Reading): void => {
        const entry = part[position]?.[1];
        if (entry) entry.reading = reading;
        for (const listener of entry?.listeners ?? []) listener(reading);
      };
      return live.subscribe(
        "values",
        { sources: part.map(([key]) => JSON.parse(key) as Source) },
        {
          update(changed) {
            for (const [position, reading] of Object.entries(changed)) show(Number(position), reading);
          },
          error(error) {
            for (const position of part.keys()) show(position, { state: "unknown", error });
          },
        },
      );
    });
  }
}

export const BoardContext = createContext(new ReadingBoard());

/** Calls `draw` with each reading, and after each render. Gives a way to ask for another call. */
export function useDrawing(source: Source, draw: (reading: Reading | undefined) => void): () => void {
  const board = useContext(BoardContext);
  const key = JSON.stringify(source);
  const drawLatest = useEffectEvent(draw);
  useEffect(() => board.watch(key, (reading) => drawLatest(reading)), [board, key]);
  useEffect(() => draw(board.get(source)));
  return () => draw(board.get(source));
}

/** What a reading shows: its converted values where it has them, else the raw ones. */
export function valuesOf(reading: Reading | undefined): (number | string | null)[] {
  const shown = reading?.value === undefined ? reading?.raw : reading.value;
  return Array.isArray(shown) ? shown : shown === undefined || reading?.state === "absent" ? [] : [shown];
}
