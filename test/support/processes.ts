import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";

const stateIn = (folder: string) => /^State:\s*(\w)/m.exec(readFileSync(`${folder}/status`, "utf8"))?.[1];

export function isAlive(id: number): boolean {
  try {
    process.kill(id, 0);
    return process.platform !== "linux" || stateIn(`/proc/${id}`) !== "Z";
  } catch {
    return false;
  }
}

/** On a busy machine, a process's other threads run on until the one that was given the signal gets its turn. */
export async function freeze(id: number): Promise<void> {
  process.kill(id, "SIGSTOP");
  if (process.platform !== "linux") return sleep(500);
  const threads = `/proc/${id}/task`;
  await expect.poll(() => readdirSync(threads).filter((one) => stateIn(`${threads}/${one}`) !== "T")).toEqual([]);
}
