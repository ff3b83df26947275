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
import type { Project } from "./project.js";

export interface Commanding {
  readonly commander: Commander;
  readonly history: CommandHistory;
  readonly batches: Batches;
}

interface Parts {
  readonly project: Project;
  readonly manager: BlockManager;
  readonly links: readonly Link[];
  readonly dialogs: Dialogs;
  readonly messages: Reporter;
}

export function wireCommanding({ project, manager, links, dialogs, messages }: Parts, historyFile: string): Commanding {
  const { commanding: settings, definitions } = project;
  const history = new CommandHistory(historyFile, (text) => messages.post("error", "Command", text));
  const uplink = new Uplink(manager, definitions.catalog, links.flatMap(outletsOf));
  const { dictionary } = definitions;
  const commander = new Commander({ settings, dictionary, history, uplink, manager, dialogs, reporter: messages });
  obeyCommandBlocks(manager, commander);
  return { commander, history, batches: new Batches(commander, settings, dialogs, messages) };
}
