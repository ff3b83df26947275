#!/usr/bin/env node
import { Command, InvalidArgumentError, Option } from "commander";
import { takeSwitches } from "../config/switches.js";
import { VERSION } from "../files/package-files.js";
import { exitOnClosedOutput, reportFailure } from "./terminal.js";

// Each command is imported only when it runs, which keeps the start quick.

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^(0x[\da-f]+|\d+)$/i.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
  };
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function withWebOptions(command: Command): Command {
  return command
    .option("--port <n>", "the web server's port; 0 takes a free one", wholeNumber(65_535))
    .option("--listen <address>", "the address to serve on (default: this machine only)")
    .option("--no-open", "do not open a browser");
}

const INSTANCE = ["--instance <n|name>", "the instance whose sections apply"] as const;

const program = new Command("umbilical")
  .description("A ground-test system for spacecraft instruments")
  .version(VERSION)
  .showHelpAfterError("(add --help for usage)");

withWebOptions(program.command("demo"))
  .description("run a copy of the example project, with a simulated instrument")
  .argument("[dir]", "where to keep the copy (default: a temporary folder)")
  .action(async (folder, options) => (await import("./demo.js")).demo(folder, options));

program
  .command("init")
  .description("make a small working project to start from")
  .argument("<dir>")
  .action(async (folder) => (await import("./init.js")).init(folder));

withWebOptions(program.command("run"))
  .description("run a project; GSEOS's /ini FILE, /I2 and /I NAME also work")
  .argument("[ini]", "the ini file or its folder (default: gseos.ini)")
  .option(...INSTANCE)
  .option("--choose <option>", "answer [ChooseConfig] by an option's name or number; repeat for each level", collect)
  .action(async (ini, options) => (await import("./run.js")).run(ini, options));

program
  .command("check")
  .description("parse and cross-check files without running anything")
  .argument("<file...>")
  .option(...INSTANCE)
  .action(async (files, options) => (await import("./check.js")).check(files, options));

program
  .command("listing")
  .description("print where every item of every block lies")
  .argument("<file...>")
  .option("--system", "list the built-in blocks too")
  .action(async (files, options) => (await import("./listing.js")).listing(files, options));

program
  .command("import")
  .description("convert XTCE, packet tables, and GSEOS's screens and desktops into Umbilical's own files")
  .argument("<file...>")
  .requiredOption("-o, --output <dir>", "where to write them; no file there is overwritten")
  .action(async (files, options) => (await import("./import.js")).importFiles(files, options));

function withPacketOptions(command: Command): Command {
  return command
    .option("--load <file>", "a definition file or a project's ini; may be repeated", collect)
    .addOption(
      new Option(
        "--framing <kind>",
        "how raw packets are cut (default: ccsds for a block that is known to be a space packet, else fixed)",
      ).choices(["fixed", "ccsds"]),
    )
    .option("--apid <n>", "take only the space packets of this APID", wholeNumber(2047));
}

function utcTime(text: string): number {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : NaN;
  if (Number.isNaN(time)) throw new InvalidArgumentError("It must be a time in UTC, as in 2027-01-05T14:00:00.");
  return time;
}

withPacketOptions(program.command("decode"))
  .description("decode raw packets or recordings into a table")
  .argument("<input>", "a file, a folder of recordings, or - for standard input")
  .requiredOption("--block <name>", "the block to decode")
  .option("--items <names>", "only these, with commas between them; from recordings also Block.Item of other blocks")
  .option("--eu", "converted values and state names, where items have them")
  .option("--time", "start each row with its reception time")
  .option("--from <time>", "leave out what was received earlier", utcTime)
  .option("--to <time>", "leave out what was received later", utcTime)
  .addOption(
    new Option("--format <format>", "default: by the output's extension, else csv").choices([
      "csv",
      "jsonl",
      "parquet",
    ]),
  )
  .option("-o, --output <file>", "write here instead of to standard output")
  .action(async (input, options) => (await import("./decode.js")).decode(input, options));

const rec = program.command("rec").description("work on recordings");

rec
  .command("list")
  .description("print each recording's times, blocks and marks")
  .argument("<path...>", "files or folders")
  .action(async (paths) => (await import("./rec.js")).list(paths));

rec
  .command("dump")
  .description("print every block in hexadecimal")
  .argument("<path>")
  .option("--block <name>", "only this block")
  .action(async (path, options) => (await import("./rec.js")).dump(path, options));

rec
  .command("verify")
  .description("report any damage; the exit status is then 1")
  .argument("<path...>", "files or folders")
  .action(async (paths) => (await import("./rec.js")).verify(paths));

rec
  .command("recover")
  .description("copy all that is sound to a new file; the exit status is 2 if anything was lost")
  .argument("<file>")
  .requiredOption("-o, --output <file>", "compressed if it ends in .gz")
  .action(async (file, options) => (await import("./rec.js")).recover(file, options));

withPacketOptions(rec.command("convert"))
  .description("make a recording from raw packets, or raw packets from recordings")
  .argument("<input>")
  .option("--block <name>", "the packets' block; from a recording, the only one to write")
  .requiredOption("-o, --output <file>", "a new file; a recording is compressed if it ends in .gz")
  .action(async (input, options) => (await import("./rec.js")).convert(input, options));

const PROJECT = ["--ini <ini>", "the project's ini file or its folder (default: gseos.ini, if there is one)"] as const;

program
  .command("exec")
  .description("run a Python script in a station with no browser, until it and its sequencers end")
  .argument("<script>")
  .argument("[argument...]", "for the script's sys.argv")
  .option(...PROJECT)
  .option(...INSTANCE)
  .action(async (script, words, options) => (await import("./exec.js")).exec(script, words, options));

program
  .command("test")
  .description("run Python scripts as tests of an instrument")
  .argument("<script...>")
  .option(...PROJECT)
  .option(...INSTANCE)
  .option("--junit <file>", "write the results as JUnit XML")
  .option("--report <file>", "write a report of every step, command and check as HTML")
  .action(async (scripts, options) => (await import("./test.js")).test(scripts, options));

program
  .command("simulate")
  .description("run the example instrument alone, as a TCP server on this machine")
  .option("--port <n>", "its port", wholeNumber(65_535), 8200)
  .action(async (options) => (await import("./simulate.js")).simulate(options));

/** Rewrites GSEOS's switches as ours. They may also stand alone, as in a shortcut made for GSEOS. */
function translateSwitches(words: string[]): string[] {
  if (words[0] !== "run" && !/^[/\\]i(ni|\d*)$/i.test(words[0] ?? "")) return words;
  const { launch, rest } = takeSwitches(words[0] === "run" ? words.slice(1) : words);
  return [
    "run",
    ...(launch.ini ? [launch.ini] : []),
    ...(launch.instance ? ["--instance", String(launch.instance)] : []),
    ...rest,
  ];
}

exitOnClosedOutput();
try {
  await program.parseAsync(translateSwitches(process.argv.slice(2)), { from: "user" });
} catch (error) {
  reportFailure(error);
  process.exit(1);
}
