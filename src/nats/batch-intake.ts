import { type Block, type Origin, Sample } from "../blocks/block.js";
import type { BlockManager } from "../blocks/block-manager.js";
import { now } from "../blocks/clock.js";
import { isCommandBlock } from "../blocks/system-blocks.js";
import { ANNOUNCEMENT } from "../commands/uplink.js";
import type { LinkCounters, ReportFault } from "../links/link-counters.js";
import type { Batch } from "./batch-format.js";
import { type Session, unlessMissing } from "./broker.js";
import { type FollowSettings, NATS } from "./nats-settings.js";
import type { Tally } from "./recorded-tail.js";
import { type SharedDefinition, unpackDefinition } from "./shared-definition.js";
import { subjectsOf } from "./subjects.js";

export interface IntakeParts {
  readonly settings: FollowSettings;
  readonly manager: BlockManager;
  readonly counters: LinkCounters;
  readonly report: ReportFault;
  /** Rises when the project's definitions change. */
  revision(): number;
  /** Gives the block that has this definition, making or changing one if need be. */
  adopt(definition: SharedDefinition, station: string): Promise<Block>;
}

const ORIGIN: Origin = { name: NATS, remote: true };
/** Blocks older than this are the past, not the present with a delay. */
const LIVE_WITHIN = 10_000;

/** Turns followed batches into blocks of this station. */
export class BatchIntake {
  private readonly definitions = new Map<string, SharedDefinition>();
  private readonly adopted = new Map<string, { digest: string; revision: number; block: Block }>();
  private readonly commands = new WeakSet<Sample>();
  private lateness = { milliseconds: 0, seenAt: 0 };

  constructor(private readonly parts: IntakeParts) {}

  get blockNames(): string[] {
    return [...this.adopted.keys()];
  }

  /** How old the blocks are that it has just been delivering, if they are not live. */
  get secondsBehind(): number {
    const { milliseconds, seenAt } = this.lateness;
    return performance.now() - seenAt < LIVE_WITHIN ? Math.round(milliseconds / 1000) : 0;
  }

  hasBrought(sample: Sample): boolean {
    return sample.origin === ORIGIN || this.commands.has(sample);
  }

  /** Does all that takes time, and gives the way to deliver the blocks that are not in a tally. */
  async prepare(batch: Batch, station: string, session: Session): Promise<(recorded: Tally) => void> {
    const { settings, manager, counters } = this.parts;
    const kinds: (Block | "unwanted" | "unknown")[] = [];
    for (const [name, digest] of batch.table) {
      const isWanted = settings.blocks?.includes(name.toLowerCase()) ?? true;
      kinds.push(isWanted ? await this.blockFor(name, digest, station, session) : "unwanted");
    }
    await manager.whenUncongested();
    const from = typeof settings.from === "number" ? settings.from : 0;
    return (recorded) => {
      const samples: Sample[] = [];
      const commands = kinds.map((block) => typeof block === "object" && isCommandBlock(block.name));
      for (const { kind, view, offset, length, time } of batch.blocks) {
        const block = kinds[kind];
        if (block === "unknown") counters.missingPackets++;
        if (typeof block !== "object" || time < from || recorded.take(block.name, time)) continue;
        // Another station's command is news of what it has done. It must not be carried out here.
        const sample = new Sample(block, view, offset, length, time, commands[kind] ? ANNOUNCEMENT : ORIGIN);
        if (commands[kind]) this.commands.add(sample);
        samples.push(sample);
      }
      const [oldest] = samples;
      if (!oldest) return;
      const milliseconds = now() - oldest.time;
      if (milliseconds > LIVE_WITHIN) this.lateness = { milliseconds, seenAt: performance.now() };
      recorded.forgetBefore(oldest.time - 60_000);
      counters.blocksIn += samples.length;
      manager.publish(samples);
    };
  }

  private async blockFor(name: string, digest: string, station: string, session: Session): Promise<Block | "unknown"> {
    const { revision, adopt, report } = this.parts;
    const known = this.adopted.get(name);
    if (known?.digest === digest && known.revision === revision()) return known.block;
    const definition = this.definitions.get(digest) ?? (await fetchDefinition(digest, station, session));
    if (definition?.name !== name) {
      report(`undefined ${name}`, () => `the broker has no definition of ${name}, so these blocks are missed`);
      return "unknown";
    }
    this.definitions.set(digest, definition);
    const block = await adopt(definition, station);
    this.adopted.set(name, { digest, revision: revision(), block });
    return block;
  }
}

async function fetchDefinition(
  digest: string,
  station: string,
  { jetStream }: Session,
): Promise<SharedDefinition | undefined> {
  const { definitionStream, definition } = subjectsOf(station);
  const stored = await unlessMissing(
    jetStream.streams.getMessage(definitionStream, { last_by_subj: definition(digest) }),
  );
  return stored ? unpackDefinition(stored.data, digest) : undefined;
}
