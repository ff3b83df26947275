// The programs outside npm that tests and benchmarks use, and how to find them.
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const PROGRAMS = {
  chromium: {
    variable: "UMBILICAL_CHROMIUM",
    packages: ["chromium", "fonts-dejavu-core"],
    suites: "the browser tests",
    names: [
      "chromium",
      "chromium-browser",
      "google-chrome",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
    ],
  },
  python: {
    variable: "UMBILICAL_PYTHON",
    packages: ["python3"],
    suites: "the Python tests",
    names: ["python3", "python"],
  },
  openssl: { variable: "UMBILICAL_OPENSSL", packages: ["openssl"], suites: "the TLS tests", names: ["openssl"] },
  socat: { variable: "UMBILICAL_SOCAT", packages: ["socat"], suites: "the serial tests", names: ["socat"] },
  nats: { variable: "UMBILICAL_NATS", packages: ["nats-server"], suites: "the NATS tests", names: ["nats-server"] },
};

/** @param {keyof typeof PROGRAMS} program @returns {string | undefined} */
export function findProgram(program) {
  const { variable, names } = PROGRAMS[program];
  const folders = [...(process.env.PATH ?? "").split(delimiter), join("/usr", "sbin")];
  const candidates = names.flatMap((name) =>
    folders.flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)]),
  );
  return process.env[variable] || candidates.find((path) => existsSync(path));
}
