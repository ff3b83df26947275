import { name, route } from "../route.js";
import { stateTopic } from "../topic.js";

export const routes = [
  route("GET /api/links", "Every link's state, rates and counters", {}, (_, { station }) =>
    station.allLinks.map((link) => link.status),
  ),
  route("POST /api/links/:link/connect", "Connect a link now", { link: name }, ({ link }, { station }) =>
    station.link(link).connect(),
  ),
  route(
    "POST /api/links/:link/disconnect",
    "Disconnect a link; a server goes back to listening",
    { link: name },
    ({ link }, { station }) => station.link(link).disconnect(),
  ),
];

export const topics = {
  links: stateTopic("As GET /api/links", 500, {}, (_, station) => station.allLinks.map((link) => link.status)),
};
