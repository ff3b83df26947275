import { type Block, type Origin, Sample } from "../blocks/block.js";
import { bytesOf } from "../blocks/bytes.js";
import type { Catalog } from "../blocks/catalog.js";
import type { PacketRoutes } from "../blocks/packet-routes.js";
import type { FrameSink } from "./framers/framer.js";
import type { LinkCounters, ReportFault } from "./link-counters.js";
import { PacketSorter } from "./packet-sorter.js";
import { blocksWithLength } from "./variable-length.js";

/** What a link's frames become. */
export interface Intake {
  readonly destination?: Block;
  readonly variableLength?: boolean;
  /** Present when the frames are space packets. */
  readonly routes?: PacketRoutes;
}

/** Turns frames into samples. */
export class Receiver implements FrameSink {
  /** The reception time of the bytes being framed. */
  time = 0;
  /** False while another data source is active. */
  accepting = true;
  private samples: Sample[] = [];
  private readonly sorter: PacketSorter | undefined;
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
  }

  frame(view: DataView, offset: number, length: number): void {
    if (!this.accepting) {
      this.counters.discarded++;
      this.wasDiscarding = true;
      return;
    }
    if (this.wasDiscarding) this.sorter?.forgetSequences();
    this.wasDiscarding = false;

    const { destination, variableLength } = this.intake;
    const block = this.sorter ? this.sorter.sort({ view, offset, length }) : destination;
    if (!block) return;
    if (block === destination && variableLength) {
      for (const bytes of blocksWithLength(block.definition, bytesOf({ view, offset, length }))) {
        this.samples.push(Sample.of(block, bytes, this.time, this.origin));
      }
    } else {
      this.samples.push(new Sample(block, view, offset, length, this.time, this.origin));
    }
  }

  drop(length: number, reason: string): void {
    this.counters.droppedBytes += length;
    this.report(reason, () => `dropped ${length} ${length === 1 ? "byte" : "bytes"}: ${reason}`);
  }

  /** The samples since the last call. */
  take(): Sample[] {
    const samples = this.samples;
    this.samples = [];
    this.counters.blocksIn += samples.length;
    return samples;
  }
}
