import type { BlockManager } from "../blocks/block-manager.js";
import { Batches } from "../commands/batches.js";
import { CommandHistory } from "../commands/command-history.js";
import { obeyCommandBlocks } from "../commands/command-inbox.js";
import { Commander } from "../commands/commander.js";
import { Uplink } from "../commands/uplink.js";
import type { Dialogs } from "../dialogs/dialogs.js";
import { outletsOf } from "../links/command-outlets.js";
import type { Link } from "../links/link.js";
import type { Reporter } from "../logs/message-log.js";
import { CommandCourier } from "../nats/command-courier.js";
import type { NatsLink } from "../nats/nats-link.js";
import { RemoteCommander } from "../nats/remote-commander.js";
import type { Project } from "../project/project.js";

export interface Commanding {
  readonly commander: Commander;
  readonly history: CommandHistory;
  readonly batches: Batches;
}

interface Parts {
  readonly project: Project;
  readonly manager: BlockManager;
  readonly links: readonly Link[];
  /** Made later than the commander. */
  readonly nats: NatsLink | undefined;
  readonly dialogs: Dialogs;
  readonly messages: Reporter;
}

export function wireCommanding(station: Parts, historyFile: string): Commanding {
  const { project, manager, links, dialogs, messages } = station;
  const { commanding: settings, definitions, hasScripts } = project;
  const history = new CommandHistory(historyFile, (text) => messages.post("error", "Command", text));
  const uplink = new Uplink(manager, definitions.catalog, links.flatMap(outletsOf));
  const { dictionary } = definitions;
  const parts = { settings, dictionary, history, uplink, manager, dialogs, reporter: messages };
  const owner = project.nats?.commandTo;
  const commander = owner
    ? new RemoteCommander({
        ...parts,
        hasScripts,
        courier: new CommandCourier(owner, () => station.nats?.session),
        isCatchingUp: () => !!station.nats?.status.secondsBehind,
      })
    : new Commander(parts);
  obeyCommandBlocks(manager, commander);
  return { commander, history, batches: new Batches(commander, settings, dialogs, messages) };
}
