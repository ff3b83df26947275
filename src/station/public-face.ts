import type { Sample } from "../blocks/block.js";
import { buildBlock } from "../blocks/block-content.js";
import { bytesOf, type Span, spanOf } from "../blocks/bytes.js";
import type { Catalog } from "../blocks/catalog.js";
import { decodeColumns } from "../blocks/columns.js";
import type { BlockDefinition } from "../blocks/definition.js";
import { readItem } from "../blocks/item-reader.js";
import { requireItem } from "../blocks/item-reference.js";
import { jobOf, type Sender } from "../commands/commander.js";
import type { Diagnostic } from "../files/diagnostics.js";
import type { Arrival, BlockDefinitions, BlockValues, ItemValue, Station } from "./library.js";
import type { RunningStation } from "./running-station.js";

/** A station as programs and plug-ins see it: by names, with none of its inner types. */
export function publicFace(station: RunningStation, sender: Sender): Omit<Station, "stop"> {
  const { catalog, manager, commanding } = station;
  const origin = { name: sender.name };
  return {
    ...definitionsOf(catalog, station.project.diagnostics.all),
    latest(name) {
      const { latest } = catalog.require(name);
      return latest && arrivalOf(latest);
    },
    watch(name, listener) {
      const watched = catalog.require(name);
      const consume = (samples: readonly Sample[]): void => {
        for (const sample of samples) listener(arrivalOf(sample));
      };
      return manager.subscribe({ name: `Watch ${watched.name}`, wants: (block) => block === watched, consume }).cancel;
    },
    send(name, content) {
      const block = catalog.require(name);
      manager.publishOne(block, bytesFor(block.definition, content), origin);
    },
    command: (text, { confirmed = false } = {}) => commanding.commander.execute(jobOf({ ...sender, confirmed }, text)),
  };
}

export function definitionsOf(catalog: Catalog, diagnostics: readonly Diagnostic[]): BlockDefinitions {
  return {
    blockNames: catalog.blocks.map(({ name }) => name),
    diagnostics,
    block(name) {
      const { definition } = catalog.require(name);
      return {
        name: definition.name,
        size: definition.size,
        itemNames: definition.items.map((item) => item.name),
        decode: (bytes) => valuesOf(definition, spanOf(bytes)),
        decodeColumns: (bytes) => decodeColumns(definition, bytes),
        encode: (values) => bytesFor(definition, values),
      };
    },
  };
}

function valuesOf(definition: BlockDefinition, block: Span): Record<string, ItemValue> {
  return Object.fromEntries(definition.items.map((item) => [item.name, readItem(item, block)]));
}

export function arrivalOf(sample: Sample): Arrival {
  const { block, time, stamp } = sample;
  return {
    block: block.name,
    time,
    stamp,
    bytes: bytesOf(sample),
    value: (item) => readItem(requireItem(block.definition, item), sample),
  };
}

/** A copy, since a block must not change once it is sent. */
export function bytesFor(definition: BlockDefinition, content: BlockValues | Uint8Array): Uint8Array {
  if (content instanceof Uint8Array) return new Uint8Array(content);
  const named = Object.entries(content).map(([name, value]) => [requireItem(definition, name).name, value] as const);
  return buildBlock(definition, Object.fromEntries(named));
}
