import { setTimeout as sleep } from "node:timers/promises";
import type { ConsumerConfig, JsMsg } from "@nats-io/jetstream";
import type { LinkCounters, ReportFault } from "../links/link-counters.js";
import { decodeBatch, type Head, headOf } from "./batch-format.js";
import type { BatchIntake } from "./batch-intake.js";
import type { Bookmark, Position } from "./bookmark.js";
import { type Session, unlessMissing } from "./broker.js";
import type { FollowSettings } from "./nats-settings.js";
import { subjectsOf } from "./subjects.js";

export interface FollowerParts {
  readonly settings: FollowSettings;
  readonly bookmark: Bookmark;
  readonly intake: BatchIntake;
  readonly counters: LinkCounters;
  readonly report: ReportFault;
  /** Whether blocks must stay on the broker for now. */
  isHeld(): boolean;
}

type Start = Pick<ConsumerConfig, "deliver_policy" | "opt_start_seq" | "opt_start_time">;

const KEPT_RUNS = 32;
const MESSAGES_AHEAD = 32;
const LOOK_EVERY = 200;
/** The broker finds a time by its own clock, which may be behind the publisher's. */
const CLOCK_MARGIN = 60_000;

/** Reads one station's stream in order. The publisher's numbers, not the broker's, tell repeats and gaps. */
export class Follower {
  private unfinished: { readonly head: Head; readonly parts: Uint8Array[] } | undefined;

  constructor(
    readonly station: string,
    private readonly parts: FollowerParts,
  ) {}

  /** Returns when it must pause, and throws when something fails. Either way it can be called again. */
  async follow(session: Session, isWorking: () => void): Promise<void> {
    const { jetStream, ended } = session;
    const { blockStream } = subjectsOf(this.station);
    if (this.parts.isHeld()) return sleep(LOOK_EVERY);
    const start = await this.startOf(session);
    const info = await jetStream.consumers.add(blockStream, {
      ...start,
      ack_policy: "none",
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: 30e9,
    });
    const messages = await jetStream
      .jetstream()
      .consumers.getConsumerFromInfo(info)
      .consume({ max_messages: MESSAGES_AHEAD, expires: 4000, abort_on_missing_resource: true });
    const stop = (): void => messages.stop();
    ended.addEventListener("abort", stop);
    isWorking();
    try {
      let delivered = 0;
      this.unfinished = undefined;
      if (ended.aborted) return;
      for await (const message of messages) {
        // A message that was lost on its way here is still on the broker.
        if (message.info.deliverySequence !== ++delivered || !(await this.take(message, session))) break;
      }
    } finally {
      ended.removeEventListener("abort", stop);
      stop();
      if (!ended.aborted) await jetStream.consumers.delete(blockStream, info.name).catch(() => {});
    }
  }

  private async startOf({ jetStream: { streams } }: Session): Promise<Start> {
    const { bookmark, settings } = this.parts;
    const { blockStream } = subjectsOf(this.station);
    const messageAt = async (seq: number) => {
      const message = seq > 0 ? await unlessMissing(streams.getMessage(blockStream, { seq })) : null;
      const head = message && headOf(message.data);
      return head && { head, sequence: seq, storedAt: message.time.getTime() };
    };
    await bookmark.open();
    const info = await unlessMissing(streams.info(blockStream));
    if (!bookmark.position) {
      const newest = settings.from === "Now" && (await messageAt(info?.state.last_seq ?? 0));
      bookmark.begin(newest ? after({ runs: [] }, newest.head, newest.sequence, newest.storedAt) : { runs: [] });
    }
    if (!info) throw new Error("it has published nothing to this broker yet");
    const { last } = bookmark.position ?? {};
    const since = (time: number): Start => ({
      deliver_policy: "by_start_time",
      opt_start_time: new Date(Math.max(0, time - CLOCK_MARGIN)).toISOString(),
    });
    if (!last) return typeof settings.from === "number" ? since(settings.from) : { deliver_policy: "all" };
    // A broker that has lost messages gives their places to others.
    const { head } = (await messageAt(last.sequence)) ?? {};
    const isInPlace = head?.run === last.run && head.first === last.first;
    return isInPlace ? { deliver_policy: "by_start_sequence", opt_start_seq: last.sequence + 1 } : since(last.storedAt);
  }

  /** False if it must wait for another time. */
  private async take(message: JsMsg, session: Session): Promise<boolean> {
    const { bookmark, intake, counters } = this.parts;
    const { position = { runs: [] } } = bookmark;
    const head = headOf(message.data);
    counters.bytesIn += message.data.length;
    if (!head) return this.dropForeign([message.data]);
    const expected = new Map(position.runs).get(head.run);
    const messages = head.first >= (expected ?? 0) ? this.collect(head, message.data) : undefined;
    if (!messages) return true;
    const batch = decodeBatch(messages, head.count);
    if (!batch) return this.dropForeign(messages);
    const deliver = await intake.prepare(batch, this.station, session);
    if (session.ended.aborted || this.parts.isHeld()) return false;
    if (position.last) {
      const isAdjacent = message.seq - head.parts <= position.last.sequence;
      this.checkGap(head.first - (expected ?? 0), expected !== undefined || isAdjacent);
    }
    // Nothing may come between these two, or a bookmark would not match the recording.
    deliver(bookmark.recorded);
    bookmark.position = after(position, head, message.seq, message.time.getTime());
    return true;
  }

  /** Gives all the messages of a batch once it is whole. */
  private collect(head: Head, data: Uint8Array): Uint8Array[] | undefined {
    if (head.part === 0) this.unfinished = { head, parts: [] };
    const { unfinished } = this;
    if (unfinished?.head.run !== head.run || unfinished.head.first !== head.first) return undefined;
    if (unfinished.parts.length === head.part) unfinished.parts.push(data);
    return unfinished.parts.length === head.parts ? unfinished.parts : undefined;
  }

  private checkGap(missing: number, isExact: boolean): void {
    if (missing === 0 && isExact) return;
    const { counters, report } = this.parts;
    counters.sequenceGaps++;
    counters.missingPackets += missing;
    const amount = isExact ? String(missing) : "some";
    report(`gap ${this.station}`, () => `${amount} blocks of ${this.station} are not on the broker, and are missed`);
  }

  private dropForeign(messages: readonly Uint8Array[]): true {
    for (const { length } of messages) this.parts.counters.droppedBytes += length;
    this.parts.report(
      `foreign ${this.station}`,
      () => `a message in the stream of ${this.station} is no batch of blocks`,
    );
    return true;
  }
}

function after({ runs }: Position, { run, first, count }: Head, sequence: number, storedAt: number): Position {
  const others = runs.filter(([known]) => known !== run).slice(1 - KEPT_RUNS);
  return { last: { sequence, storedAt, run, first }, runs: [...others, [run, first + count]] };
}
