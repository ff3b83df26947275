import type { Block, Sample } from "../blocks/block.js";
import { writeItem } from "../blocks/block-content.js";
import type { Decoder, Emit } from "../blocks/decoder-chain.js";
import { elementReader, readElements } from "../blocks/item-reader.js";
import type { ItemReference } from "../blocks/item-reference.js";
import { type ElementWriter, elementWriter } from "../blocks/item-writer.js";
import { InputError } from "../files/diagnostics.js";

/** The values from `low` up to, but without, `high`. */
export interface Axis {
  readonly source: ItemReference;
  readonly low: number;
  readonly high: number;
}

export interface HistogramSettings {
  readonly name: string;
  readonly x: Axis;
  readonly y?: Axis;
  readonly destination: ItemReference;
  /** Says how many of the source's elements are events. */
  readonly eventCount?: ItemReference;
}

/** Counts events into bins, and sends the bins as a block for each block of events. */
export class Histogram implements Decoder {
  readonly name: string;
  readonly doc: string;
  readonly inputs: readonly Block[];
  readonly outputs: readonly Block[];
  /** Whether all bins are halved when one is full. Otherwise a full bin stops counting. */
  autoscale = false;
  private limit: number;
  private divisor = 1;
  private readonly largestCount: number;
  /** The events that each bin has counted. The destination shows them divided by the divisor. */
  private readonly bins: Float64Array;
  /** The destination block as it stands, so that an arrival costs its events and not every bin. */
  private readonly image: Uint8Array;
  private readonly write: ElementWriter;
  private readonly layouts: Map<Block, Block["definition"]>;

  constructor(private readonly settings: HistogramSettings) {
    const { name, x, y, destination } = settings;
    const size = widthOf(x) * (y ? widthOf(y) : 1);
    if (size > destination.amount)
      throw new InputError(
        `histogram ${name} has ${size} bins, but ${destination.name} has only ${destination.amount} elements`,
      );
    if ([x, y].some((axis) => axis?.source.block === destination.block))
      throw new InputError(`histogram ${name} would count its own output`);
    const { bits, type } = destination.item;
    this.layouts = new Map(
      [x.source, y?.source, destination, settings.eventCount].flatMap((used) =>
        used ? [[used.block, used.block.definition]] : [],
      ),
    );
    this.name = name;
    this.doc = `A histogram of ${x.source.name}${y ? ` by ${y.source.name}` : ""} in ${destination.name}`;
    this.inputs = [x.source.block];
    this.outputs = [destination.block];
    this.largestCount =
      2 ** (type === "float" ? (bits === 32 ? 24 : 53) : Math.min(53, bits - Number(type === "signed"))) - 1;
    this.limit = this.largestCount;
    this.bins = new Float64Array(size);
    this.image = new Uint8Array(destination.block.definition.size);
    this.write = elementWriter(destination.item);
  }

  /** The most that a bin counts. It is never more than the destination can hold. */
  get range(): number {
    return this.limit;
  }

  set range(range: number) {
    this.limit = range >= 1 ? Math.min(Math.floor(range), this.largestCount) : this.largestCount;
  }

  clear(): void {
    this.bins.fill(0);
    this.image.fill(0);
    this.divisor = 1;
  }

  decode(sample: Sample, emit: Emit): void {
    const { x, y, destination } = this.settings;
    this.requireSameLayouts();
    const columns = valuesOf(x.source, sample);
    const rows = y && valuesOf(y.source, sample);
    const events = Math.min(columns.length, rows?.length ?? Infinity, this.eventsIn(sample));
    const width = widthOf(x);
    for (let event = 0; event < events; event++) {
      const column = binOf(x, columns[event]);
      const row = y ? binOf(y, rows?.[event]) : 0;
      if (column >= 0 && row >= 0) this.count(column + width * row);
    }
    this.report("Divisor", this.divisor);
    this.report("Range", this.limit);
    emit(destination.block, this.image.slice());
  }

  private requireSameLayouts(): void {
    for (const [block, definition] of this.layouts) {
      if (block.definition === definition) continue;
      if (!block.definition.hasSameLayout(definition))
        throw new Error(`${block.name} has changed; load its script again`);
      this.layouts.set(block, block.definition);
    }
  }

  private eventsIn(sample: Sample): number {
    const { eventCount } = this.settings;
    if (!eventCount) return Infinity;
    const holder = eventCount.block === sample.block ? sample : eventCount.block.latest;
    return Number((holder && elementReader(eventCount.item, eventCount.first)(holder)) ?? 0);
  }

  private count(bin: number): void {
    const events = (this.bins[bin] ?? 0) + 1;
    while (Math.floor(events / this.divisor) > this.limit) {
      if (!this.autoscale) return;
      this.divisor *= 2;
      for (const [index, count] of this.bins.entries()) if (count > 0) this.store(index, count);
    }
    this.store(bin, events);
  }

  private store(bin: number, count: number): void {
    const { first, step } = this.settings.destination;
    this.bins[bin] = count;
    this.write(this.image, first + bin * step, Math.floor(count / this.divisor));
  }

  /** A value too large for its item reads as the largest one, rather than as its low bits. */
  private report(name: string, value: number): void {
    const item = this.settings.destination.block.definition.item(name);
    if (item && !item.isArray) writeItem(item, this.image, Math.min(value, 2 ** Math.min(item.bits, 53) - 1));
  }
}

function widthOf({ low, high }: Axis): number {
  if (!(Number.isInteger(low) && Number.isInteger(high) && low < high))
    throw new InputError(`a histogram cannot cover the values from ${low} up to ${high}`);
  return high - low;
}

/** Negative for a value outside the axis. */
function binOf({ low, high }: Axis, value: number | bigint | undefined): number {
  const number = Number(value);
  return number >= low && number < high ? Math.floor(number) - low : -1;
}

function valuesOf(source: ItemReference, sample: Sample): (number | bigint)[] {
  const holder = source.block === sample.block ? sample : source.block.latest;
  return holder ? readElements(source.item, holder, source) : [];
}
