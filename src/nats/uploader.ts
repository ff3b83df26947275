import { once } from "node:events";
import type { StreamConfig, StreamInfo } from "@nats-io/jetstream";
import type { LinkCounters } from "../links/link-counters.js";
import { headOf } from "./batch-format.js";
import { type Session, unlessMissing } from "./broker.js";
import type { PublishSettings } from "./nats-settings.js";
import type { Spool } from "./spool.js";
import { subjectsOf } from "./subjects.js";

export interface UploaderParts {
  readonly name: string;
  readonly settings: PublishSettings;
  readonly spool: Spool;
  readonly counters: LinkCounters;
}

/** How much is sent before the broker's answers are awaited. */
const WINDOW_BYTES = 2 * 2 ** 20;
const USUAL_KEEP = 2 * 2 ** 30;
const NANOSECONDS_A_DAY = 86_400e9;
const PATIENCE = { timeout: 30_000 };

/**
 * Moves the spool to the broker until the session ends or something fails. It starts after the last message
 * that the broker has, and each message names the place that it expects, so none is stored twice or out of order.
 */
export async function upload(session: Session, parts: UploaderParts, isWorking: () => void): Promise<void> {
  const { name, spool, counters } = parts;
  const subjects = subjectsOf(name);
  const { streams } = session.jetStream;
  const client = session.jetStream.jetstream();
  let lastSequence = (await ensureStreams(session, parts)).state.last_seq;
  const last =
    lastSequence > 0 && (await unlessMissing(streams.getMessage(subjects.blockStream, { seq: lastSequence })));
  spool.resumeAfter(lastSequence === 0 ? null : last ? headOf(last.data) : undefined);
  const defined = new Set<string>();
  while (!session.ended.aborted) {
    const messages = await spool.next(WINDOW_BYTES);
    for (const [digest, packed] of spool.definitions) {
      if (!defined.has(digest)) await client.publish(subjects.definition(digest), packed, PATIENCE);
      defined.add(digest);
    }
    await Promise.all(
      messages.map((message) =>
        client.publish(subjects.blocks, message, { ...PATIENCE, expect: { lastSequence: lastSequence++ } }),
      ),
    );
    isWorking();
    spool.confirm(messages.length);
    for (const message of messages) {
      const head = headOf(message);
      counters.bytesOut += message.length;
      if (head?.part === 0) counters.blocksOut += head.count;
    }
    if (spool.waitingBytes === 0) await once(spool, "added", { signal: session.ended });
  }
}

/** Gives the stream of blocks. Definitions have one of their own, so that they outlast the blocks that need them. */
async function ensureStreams({ jetStream }: Session, { name, settings }: UploaderParts): Promise<StreamInfo> {
  const { streams } = jetStream;
  const { keepBytes, keepDays, replicas } = settings;
  const subjects = subjectsOf(name);
  const ensure = async (
    stream: string,
    usual: Partial<StreamConfig>,
    stated: Partial<StreamConfig>,
  ): Promise<StreamInfo> => {
    const info = await unlessMissing(streams.info(stream));
    if (!info) return streams.add({ name: stream, ...usual, ...stated });
    const differs = Object.entries(stated).some(([key, value]) => info.config[key as keyof StreamConfig] !== value);
    return differs ? streams.update(stream, stated) : info;
  };
  const copies = replicas === undefined ? {} : { num_replicas: replicas };
  await ensure(subjects.definitionStream, { subjects: [subjects.definition("*")], max_msgs_per_subject: 1 }, copies);
  return ensure(
    subjects.blockStream,
    { subjects: [subjects.blocks], max_bytes: USUAL_KEEP },
    {
      ...copies,
      ...(keepBytes !== undefined && { max_bytes: keepBytes }),
      ...(keepDays !== undefined && { max_age: Math.round(keepDays * NANOSECONDS_A_DAY) }),
    },
  );
}
