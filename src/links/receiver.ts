import { type Block, type Origin, Sample } from "../blocks/block.js";
import { bytesOf } from "../blocks/bytes.js";
import type { Catalog } from "../blocks/catalog.js";
import { PacketRoutes } from "../blocks/packet-routes.js";
import type { FrameSink } from "./framers/framer.js";
import { SegmentJoiner } from "./framers/segment-joiner.js";
import type { LinkCounters, ReportFault } from "./link-counters.js";
import { PacketSorter } from "./packet-sorter.js";
import { blocksWithLength } from "./variable-length.js";

/** What a link's frames become. */
export interface Intake {
  readonly destination?: Block;
  readonly variableLength?: boolean;
  /** Present when the frames are space packets. */
  readonly routes?: PacketRoutes;
  /** Present when segmented packets are to be joined. */
  readonly segments?: { readonly repeatedBytes: number; readonly checksumBytes: number };
}

/** Turns frames into samples. */
export class Receiver implements FrameSink {
  /** The reception time of the bytes being framed. */
  time = 0;
  /** False while another data source is active. */
  accepting = true;
  private samples: Sample[] = [];
  private readonly sorter: PacketSorter | undefined;
  /** Follows the sequence counts of segments, which joined packets no longer show. */
  private readonly segmentWatch: PacketSorter | undefined;
  private wasDiscarding = false;

  constructor(
    private readonly intake: Intake,
    catalog: Catalog,
    private readonly origin: Origin,
    private readonly counters: LinkCounters,
    private readonly report: ReportFault,
  ) {
    const fallback = { block: intake.destination ?? catalog.system("UnroutedPacket"), expected: !!intake.destination };
    this.sorter = intake.routes && new PacketSorter(intake.routes, fallback, counters, report);
    const anyPacket = { block: catalog.system("UnroutedPacket"), expected: true };
    this.segmentWatch = intake.segments && new PacketSorter(new PacketRoutes(), anyPacket, counters, report);
  }

  /** The sink for one connection, which keeps its unfinished packets to itself. */
  open(): FrameSink & { end?(): void } {
    const { segments } = this.intake;
    if (!segments) return this;
    const joiner = new SegmentJoiner(this, segments.repeatedBytes, segments.checksumBytes);
    return {
      frame: (view, offset, length) => {
        if (this.segmentWatch?.sort({ view, offset, length })) joiner.frame(view, offset, length);
      },
      drop: (length, reason) => this.drop(length, reason),
      end: () => joiner.end(),
    };
  }

  frame(view: DataView, offset: number, length: number): void {
    if (!this.accepting) {
      this.counters.discarded++;
      this.wasDiscarding = true;
      return;
    }
    if (this.wasDiscarding || this.segmentWatch) this.sorter?.forgetSequences();
    this.wasDiscarding = false;

    const { destination, variableLength } = this.intake;
    const block = this.sorter ? this.sorter.sort({ view, offset, length }) : destination;
    if (!block || length === 0) return;
    if (block === destination && variableLength) {
      for (const bytes of blocksWithLength(block.definition, bytesOf({ view, offset, length }))) {
        this.samples.push(Sample.of(block, bytes, this.time, this.origin));
      }
    } else {
      if (!this.sorter && length > block.definition.size) this.reportOverlong(block, length);
      this.samples.push(new Sample(block, view, offset, length, this.time, this.origin));
    }
  }

  drop(length: number, reason: string): void {
    this.counters.droppedBytes += length;
    this.report(reason, () =>
      length === 0 ? reason : `dropped ${length} ${length === 1 ? "byte" : "bytes"}: ${reason}`,
    );
  }

  /** The samples since the last call. */
  take(): Sample[] {
    const samples = this.samples;
    this.samples = [];
    this.counters.blocksIn += samples.length;
    return samples;
  }

  private reportOverlong({ name, definition }: Block, length: number): void {
    this.counters.wrongLengths++;
    this.report("overlong", () => `a frame has ${length} bytes, but block ${name} has ${definition.size}`);
  }
}
