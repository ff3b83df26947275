import { groupBy } from "../files/group-by.js";
import type { Span } from "./bytes.js";
import { Cadence } from "./cadence.js";
import type { BlockDefinition } from "./definition.js";

/** Where a sample came from. */
export interface Origin {
  /** A link, the recorder, a script or a part of the station. */
  readonly name: string;
  /** It was played back, or was derived from a sample that was. */
  readonly replayed?: boolean;
  /** A decoder made it from another sample. */
  readonly derived?: boolean;
  /** It came in on a link. */
  readonly remote?: boolean;
}

/** One kind of block in a station. It outlives a reload of its definition. */
export class Block {
  readonly name: string;
  latest: Sample | undefined;
  /** The number of arrivals so far. */
  count = 0;
  /** Whether lists of blocks to pick from offer it. */
  selectable = true;
  readonly cadence = new Cadence();

  constructor(
    /** A small number that stays the same while the station runs. */
    readonly handle: number,
    public definition: BlockDefinition,
  ) {
    this.name = definition.name;
  }
}

/** One arrival of a block. Its bytes must not change, and may be fewer or more than the definition's. */
export class Sample implements Span {
  /** Counts this block's arrivals from 1. The block manager sets it. */
  stamp = 0;

  constructor(
    readonly block: Block,
    readonly view: DataView,
    readonly offset: number,
    readonly length: number,
    /** The reception time, in milliseconds since 1970 with a fraction. */
    readonly time: number,
    readonly origin: Origin,
  ) {}

  static of(block: Block, bytes: Uint8Array, time: number, origin: Origin): Sample {
    return new Sample(block, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length, time, origin);
  }
}

export function groupedByBlock(samples: readonly Sample[]): Map<Block, readonly Sample[]> {
  const first = samples[0]?.block;
  if (first && samples.every(({ block }) => block === first)) return new Map([[first, samples]]);
  return groupBy(samples, ({ block }) => block);
}
