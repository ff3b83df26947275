import { type Diagnostics, formatPlace, quoted, UnknownNameError } from "../files/diagnostics.js";
import { didYouMean } from "../files/suggest.js";
import type { CommandDefinition } from "./command-definition.js";

/** A project's typed commands, by their case-sensitive mnemonics. */
export class CommandDictionary {
  private readonly byMnemonic = new Map<string, CommandDefinition>();

  get commands(): CommandDefinition[] {
    return [...this.byMnemonic.values()];
  }

  /** Replaces what the file defined before. Of two commands with one mnemonic the first stays. */
  define(file: string, commands: readonly CommandDefinition[], diagnostics: Diagnostics): void {
    for (const { mnemonic, place } of this.commands) if (place.file === file) this.byMnemonic.delete(mnemonic);
    for (const command of commands) {
      const known = this.byMnemonic.get(command.mnemonic);
      if (known)
        diagnostics.error(command.place, `${known.mnemonic} is already defined at ${formatPlace(known.place)}`);
      else this.byMnemonic.set(command.mnemonic, command);
    }
  }

  get(mnemonic: string): CommandDefinition | undefined {
    return this.byMnemonic.get(mnemonic);
  }

  require(mnemonic: string): CommandDefinition {
    const command = this.get(mnemonic);
    if (command) return command;
    throw new UnknownNameError(
      `there is no command ${quoted(mnemonic)}${didYouMean(mnemonic, this.byMnemonic.keys())}`,
    );
  }
}
