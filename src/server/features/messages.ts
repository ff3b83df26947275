import { z } from "zod";
import { route } from "../route.js";
import { feedTopic } from "../topic.js";

export const routes = [
  route("DELETE /api/messages", "Empty the message window; its file keeps all", {}, (_, { station }) =>
    station.messages.backlog.clear(),
  ),
  route(
    "GET /api/messages",
    "The latest messages, or those after an id",
    { after: z.coerce.number().default(0) },
    ({ after }, { station }) => station.messages.backlog.after(after),
  ),
];

export const topics = {
  messages: feedTopic("The latest messages, then each new one", {}, (_, station) => ({
    poll: station.messages.backlog.reader(),
  })),
};
