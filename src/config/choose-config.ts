import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { Diagnostics, InputError, quoted } from "../files/diagnostics.js";
import { findUserPath } from "../files/paths.js";
import { Configuration, type Launch } from "./configuration.js";
import { sameName } from "./ini-includes.js";
import { splitWords, withoutComment, withoutLoneComment } from "./ini-syntax.js";
import { takeSwitches } from "./switches.js";

export interface ConfigOption {
  readonly label: string;
  readonly launch: Launch;
}

/** Asks which option to take, and gives its index. */
export type Chooser = (labels: readonly string[]) => Promise<number>;

/** The pairs of `Option` and `CmdLine` in `[ChooseConfig]`. */
export function readConfigOptions(configuration: Configuration, workingDirectory: string): ConfigOption[] {
  const { diagnostics } = configuration;
  const entries = configuration.section("ChooseConfig").entriesOf("Option", "CmdLine");
  return entries.flatMap((entry, index) => {
    const isOption = sameName(entry.key, "Option");
    const partner = entries[isOption ? index + 1 : index - 1];
    if (!partner || sameName(partner.key, entry.key)) {
      diagnostics.error(entry.place, "each Option needs one CmdLine straight after it");
      return [];
    }
    if (!isOption) return [];
    const launch = diagnostics.attempt(partner.place, () =>
      launchOf(partner.value, configuration.file, workingDirectory),
    );
    return launch ? [{ label: withoutLoneComment(entry.value), launch }] : [];
  });
}

function launchOf(commandLine: string, currentIni: string, workingDirectory: string): Launch {
  const { launch, rest } = takeSwitches(splitWords(withoutComment(commandLine)));
  if (rest[0] !== undefined) throw new InputError(`CmdLine takes /ini FILE, /I2 and /I NAME, not ${quoted(rest[0])}`);
  if (launch.ini === undefined) return { ...launch, ini: currentIni, workingDirectory };
  // GSEOS runs in the folder of the ini file that offers the choice, and paths start there.
  const ini = findUserPath([dirname(currentIni), workingDirectory], launch.ini);
  if (!existsSync(ini)) throw new InputError(`there is no file ${launch.ini}`);
  return { ...launch, ini, workingDirectory };
}

/** Follows `[ChooseConfig]` sections from file to file until one configuration is left. */
export async function chooseLaunch(first: Launch, choose: Chooser): Promise<Launch> {
  const answered = new Set<string>();
  let launch = first;
  let folder: string | undefined;
  for (;;) {
    const configuration = new Configuration(launch, new Diagnostics());
    folder ??= dirname(configuration.file);
    const section = configuration.section("ChooseConfig");
    const options = readConfigOptions(configuration, folder);
    const question = `${configuration.file} ${section.name}`;
    const alreadyChosen = options.some(
      (option) =>
        launch.instance !== undefined &&
        option.launch.ini === configuration.file &&
        option.launch.instance === launch.instance,
    );
    if (options.length === 0 || answered.has(question) || alreadyChosen) return launch;
    answered.add(question);
    const chosen = options[await choose(options.map((option) => option.label))];
    if (!chosen) throw new InputError("there is no such configuration");
    launch = chosen.launch;
  }
}
