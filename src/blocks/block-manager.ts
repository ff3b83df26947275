import { EventEmitter } from "node:events";
import { causeOf } from "../files/system-errors.js";
import { type Block, type Origin, Sample } from "./block.js";
import { now } from "./clock.js";
import { type Consumer, ConsumerQueue, type ConsumerStatus } from "./consumer-queue.js";
import { DataSources } from "./data-sources.js";
import { DecoderChain } from "./decoder-chain.js";

export interface Subscription {
  /** Asks the consumer again which blocks it wants. */
  refresh(): void;
  cancel(): void;
}

export interface BufferStatus {
  readonly totalBytes: number;
  readonly usedBytes: number;
  readonly lost: number;
}

/** A consumer that finishes nothing for this long no longer holds the sources back. */
const STALLED_AFTER = 3000;

/** Hands every arriving block to its consumers, in one order for all of them. */
export class BlockManager extends EventEmitter<{ fault: [text: string] }> {
  readonly sources = new DataSources();
  readonly decoders = new DecoderChain(
    (sample) => this.arrive(sample),
    (decoder, error) => this.emit("fault", `${decoder.name} failed and is disabled: ${causeOf(error)}`),
  );
  private queues: readonly ConsumerQueue[] = [];
  private readonly pending: (readonly Sample[])[] = [];
  private readonly waiters = new Set<() => void>();
  private readonly lastBatchOf: number[] = [];
  private kinds: Block[] = [];
  private batchNumber = 0;
  private batchStart = 0;
  private lostByFormerConsumers = 0;

  constructor(
    private readonly bufferBytes: number,
    private readonly stalledAfter: number = STALLED_AFTER,
  ) {
    super();
  }

  subscribe(consumer: Consumer): Subscription {
    const queue = new ConsumerQueue(consumer, {
      progressed: () => this.wakeWaiters(),
      failed: (error) => this.emit("fault", `${consumer.name} failed: ${causeOf(error)}`),
    });
    this.queues = [...this.queues, queue];
    return {
      refresh: () => queue.forgetInterests(),
      cancel: () => {
        if (!this.queues.includes(queue)) return;
        queue.discard();
        this.lostByFormerConsumers += queue.lost;
        this.queues = this.queues.filter((other) => other !== queue);
        this.wakeWaiters();
      },
    };
  }

  /** Delivers at once. What a consumer publishes meanwhile follows when every consumer has this batch. */
  publish(batch: readonly Sample[]): void {
    if (batch.length === 0 || this.pending.push(batch) > 1) return;
    try {
      for (const next of this.pending) this.dispatch(next);
    } finally {
      this.pending.length = 0;
    }
  }

  publishOne(block: Block, bytes: Uint8Array, origin: Origin, time: number = now()): void {
    this.publish([Sample.of(block, bytes, time, origin)]);
  }

  /**
   * Whether a source that can wait should, lest a consumer lose blocks. `bytes` asks for a shorter
   * backlog. A source that is a consumer too names itself as `except`, or it would wait for itself.
   */
  isCongested(bytes: number = this.share / 2, except?: Consumer): boolean {
    const stalledBefore = performance.now() - this.stalledAfter;
    const limit = Math.min(bytes, this.share / 2);
    return this.queues.some(
      ({ consumer, bufferedBytes, busySince = 0 }) =>
        consumer.holdsSources &&
        consumer !== except &&
        bufferedBytes > Math.min(limit, consumer.longestBacklog ?? limit) &&
        busySince > stalledBefore,
    );
  }

  whenUncongested(bytes?: number, except?: Consumer): Promise<void> {
    return this.until(() => !this.isCongested(bytes, except));
  }

  /** Resolves when the consumers that hold sources have finished all their work, or have stalled. */
  whenIdle(): Promise<void> {
    return this.until(() => {
      const stalledBefore = performance.now() - this.stalledAfter;
      return this.queues.every(
        ({ consumer, busySince }) => !consumer.holdsSources || busySince === undefined || busySince < stalledBefore,
      );
    });
  }

  /** For a source that can wait for ever: unlike `isCongested`, this also waits for a consumer that has stalled. */
  whenCaughtUp(bytes: number, abandoned: AbortSignal): Promise<void> {
    const limit = Math.min(bytes, this.share / 4);
    return this.until(
      () =>
        abandoned.aborted ||
        this.queues.every(({ consumer, bufferedBytes }) => !consumer.holdsSources || bufferedBytes <= limit),
    );
  }

  /** Waits until the consumers of this name have finished with all that has been published so far. False if abandoned. */
  async whenConsumed(name: string, abandoned: AbortSignal): Promise<boolean> {
    const marks = this.queues
      .filter(({ consumer }) => consumer.name === name)
      .map((one) => [one, one.accepted] as const);
    const isDone = (): boolean =>
      marks.every(([queue, mark]) => queue.finished >= mark || !this.queues.includes(queue));
    await this.until(() => abandoned.aborted || isDone());
    return isDone();
  }

  get consumers(): ConsumerStatus[] {
    return this.queues.map((queue) => queue.status);
  }

  get buffer(): BufferStatus {
    return {
      totalBytes: this.bufferBytes,
      usedBytes: this.queues.reduce((sum, queue) => sum + queue.bufferedBytes, 0),
      lost: this.queues.reduce((sum, queue) => sum + queue.lost, this.lostByFormerConsumers),
    };
  }

  /** Each consumer gets an equal part of the buffer, so that none can starve another. */
  private get share(): number {
    return this.bufferBytes / Math.max(1, this.queues.length);
  }

  private dispatch(batch: readonly Sample[]): void {
    this.batchNumber++;
    this.batchStart = performance.now();
    this.kinds = [];
    const expanded = this.decoders.run(batch);
    for (const queue of this.queues) queue.offer(expanded, this.kinds, this.share);
  }

  private arrive(sample: Sample): void {
    const { block } = sample;
    sample.stamp = ++block.count;
    block.latest = sample;
    block.cadence.arrived(this.batchStart);
    if (this.lastBatchOf[block.handle] !== this.batchNumber) {
      this.lastBatchOf[block.handle] = this.batchNumber;
      this.kinds.push(block);
    }
  }

  private until(condition: () => boolean): Promise<void> {
    if (condition()) return Promise.resolve();
    return new Promise((resolve) => {
      const check = (): void => {
        if (!condition()) return;
        clearInterval(stallWatch);
        this.waiters.delete(check);
        resolve();
      };
      const stallWatch = setInterval(check, 100);
      this.waiters.add(check);
    });
  }

  private wakeWaiters(): void {
    for (const check of this.waiters) check();
  }
}
