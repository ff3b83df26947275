import { createReadStream } from "node:fs";
import { z } from "zod";
import { BUTTONS } from "../../dialogs/dialogs.js";
import { UnknownNameError } from "../../files/diagnostics.js";
import { name, route } from "../route.js";
import { feedTopic } from "../topic.js";

export const routes = [
  route("GET /api/dialogs", "The dialogs that wait for an operator", {}, (_, { station }) => station.dialogs.open),
  route(
    "POST /api/dialogs/:id",
    "Answer a dialog",
    { id: z.coerce.number(), button: z.enum(BUTTONS), value: z.string().max(10_000).optional() },
    ({ id, ...answer }, { station, caller }) => station.dialogs.answer(id, answer, caller.name),
  ),
  route("GET /api/sound", "A sound that a script has played", { file: name }, ({ file }, { station, reply }) => {
    if (!station.cues.sounds.has(file)) throw new UnknownNameError("no script has played that sound");
    return reply.type("audio/wav").send(createReadStream(file));
  }),
];

export const topics = {
  dialogs: feedTopic(
    "As GET /api/dialogs; an operator who follows it counts as present",
    {},
    (_, { dialogs }, { role }) => {
      let shown: string | undefined;
      return {
        poll() {
          const ids = dialogs.open.map(({ id }) => id).join();
          const isNews = ids !== shown;
          shown = ids;
          return isNews ? dialogs.open : undefined;
        },
        close: role === "operator" ? dialogs.attend() : undefined,
      };
    },
  ),
  cues: feedTopic("Each sound to play and each window to print, from now on", {}, (_, station) => ({
    poll: station.cues.reader(),
  })),
};
