import { NatsLink } from "../nats/nats-link.js";
import { describerOf } from "../project/recorded-definitions.js";
import { FollowedDefinitions } from "./followed-definitions.js";
import type { RunningStation } from "./running-station.js";

export function wireBroker(station: RunningStation, isPassing: boolean): NatsLink | undefined {
  const { project, manager, catalog, messages, deck, commanding } = station;
  if (!project.nats) return undefined;
  const followed = new FollowedDefinitions(station);
  return new NatsLink(project.nats, {
    manager,
    catalog,
    isPassing,
    reporter: messages,
    recorder: deck.recorder,
    commander: commanding.commander,
    folder: station.logFile("nats"),
    describe: describerOf(project.definitions),
    revision: () => project.definitions.revision,
    adopt: (definition, publisher) => followed.adopt(definition, publisher),
  });
}
