import { escapeMarkup } from "../files/xml.js";
import { type Happening, secondsOf, type TestCase } from "./test-results.js";

/** The form that CI servers read: one suite for each script. */
export function junitXml(cases: readonly TestCase[]): string {
  const suites = [...new Set(cases.map(({ script }) => script))].map((script) => {
    const own = cases.filter((other) => other.script === script);
    const timestamp = new Date(own[0]?.started ?? 0).toISOString().slice(0, 19);
    const head = `<testsuite name="${escapeMarkup(script)}" ${totals(own)} timestamp="${timestamp}">`;
    return `  ${head}\n${own.map(caseXml).join("")}  </testsuite>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="Umbilical" ${totals(cases)}>\n${suites.join("")}</testsuites>\n`;
}

function totals(cases: readonly TestCase[]): string {
  const count = (holds: (one: TestCase) => unknown): number => cases.filter(holds).length;
  const failures = count(({ failure }) => failure?.isCheck);
  const errors = count(({ failure }) => failure) - failures;
  const skipped = count(({ failure, skipped }) => !failure && skipped !== undefined);
  const time = cases.reduce((sum, one) => sum + secondsOf(one), 0).toFixed(3);
  return `tests="${cases.length}" failures="${failures}" errors="${errors}" skipped="${skipped}" time="${time}"`;
}

function caseXml(testCase: TestCase): string {
  const { script, name, failure, skipped, steps } = testCase;
  const tag = failure?.isCheck ? "failure" : "error";
  const verdict = failure
    ? `<${tag} message="${escapeMarkup(failure.summary)}">${escapeMarkup(failure.details)}</${tag}>`
    : skipped !== undefined && `<skipped message="${escapeMarkup(skipped)}"/>`;
  const log = steps.map((step) => (step.name ? `== ${step.name}\n` : "") + step.entries.map(lineOf).join("")).join("");
  const inside = [verdict, log && `<system-out>${escapeMarkup(log)}</system-out>`].flatMap((part) =>
    part ? `      ${part}\n` : [],
  );
  const names = `classname="${escapeMarkup(script)}" name="${escapeMarkup(name)}"`;
  return `    <testcase ${names} time="${secondsOf(testCase).toFixed(3)}">\n${inside.join("")}    </testcase>\n`;
}

function lineOf(entry: Happening): string {
  if (entry.event === "check")
    return `${entry.passed ? "passed" : "FAILED"} ${entry.name}: expected ${entry.expected}, saw ${entry.seen}\n`;
  if (entry.event === "command") return `${entry.record.outcome} ${entry.record.text} ${entry.record.bytes ?? ""}\n`;
  return entry.event === "fault" ? "" : entry.text;
}
