import { blockLines } from "../../blocks/blk-writer.js";
import { hasRule } from "../../blocks/definition.js";
import { isCommandBlock, isSystemBlock } from "../../blocks/system-blocks.js";
import { type Diagnostics, InputError } from "../../files/diagnostics.js";
import type { SourceText } from "../../files/source-text.js";
import { parseXml } from "../../files/xml.js";
import { type Database, NoDatabaseError } from "../database.js";
import { freeName, legalName } from "../names.js";
import { commandOf } from "./commands.js";
import { blockOf, kinshipOf, withoutRivals } from "./containers.js";
import { Node, Unsupported } from "./node.js";
import { References, SpaceSystem, systemOf } from "./space-system.js";
import { reportUnread } from "./unread.js";

export interface XtceDatabase extends Database {
  /** For the files that are read after it, and may refer to it. */
  readonly system: SpaceSystem;
}

/** Reads XTCE 1.1 or 1.2. A container or a command with a fault is left out; the others stay. */
export function parseXtceFile(
  source: SourceText,
  earlier: readonly XtceDatabase[],
  diagnostics: Diagnostics,
): XtceDatabase {
  const root = new Node(parseXml(source)).read();
  if (!root.is("SpaceSystem"))
    throw new NoDatabaseError(`this is not XTCE, which starts with SpaceSystem, not ${root.element.name}`, root.place);
  const system = new SpaceSystem(root, (repeated) => {
    repeated.dismiss();
    diagnostics.warning(repeated.place, `${repeated.name} is defined twice; the first is kept`);
  });
  const budget = { entries: 200_000 + source.text.length };
  const reading = { budget, references: new References([system, ...earlier.map((one) => one.system)]), diagnostics };
  const attempt = <Result>(node: Node, step: () => Result): Result[] => {
    try {
      return [step()];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      node.dismiss();
      const severity = error instanceof Unsupported ? "warning" : "error";
      diagnostics[severity](
        error.place ?? node.place,
        `${error.message}${error.message.endsWith("?") ? "" : ", so"} ${node.name} is left out`,
      );
      return [];
    }
  };

  const containers = system.family
    .flatMap((one) => one.defined("container"))
    .filter((node) => node.is("SequenceContainer"));
  const kinship = kinshipOf(containers, reading);
  const earlierBlocks = new Set(earlier.flatMap(({ blocks }) => blocks.map(({ name }) => name)));
  const blocks = [
    ...namesOf(containers, (name) => earlierBlocks.has(name) || isSystemBlock(name) || isCommandBlock(name)),
  ].flatMap(([node, name]) =>
    attempt(node, () => {
      const block = blockOf(node.read(), name, kinship, reading);
      // This throws for a varying layout that no block file can hold.
      if (block.items.some(hasRule)) blockLines(block);
      return block;
    }),
  );

  const metaCommands = system.family.flatMap((one) => one.defined("command")).filter((node) => node.is("MetaCommand"));
  const concrete = metaCommands.filter((node) => attempt(node, () => node.flag("abstract") ?? false)[0] === false);
  const earlierCommands = new Set(earlier.flatMap(({ commands }) => commands.map(({ mnemonic }) => mnemonic)));
  const commands = [...namesOf(concrete, (name) => earlierCommands.has(name))].flatMap(([node, name]) =>
    attempt(node, () => commandOf(node.read(), name, reading)),
  );
  reportUnread(
    [root, ...[...reading.references.reached].filter(({ place }) => place.file !== source.file)],
    diagnostics,
  );
  return { file: source.file, system, blocks: withoutRivals(blocks, reading), commands };
}

/** A name that is not the only one of its kind gets that of its space system in front. */
function namesOf(nodes: readonly Node[], isTaken: (name: string) => boolean): Map<Node, string> {
  const counts = new Map<string, number>();
  for (const { name } of nodes) counts.set(legalName(name), (counts.get(legalName(name)) ?? 0) + 1);
  const given = new Set<string>();
  return new Map(
    nodes.map((node) => {
      const own = legalName(node.name);
      const wanted = counts.get(own) === 1 && !isTaken(own) ? own : legalName(`${systemOf(node).name}_${node.name}`);
      const name = freeName(wanted, {
        has: (one) => given.has(one) || isTaken(one) || (one !== own && counts.has(one)),
      });
      given.add(name);
      return [node, name];
    }),
  );
}
