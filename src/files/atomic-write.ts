import { randomBytes } from "node:crypto";
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { displayPath, InputError } from "./diagnostics.js";
import { canonicalPath } from "./paths.js";
import { causeOf } from "./system-errors.js";

/** Replaces a file so that a crash leaves the old content or the new, never a part. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const target = canonicalPath(file);
  const draft = `${target}.${randomBytes(4).toString("hex")}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    try {
      writeFileSync(draft, content, { flag: "wx", flush: true, mode });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${displayPath(file)}: ${causeOf(error)}`);
  }
}
