import { z } from "zod";
import { callText } from "../../commands/command-call.js";
import { summaryOf } from "../../commands/command-definition.js";
import { jobOf, LONGEST_TEXT } from "../../commands/commander.js";
import { withAnswers } from "../../commands/prompts.js";
import { InputError } from "../../files/diagnostics.js";
import { confineToProject, projectPath } from "../../files/paths.js";
import { causeOf } from "../../files/system-errors.js";
import type { RunningStation } from "../../station/running-station.js";
import { onlyOnce } from "../only-once.js";
import { name, route } from "../route.js";
import { feedTopic, stateTopic } from "../topic.js";

const TEXT = z.string().max(LONGEST_TEXT);
const WORDING = {
  text: TEXT,
  /** For the `$'…'` prompts in the text. */
  answers: z.array(TEXT).max(100).optional(),
  /** With a bare mnemonic as the text: a value for each argument. */
  values: z.array(TEXT).max(1000).optional(),
};

function textOf({ text, answers, values }: z.output<z.ZodObject<typeof WORDING>>, { project }: RunningStation): string {
  if (values) return callText(project.definitions.dictionary.require(text), values);
  try {
    return answers ? withAnswers(text, answers) : text;
  } catch (error) {
    throw new InputError(causeOf(error));
  }
}

function preview(text: string, { commanding: { commander } }: RunningStation) {
  const call = commander.plainCall(text);
  if (!call) return { text, call: null };
  const { command, values } = call;
  const described = {
    command: summaryOf(command),
    values: values.map((value) => value ?? null),
    needsConfirmation: commander.needsConfirmation(command, { name: "" }),
  };
  try {
    return {
      text,
      call: { ...described, bytes: Buffer.from(commander.encode(command, values).bytes).toString("hex"), fault: null },
    };
  } catch (error) {
    return { text, call: { ...described, bytes: null, fault: causeOf(error) } };
  }
}

export type CommandPreview = ReturnType<typeof preview>;

function batchesOf({ commanding, project }: RunningStation) {
  return commanding.batches.running.map((batch) => ({
    ...batch,
    file: projectPath(project.configuration.root, batch.file),
  }));
}

export const routes = [
  route(
    "POST /api/commands",
    "Carry out a command text and give its record; a repeated `id` gives the first record and sends nothing",
    { ...WORDING, confirmed: z.boolean().default(false), id: z.string().min(8).max(100).optional() },
    (input, { station, caller }) => {
      const text = textOf(input, station);
      const { commander } = station.commanding;
      const sender = { name: caller.name, confirmed: input.confirmed, unasked: !!commander.plainCall(text) };
      return onlyOnce(station, input.id, text, () => commander.execute(jobOf(sender, text)));
    },
  ),
  route(
    "POST /api/commands/preview",
    "What a command text would send, without sending it",
    WORDING,
    (input, { station }) => preview(textOf(input, station), station),
  ),
  route("GET /api/commands/dictionary", "Every command of the dictionary", {}, (_, { station }) =>
    station.project.definitions.dictionary.commands.map(summaryOf),
  ),
  route(
    "GET /api/commands/history",
    "The latest commands, or those after an id",
    { after: z.coerce.number().default(0) },
    ({ after }, { station }) => station.commanding.history.backlog.after(after),
  ),
  route("GET /api/menus", "The project's command menus", {}, (_, { station }) =>
    [...station.project.definitions.menus.values()].flat(),
  ),
  route("GET /api/batches", "The running batches", {}, (_, { station }) => batchesOf(station)),
  route(
    "POST /api/batches/start",
    "Start a batch file",
    { file: name, confirmed: z.boolean().default(false) },
    ({ file, confirmed }, { station, caller }) =>
      station.commanding.batches.start(confineToProject(station.project.configuration.root, file), {
        name: caller.name,
        confirmed,
      }),
  ),
  route("POST /api/batches/stop", "Stop one batch, or all", { file: name.optional() }, ({ file }, { station }) => {
    const { batches } = station.commanding;
    const { root } = station.project.configuration;
    batches.stop(file && (batches.running.find((batch) => projectPath(root, batch.file) === file)?.file ?? file));
  }),
];

export const topics = {
  commands: feedTopic("The latest commands, then each new one", {}, (_, station) => ({
    poll: station.commanding.history.backlog.reader(),
  })),
  batches: stateTopic("As GET /api/batches", 250, {}, (_, station) => batchesOf(station)),
};
