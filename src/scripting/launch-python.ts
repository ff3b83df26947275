import { type ChildProcess, spawn } from "node:child_process";
import { InputError } from "../files/diagnostics.js";
import { packageFile } from "../files/package-files.js";
import { causeOf } from "../files/system-errors.js";
import type { PythonSettings } from "./python-settings.js";

const USUAL_NAMES = process.platform === "win32" ? ["py", "python", "python3"] : ["python3", "python"];

export class NoPythonError extends InputError {}

/** Starts the host with each interpreter in turn, until `greet` is content with one. */
export async function launchPython<Result>(
  settings: PythonSettings,
  options: { readonly folder: string; readonly words?: readonly string[] },
  greet: (child: ChildProcess) => Promise<Result>,
): Promise<Result> {
  const named = process.env.UMBILICAL_PYTHON || settings.program;
  const causes: string[] = [];
  for (const program of named ? [named] : USUAL_NAMES) {
    const child = spawn(program, ["-u", packageFile("python", "start_host.py"), ...(options.words ?? [])], {
      cwd: options.folder,
      // The fourth pipe becomes the host's standard output, as the second carries the frames.
      stdio: ["pipe", "pipe", "pipe", "pipe"],
      // A process group of its own lets all that scripts start be ended with it.
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    let complaint = "";
    const listen = (chunk: Buffer): void => {
      complaint = (complaint + chunk.toString()).slice(-500);
    };
    child.stderr?.on("data", listen);
    for (const stream of child.stdio) stream?.on("error", () => {});
    try {
      return await Promise.race([greet(child), new Promise<never>((_, reject) => child.on("error", reject))]);
    } catch (error) {
      endProcess(child);
      causes.push(`${program}: ${complaint.trim().split("\n").at(-1) || causeOf(error)}`);
    } finally {
      child.stderr?.off("data", listen);
    }
  }
  throw new NoPythonError(
    `scripts need Python 3.9 or later (${causes.join("; ")}). Install it from python.org or as your system's python3 package, or name it as Program in [Python]`,
  );
}

export function endProcess(child: ChildProcess): void {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  try {
    process.kill(process.platform === "win32" ? child.pid : -child.pid, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}
