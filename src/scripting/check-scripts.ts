import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { type Diagnostic, type Diagnostics, type Place, startOf } from "../files/diagnostics.js";
import { PREAMBLE } from "./frames.js";
import { launchPython, NoPythonError } from "./launch-python.js";
import type { PythonSettings } from "./python-settings.js";

/** Parses scripts, as Python 2 or 3, and the formulas that the engine cannot. It runs none of them. */
export async function checkScripts(
  files: readonly string[],
  expressions: readonly (Place & { readonly python: string })[],
  settings: PythonSettings,
  diagnostics: Diagnostics,
): Promise<void> {
  if (files.length + expressions.length === 0) return;
  const ask = async (child: ChildProcess): Promise<Omit<Diagnostic, "severity">[]> => {
    const chunks: Buffer[] = [];
    child.stdout?.on("data", (chunk: Buffer) => chunks.push(chunk));
    child.stdin?.end(JSON.stringify({ files, expressions, alwaysPython2: settings.alwaysPython2 }));
    await once(child, "close");
    const output = Buffer.concat(chunks);
    if (!output.includes(PREAMBLE)) throw new Error("it gave no answer");
    return JSON.parse(output.subarray(output.indexOf(PREAMBLE) + PREAMBLE.length).toString());
  };
  try {
    for (const fault of await launchPython(settings, { folder: process.cwd(), words: ["check"] }, ask))
      diagnostics.error(fault, fault.message);
  } catch (error) {
    if (!(error instanceof NoPythonError)) throw error;
    for (const place of [...files.map(startOf), ...expressions])
      diagnostics.warning(place, `not checked: ${error.message}`);
  }
}
