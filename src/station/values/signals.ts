import type { Block, Sample } from "../../blocks/block.js";
import { elementReader } from "../../blocks/item-reader.js";
import { InputError } from "../../files/diagnostics.js";
import { whenReady } from "../../formulas/calculation.js";
import type { Derivation, Moment } from "../../formulas/derivations.js";
import type { Outcome } from "../../formulas/operands.js";
import type { Signal } from "../../history/signal.js";

function plottable(outcome: Outcome | undefined): number {
  return typeof outcome === "number" || typeof outcome === "bigint" ? Number(outcome) : NaN;
}

/** `isLive`: an input that the signal has not seen yet counts as it last arrived. */
export function signalOf(derivation: Derivation, isLive = true): Signal {
  const { key, inputs, triggers, converter, amount } = derivation;
  if (amount > 1) throw new InputError("this has several elements; a history is of one, as in Block.Item[0]");
  if (converter?.isImmediate) {
    const read = elementReader(converter.reference.item, converter.reference.first);
    const isRaw = converter.used.length === 0;
    const follow = (sample: Sample): number => {
      const raw = read(sample);
      return raw === undefined || isRaw ? Number(raw) : plottable(converter.now(raw));
    };
    return { key, inputs, follow: (samples, add) => samples.forEach((sample) => void add(sample, follow(sample))) };
  }
  const latest = new Map<Block, Sample>();
  return {
    key,
    inputs,
    follow(samples, add) {
      const fired: Sample[] = [];
      const moments: Moment[] = [];
      for (const sample of samples) {
        latest.set(sample.block, sample);
        if (!triggers.includes(sample.block)) continue;
        const then = inputs.length > 1 ? new Map(latest) : undefined;
        fired.push(sample);
        moments.push((block) => (then ? (then.get(block) ?? (isLive ? block.latest : undefined)) : sample));
      }
      return whenReady(derivation.at(moments), (values) => {
        for (const [index, sample] of fired.entries()) add(sample, plottable(values[index]?.[0]));
      });
    },
  };
}
