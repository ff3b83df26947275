import { formatMessage } from "../logs/message-log.js";
import { tell } from "./terminal.js";
import { runScript, scriptPath, type UnattendedOptions, unattended } from "./unattended.js";

/** Of these parts only warnings and errors are shown: the rest is routine. */
const ROUTINE_SOURCES = ["System", "Net", "Batch"];

export async function exec(script: string, words: string[], options: UnattendedOptions): Promise<void> {
  const file = scriptPath(script);
  let hasFault = false;
  await unattended(
    options,
    async (station) => {
      station.console.on("text", ({ kind, text }) => (kind === "error" ? process.stderr : process.stdout).write(text));
      station.messages.on("message", (message) => {
        if (message.level !== "info" || !ROUTINE_SOURCES.includes(message.source)) tell(formatMessage(message));
      });
      station.scripts.on("fault", () => {
        hasFault = true;
      });

      await station.start();
      await station.loaded;
      // That Python is missing or has crashed has been posted as a message.
      return runScript(station, file, words, false).catch(() => 1);
    },
    () => Number(hasFault),
  );
}
