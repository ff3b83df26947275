import { writeAtomically } from "../files/atomic-write.js";
import { displayPath } from "../files/diagnostics.js";
import { VERSION } from "../files/package-files.js";
import { causeOf } from "../files/system-errors.js";
import { formatMessage } from "../logs/message-log.js";
import type { RunningStation } from "../station/running-station.js";
import { htmlReport } from "../testing/html-report.js";
import { junitXml } from "../testing/junit.js";
import { secondsOf, TEST_EVENT, type TestCase, TestResults, verdictOf } from "../testing/test-results.js";
import { tell } from "./terminal.js";
import { runScript, scriptPath, type UnattendedOptions, unattended } from "./unattended.js";

export interface TestOptions extends UnattendedOptions {
  readonly junit?: string;
  readonly report?: string;
}

export async function test(scripts: string[], options: TestOptions): Promise<void> {
  const files = scripts.map(scriptPath);
  const results = new TestResults(printVerdict);
  let title = "";
  await unattended(
    options,
    (station) => {
      title = station.project.settings.title;
      follow(station, results);
      return runAll(station, files, results);
    },
    (wasInterrupted) => {
      if (wasInterrupted) results.fail("the run was interrupted", "");
      results.end();
      const { cases } = results;
      if (options.junit) writeAtomically(options.junit, junitXml(cases));
      if (options.report) writeAtomically(options.report, htmlReport(title, VERSION, cases));
      const count = (verdict: string): number => cases.filter((one) => verdictOf(one) === verdict).length;
      process.stdout.write(`\n${count("passed")} passed, ${count("failed")} failed, ${count("skipped")} skipped\n`);
      return Number(count("failed") > 0);
    },
  );
}

function follow(station: RunningStation, results: TestResults): void {
  station.scripts.host.provide({ testEvent: (event) => results.take(TEST_EVENT.parse(event)) });
  station.scripts.on("fault", (subject, { summary, traceback }) =>
    results.fail(`${subject}: ${summary}`, traceback, summary.startsWith("AssertionError")),
  );
  station.commanding.history.on("record", (record) => results.add({ event: "command", record }));
  station.console.on("text", ({ kind, text }) => {
    if (kind === "error") return;
    results.add({ event: "output", text });
    process.stdout.write(text);
  });
  station.messages.on("message", (message) => {
    // The script's own failure is in the report already.
    if (message.source === "Python" && message.text.includes(" failed: ")) return;
    results.add({ event: "message", text: `${message.level} ${message.source}: ${message.text}\n` });
    if (message.level !== "info") tell(formatMessage(message));
  });
}

async function runAll(station: RunningStation, files: readonly string[], results: TestResults): Promise<number> {
  results.script = displayPath(station.project.configuration.file);
  results.begin("Loading the project", "", true);
  await station.start();
  await station.loaded;
  results.end(true);
  for (const file of files) {
    results.script = displayPath(file);
    results.begin(results.script, "", true);
    try {
      if (station.scripts.host.status.state === "crashed") await station.restartPython("The test run");
      if ((await runScript(station, file, [], true)) !== 0 && !results.hasFailure(results.script))
        results.fail("a batch did not reach its end", "");
    } catch (error) {
      results.fail(causeOf(error), "");
    }
    if (station.isStopping) break;
    results.end();
  }
  return 0;
}

function printVerdict(testCase: TestCase): void {
  const { script, name, failure, skipped } = testCase;
  const label = { passed: "PASS", failed: "FAIL", skipped: "SKIP" }[verdictOf(testCase)];
  const details = (failure?.details || failure?.summary || skipped || "").trimEnd().replace(/^(?=.)/gm, "      ");
  const title = name === script ? name : `${script}: ${name}`;
  process.stdout.write(`${label}  ${title} (${secondsOf(testCase).toFixed(2)} s)\n${details && `${details}\n`}`);
}
