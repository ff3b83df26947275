import { type Diagnostic, formatDiagnostic, formatPlace, InputError } from "../files/diagnostics.js";
import { causeOf, errorCode } from "../files/system-errors.js";

/** Diagnostics and progress go to standard error, so that standard output holds only data. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function tellDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const files = [...new Set(diagnostics.map(({ file }) => file))];
  const inOrder = diagnostics.toSorted(
    (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
  for (const diagnostic of inOrder) tell(formatDiagnostic(diagnostic));
}

export function reportFailure(error: unknown): void {
  const where = error instanceof InputError && error.place ? formatPlace(error.place) : "umbilical";
  tell(`${where}: error: ${causeOf(error)}`);
  if (process.env.UMBILICAL_DEBUG && error instanceof Error) tell(error.stack ?? "");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

let outputMatters = true;

/** A reader such as `head` may stop early, which is no failure of ours. */
export function exitOnClosedOutput(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (!outputMatters) return;
    if (errorCode(error) !== "EPIPE") reportFailure(error);
    process.exit(errorCode(error) === "EPIPE" ? 0 : 1);
  });
}

/** For commands that run until they are told to stop, and that a lost terminal must not end midway. */
export function whenAskedToStop(): Promise<void> {
  outputMatters = false;
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
}
