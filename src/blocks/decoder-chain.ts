import { causeOf } from "../files/system-errors.js";
import { type Block, type Origin, Sample } from "./block.js";

export type Emit = (block: Block, bytes: Uint8Array) => void;

/** Turns a block into others, inside the engine. */
export interface Decoder {
  readonly name: string;
  readonly doc?: string;
  readonly inputs: readonly Block[];
  readonly outputs: readonly Block[];
  decode(sample: Sample, emit: Emit): void;
}

export interface InstalledDecoder {
  readonly id: number;
  readonly decoder: Decoder;
  enabled: boolean;
  /** Why it was disabled. */
  fault?: string;
  /** How often it has run. */
  count: number;
  remove(): void;
}

/** Decoders that feed each other this deep are taken to be a loop. */
const DEEPEST_DECODING = 64;

const DERIVED: Origin = { name: "Decoder", derived: true };
const DERIVED_FROM_REPLAY: Origin = { ...DERIVED, replayed: true };

function derivedOrigin(causeWasReplayed: boolean | undefined): Origin {
  return causeWasReplayed ? DERIVED_FROM_REPLAY : DERIVED;
}

/** Runs decoders depth first, so that their output never depends on how blocks were batched. */
export class DecoderChain {
  readonly installed = new Set<InstalledDecoder>();
  private nextId = 1;
  private readonly byInput: (InstalledDecoder[] | undefined)[] = [];

  constructor(
    private readonly arrive: (sample: Sample) => void,
    private readonly failed: (decoder: Decoder, error: unknown) => void,
  ) {}

  add(decoder: Decoder): InstalledDecoder {
    const entry: InstalledDecoder = {
      id: this.nextId++,
      decoder,
      enabled: true,
      count: 0,
      remove: () => {
        this.installed.delete(entry);
        for (const { handle } of decoder.inputs)
          this.byInput[handle] = this.byInput[handle]?.filter((other) => other !== entry);
      },
    };
    this.installed.add(entry);
    for (const { handle } of decoder.inputs) this.byInput[handle] = [...(this.byInput[handle] ?? []), entry];
    return entry;
  }

  /** The batch with each sample followed by all that is derived from it. */
  run(batch: readonly Sample[]): readonly Sample[] {
    if (this.installed.size === 0) {
      for (const sample of batch) this.arrive(sample);
      return batch;
    }
    const expanded: Sample[] = [];
    for (const sample of batch) this.expand(sample, expanded, 0);
    return expanded;
  }

  private expand(sample: Sample, expanded: Sample[], depth: number): void {
    this.arrive(sample);
    expanded.push(sample);
    const decoders = this.byInput[sample.block.handle];
    if (!decoders) return;
    const derived: Sample[] = [];
    const origin = derivedOrigin(sample.origin.replayed);
    for (const entry of decoders) {
      if (!entry.enabled) continue;
      entry.count++;
      try {
        if (depth >= DEEPEST_DECODING) throw new Error("its output leads back to its input");
        entry.decoder.decode(sample, (block, bytes) => derived.push(Sample.of(block, bytes, sample.time, origin)));
      } catch (error) {
        entry.enabled = false;
        entry.fault = causeOf(error);
        this.failed(entry.decoder, error);
      }
    }
    for (const output of derived) this.expand(output, expanded, depth + 1);
  }
}
