import { expect } from "vitest";
import { jobOf } from "../../src/commands/commander.js";
import { servedStation } from "./stations.js";

/** Takes away the indent that a script has as part of a test. */
export function script(strings: TemplateStringsArray, ...values: unknown[]): string {
  const text = String.raw(strings, ...values).replace(/^\n/, "");
  const indent = /^ */.exec(text)?.[0] ?? "";
  return `${text.replace(new RegExp(`^${indent}`, "gm"), "").trimEnd()}\n`;
}

export const BLOCKS = `
In { Value ,,, 16; Data[6] ,,, 8; }
Out { Value ,,, 32; Data[8] ,,, 8; }
Other { Value ,,, 16; }
`;

/** A station that loads the given files, in their order. */
export async function scripted(files: Record<string, string | Uint8Array> = {}, ini = "") {
  const loaded = Object.keys(files).filter((name) => !name.includes("/") && !name.endsWith(".blk"));
  const bench = await servedStation({
    "gseos.ini": `[Config]\nBlkFiles = p.blk\nLoad = ${loaded.join(" ")}\n${ini}`,
    "p.blk": BLOCKS,
    ...files,
  });
  const { station } = bench;
  const shown = (after = 0) => station.console.backlog.after(after);
  return {
    ...bench,
    /** Runs Python in the console. Gives what it printed, or its exception. */
    async python(text: string) {
      const before = shown().at(-1)?.id;
      await station.manager.whenIdle();
      const fault = await station.scripts.enter(text, "Test");
      const printed = shown(before).filter(({ kind }) => kind === "output");
      return (
        fault?.summary ??
        printed
          .map((piece) => piece.text)
          .join("")
          .trimEnd()
      );
    },
    consoleText: () =>
      shown()
        .map(({ text }) => text)
        .join(""),
    command: (text: string, confirmed = false) =>
      station.commanding.commander.execute(jobOf({ name: "Test", confirmed }, text)),
    history: () => station.commanding.history.backlog.after(0),
    sawMessage: (pattern: RegExp) => expect.poll(() => bench.messages().join("\n")).toMatch(pattern),
  };
}
