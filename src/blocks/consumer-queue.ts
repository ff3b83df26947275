import { type Block, Sample } from "./block.js";
import { copySpan } from "./bytes.js";

/** Anything that works on arriving blocks. */
export interface Consumer {
  readonly name: string;
  /** Asked once for each block, until `Subscription.refresh`. Without it the consumer gets every block. */
  wants?(block: Block): boolean;
  /** Sees the wanted samples as they are published, and gives those that it still needs to get. */
  sift?(samples: readonly Sample[]): readonly Sample[];
  /** Gets samples in arrival order. After returning a promise it gets no more until that settles. */
  consume(samples: readonly Sample[]): void | Promise<void>;
  /** Whether sources that can wait are paused while this consumer is behind. Otherwise it loses blocks. */
  readonly holdsSources?: boolean;
  /** How many bytes it may be behind before that, if fewer than its share of the buffer allows. */
  readonly longestBacklog?: number;
}

export interface ConsumerStatus {
  readonly name: string;
  /** Samples processed. */
  readonly count: number;
  readonly totalMilliseconds: number;
  /** A sliding average of the time that one sample takes. */
  readonly recentMilliseconds: number;
  readonly bufferedBytes: number;
  readonly lost: number;
  /** False while the consumer still works on what it was last given. */
  readonly acknowledged: boolean;
}

/** What a waiting sample costs in memory beyond its bytes. */
const SAMPLE_OVERHEAD = 96;
/** How much a consumer that has fallen behind is given at once. */
const CATCH_UP_BYTES = 256 * 1024;

interface Waiting {
  readonly samples: readonly Sample[];
  readonly bytes: number;
}

export interface QueueEvents {
  progressed(): void;
  failed(error: unknown): void;
}

/** One consumer's bounded queue and counters. */
export class ConsumerQueue {
  bufferedBytes = 0;
  lost = 0;
  /** How many samples it has been given or has waiting, and how many of them it has finished with. */
  accepted = 0;
  finished = 0;
  /** When the consumer took the work that it has not yet finished, on the monotonic clock. */
  busySince: number | undefined;
  private wanted: (boolean | undefined)[] = [];
  private waiting: Waiting[] = [];
  private next = 0;
  private count = 0;
  private totalMilliseconds = 0;
  private recentMilliseconds = 0;

  constructor(
    readonly consumer: Consumer,
    private readonly events: QueueEvents,
  ) {}

  get status(): ConsumerStatus {
    const { count, totalMilliseconds, recentMilliseconds, bufferedBytes, lost } = this;
    const acknowledged = this.busySince === undefined;
    return {
      name: this.consumer.name,
      count,
      totalMilliseconds,
      recentMilliseconds,
      bufferedBytes,
      lost,
      acknowledged,
    };
  }

  forgetInterests(): void {
    this.wanted = [];
  }

  /** `kinds` lists the blocks in the batch, which spares most consumers a look at each sample. */
  offer(batch: readonly Sample[], kinds: readonly Block[], limit: number): void {
    const wantedKinds = kinds.reduce((sum, block) => sum + Number(this.wants(block)), 0);
    if (wantedKinds === 0) return;
    const wanted = wantedKinds === kinds.length ? batch : batch.filter((sample) => this.wanted[sample.block.handle]);
    const samples = this.consumer.sift?.(wanted) ?? wanted;
    if (samples.length === 0) return;
    if (this.busySince === undefined) this.deliver(samples);
    else this.enqueue(samples, limit);
  }

  /** Drops what is waiting, as lost. */
  discard(): void {
    for (const { samples } of this.waiting.slice(this.next)) this.lost += samples.length;
    this.waiting = [];
    this.next = 0;
    this.bufferedBytes = 0;
  }

  private wants(block: Block): boolean {
    this.wanted[block.handle] ??= this.consumer.wants?.(block) ?? true;
    return this.wanted[block.handle] === true;
  }

  private enqueue(samples: readonly Sample[], limit: number): void {
    const payload = samples.reduce((sum, sample) => sum + sample.length, 0);
    const bytes = payload + samples.length * SAMPLE_OVERHEAD;
    // Sources are paused only past half the limit, so until then a batch of any size is taken.
    if (this.bufferedBytes > limit / 2 && this.bufferedBytes + bytes > limit) {
      this.lost += samples.length;
      return;
    }
    // A few samples must not keep a large buffer alive, or the limit would mean nothing.
    const pinned = samples[0]?.view.buffer.byteLength ?? 0;
    this.waiting.push({ samples: pinned > 2 * bytes ? detached(samples, payload) : samples, bytes });
    this.bufferedBytes += bytes;
    this.accepted += samples.length;
  }

  private deliver(samples: readonly Sample[]): void {
    const start = performance.now();
    this.accepted += samples.length;
    try {
      const working = this.consumer.consume(samples);
      if (working) {
        this.busySince = start;
        working.catch((error: unknown) => this.fail(samples, error)).then(() => this.resume(samples, start));
        return;
      }
    } catch (error) {
      this.fail(samples, error);
    }
    this.account(samples, start);
  }

  private fail(samples: readonly Sample[], error: unknown): void {
    this.lost += samples.length;
    this.count -= samples.length;
    this.events.failed(error);
  }

  private resume(finished: readonly Sample[], start: number): void {
    this.account(finished, start);
    const samples = this.takeWaiting();
    if (samples.length === 0) {
      this.busySince = undefined;
    } else {
      // Staying busy keeps blocks that the consumer publishes meanwhile behind those that wait.
      const resumedAt = performance.now();
      this.busySince = resumedAt;
      new Promise<void>((resolve) => resolve(this.consumer.consume(samples)))
        .catch((error: unknown) => this.fail(samples, error))
        .then(() => this.resume(samples, resumedAt));
    }
    this.events.progressed();
  }

  private takeWaiting(): Sample[] {
    const samples: Sample[] = [];
    let bytes = 0;
    for (let entry = this.waiting[this.next]; entry && bytes < CATCH_UP_BYTES; entry = this.waiting[++this.next]) {
      for (const sample of entry.samples) samples.push(sample);
      bytes += entry.bytes;
    }
    this.bufferedBytes -= bytes;
    if (this.next * 2 >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.next);
      this.next = 0;
    }
    return samples;
  }

  private account(samples: readonly Sample[], start: number): void {
    const spent = performance.now() - start;
    this.count += samples.length;
    this.finished += samples.length;
    this.totalMilliseconds += spent;
    this.recentMilliseconds += (spent / samples.length - this.recentMilliseconds) / 8;
  }
}

function detached(samples: readonly Sample[], payload: number): Sample[] {
  const view = new DataView(new ArrayBuffer(payload));
  let offset = 0;
  return samples.map((sample) => {
    const copy = new Sample(sample.block, view, offset, sample.length, sample.time, sample.origin);
    copy.stamp = sample.stamp;
    copySpan(sample, view, offset);
    offset += sample.length;
    return copy;
  });
}
