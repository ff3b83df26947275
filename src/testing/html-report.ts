import { escapeMarkup as text } from "../files/xml.js";
import { type Step, secondsOf, type TestCase, type Verdict, verdictOf } from "./test-results.js";

const MARKS: Readonly<Record<Verdict, string>> = { passed: "✓ Passed", failed: "✗ Failed", skipped: "– Skipped" };

const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#d8dde4, #333a45); --faint: light-dark(#5d6775, #97a1af); }
body { font: 14px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.4rem; margin: 0; }
h3 { font-size: 0.95rem; margin: 1rem 0 0.25rem; }
details { border: 1px solid var(--line); border-radius: 6px; margin: 0.5rem 0; padding: 0.5rem 0.9rem; }
summary { cursor: pointer; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
td { border-top: 1px solid var(--line); padding: 0.2rem 0.5rem 0.2rem 0; vertical-align: top; overflow-wrap: anywhere; }
td:nth-child(1) { width: 6.5rem; } td:nth-child(2) { width: 6rem; }
code, pre, td:nth-child(1) { font: 12.5px/1.7 ui-monospace, monospace; }
pre { margin: 0; white-space: pre-wrap; }
.faint { color: var(--faint); }
.passed { color: light-dark(#11702f, #5fd184); } .failed { color: light-dark(#c01c28, #ff8a8a); }
`;

/** One file with no script and no link, fit to be filed with a test's record. */
export function htmlReport(title: string, version: string, cases: readonly TestCase[]): string {
  const count = (verdict: Verdict): number => cases.filter((one) => verdictOf(one) === verdict).length;
  const verdict = count("failed") > 0 ? "failed" : "passed";
  const started = new Date(cases[0]?.started ?? Date.now()).toISOString().slice(0, 19).replace("T", " ");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${text(title)}: test report</title>
<style>${STYLE}</style>
<h1>${text(title)} <span class="${verdict}">${MARKS[verdict]}</span></h1>
<p class="faint">${count("passed")} passed, ${count("failed")} failed, ${count("skipped")} skipped · ${started} UTC · Umbilical ${version}</p>
${cases.map(caseHtml).join("\n")}
</html>
`;
}

function caseHtml(testCase: TestCase): string {
  const { script, name, doc, failure, skipped, steps } = testCase;
  const verdict = verdictOf(testCase);
  const where = `${name === script ? "" : `${text(script)} · `}${secondsOf(testCase).toFixed(2)} s`;
  return `<details open>
<summary><b class="${verdict}">${MARKS[verdict]}</b> <b>${text(name)}</b> <span class="faint">${where}</span></summary>
${doc && `<p class="faint">${text(doc)}</p>`}${failure ? `<p class="failed">${text(failure.summary)}</p>` : ""}${skipped ? `<p>${text(skipped)}</p>` : ""}
${steps.map(stepHtml).join("")}</details>`;
}

function stepHtml({ name, entries, failed }: Step): string {
  const heading =
    name && `<h3><span class="${failed ? "failed" : "passed"}">${failed ? "✗" : "✓"}</span> ${text(name)}</h3>`;
  const rows = entries.map((entry) => {
    const cells = cellsOf(entry).map((cell) => `<td>${cell}</td>`);
    return `<tr><td class="faint">${new Date(entry.time).toISOString().slice(11, 23)}</td>${cells.join("")}</tr>\n`;
  });
  return rows.length > 0 ? `${heading}<table>\n${rows.join("")}</table>\n` : heading;
}

function cellsOf(entry: Step["entries"][number]): [kind: string, content: string] {
  if (entry.event === "check") {
    const verdict = entry.passed ? "passed" : "failed";
    const after = entry.seconds === null ? "" : ` <span class="faint">after ${entry.seconds.toFixed(3)} s</span>`;
    return [
      `<span class="${verdict}">${entry.passed ? "✓" : "✗"} ${entry.seconds === null ? "Check" : "Wait"}</span>`,
      `<code>${text(entry.name)}</code> expected <b>${text(entry.expected)}</b>, saw <b class="${verdict}">${text(entry.seen)}</b>${after}`,
    ];
  }
  if (entry.event === "command") {
    const { outcome, reason, bytes = "", links = [] } = entry.record;
    const result = `${outcome}${links.length > 0 ? ` on ${links.join(", ")}` : ""}${reason ? `: ${reason}` : ""}`;
    const hex = bytes.toUpperCase().replace(/..(?=.)/g, "$& ");
    return [
      "Command",
      `<code>${text(entry.record.text)}</code> <span class="${reason ? "failed" : "faint"}">${text(result)}</span> <code class="faint">${hex}</code>`,
    ];
  }
  const kind = { output: "Output", message: "Message", fault: "Traceback" }[entry.event];
  return [`<span class="faint">${kind}</span>`, `<pre>${text(entry.text.trimEnd())}</pre>`];
}
