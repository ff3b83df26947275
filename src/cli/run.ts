import { createInterface } from "node:readline/promises";
import { type Chooser, chooseLaunch } from "../config/choose-config.js";
import { sameName } from "../config/ini-includes.js";
import { parseInstance } from "../config/instance.js";
import { InputError } from "../files/diagnostics.js";
import { serve, type WebOptions } from "./serve.js";
import { tell } from "./terminal.js";

export interface RunOptions extends WebOptions {
  readonly instance?: string;
  readonly choose?: string[];
}

export async function run(ini: string | undefined, options: RunOptions): Promise<void> {
  const instance = options.instance === undefined ? undefined : parseInstance(options.instance);
  await serve(await chooseLaunch({ ini, instance }, chooserFor([...(options.choose ?? [])])), options);
  process.exit(0);
}

function chooserFor(answers: string[]): Chooser {
  return async (labels) => {
    const menu = labels.map((label, index) => `  ${index + 1}  ${label}`).join("\n");
    const answer = answers.shift() ?? (process.stdin.isTTY ? await ask(menu) : "");
    const index = labels.findIndex((label, position) => sameName(label, answer) || String(position + 1) === answer);
    if (index < 0) throw new InputError(`name one of these configurations with --choose:\n${menu}`);
    return index;
  };
}

async function ask(menu: string): Promise<string> {
  tell(menu);
  const terminal = createInterface(process.stdin, process.stderr);
  try {
    return (await terminal.question("Which configuration? ")).trim();
  } finally {
    terminal.close();
  }
}
