import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { ConflictError } from "./diagnostics.js";
import { readUserFile } from "./source-text.js";

/** Names a file's content. A file that does not exist has the empty revision. */
export function revisionOf(file: string): string {
  return existsSync(file) ? createHash("sha1").update(readUserFile(file)).digest("hex") : "";
}

/** Keeps one person's save from silently undoing another's. */
export function requireRevision(file: string, expected: string): void {
  if (revisionOf(file) === expected) return;
  throw new ConflictError(
    `${basename(file)} ${expected === "" ? "already exists" : "has been changed by someone else since you opened it"}`,
  );
}
