import { isAbsolute, relative } from "node:path";

/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** A file that is not what its name says fails on every line; the first faults are enough. */
const MOST_PER_FILE = 200;
const LONGEST_MESSAGE = 1000;

/** Collects all that is wrong with a set of files, so that one run shows every fault. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** Counts every error, also those left out of `all`. */
  errorCount = 0;
  private readonly seen = new Set<string>();
  private readonly counts = new Map<string, number>();

  error(place: Place, message: string): void {
    this.add({ file: place.file, line: place.line, column: place.column, severity: "error", message });
  }

  warning(place: Place, message: string): void {
    this.add({ file: place.file, line: place.line, column: place.column, severity: "warning", message });
  }

  add(diagnostic: Diagnostic): void {
    const { file, line, column, severity, message: whole } = diagnostic;
    const message = whole.length > LONGEST_MESSAGE ? `${whole.slice(0, 600)} ... ${whole.slice(-300)}` : whole;
    if (severity === "error") this.errorCount++;
    const group = `${severity}:${file}`;
    const count = this.counts.get(group) ?? 0;
    const key = `${group}:${line}:${column}:${message}`;
    if (count > MOST_PER_FILE || this.seen.has(key)) return;
    this.seen.add(key);
    this.counts.set(group, count + 1);
    const overflow = `more than ${MOST_PER_FILE} ${severity}s in this file; the rest are not listed`;
    this.all.push({ ...diagnostic, message: count < MOST_PER_FILE ? message : overflow });
  }

  /** Drops what was found in a file that is being read again. */
  forget(file: string): void {
    const kept = this.all.splice(0).filter((diagnostic) => diagnostic.file !== file);
    this.errorCount = 0;
    this.seen.clear();
    this.counts.clear();
    for (const diagnostic of kept) this.add(diagnostic);
  }

  /** Runs a step and records its `InputError` at `place`, or at the error's own place. */
  attempt<T>(place: Place, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.error(error.place ?? place, error.message);
      return undefined;
    }
  }
}

/** A fault in what a user gave us. It is shown as a message, never as a stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** A name that nothing loaded defines. */
export class UnknownNameError extends InputError {}

/** A request that is sound in itself, but not in the state that things are in. */
export class ConflictError extends InputError {}

export function startOf(file: string): Place {
  return { file, line: 1, column: 1 };
}

/** A path as short as it can be while still leading to the file from `folder`. */
export function displayPath(file: string, folder: string = process.cwd()): string {
  const short = relative(folder, file);
  return short === "" || short.startsWith("..") || isAbsolute(short) ? file : short;
}

export function formatPlace(place: Place): string {
  return `${displayPath(place.file)}:${place.line}:${place.column}`;
}

/** `file:line:column: severity: cause`, the form that editors can jump to. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  return `${formatPlace(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message}`;
}

/** A user's text for use inside a message: quoted, short, and without control characters. */
export function quoted(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;
}
