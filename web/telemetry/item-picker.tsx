import { type ReactElement, useState } from "react";
import type { FoundItem } from "../../src/blocks/item-search";
import type { DefinitionList } from "../../src/server/features/definitions";
import { useTopic } from "../connection/hooks";
import { useDefinitions } from "../connection/shared";
import { SearchBox, Select } from "../ui/controls";
import { NumberInput } from "../ui/fields";
import { ask, type Done, Modal } from "../ui/modal";
import { Table } from "../ui/table";
import { inListOrder } from "./block-state";
import { ItemTable, referenceOf } from "./item-table";
import { useItems } from "./telemetry-browser";

export interface PickedItem {
  readonly item: string;
  /** Empty for the raw value. */
  readonly conversion: string;
}

interface Request {
  readonly single?: boolean;
  readonly raw?: boolean;
  readonly initial?: Partial<PickedItem>;
}

export function pickItem(request: Request = {}): Promise<PickedItem | undefined> {
  return ask<PickedItem>((done) => <ItemPicker {...request} done={done} />);
}

/** The usual one first. */
export function conversionsOf(definitions: DefinitionList | undefined, item: string): string[] {
  const own = (definitions?.formulas ?? []).filter(
    (formula) => formula.item === item || formula.item === item.replace(/\[.*/, ""),
  );
  return [...new Set(own.map(({ name }) => name))].sort((a, b) => Number(b === "EU") - Number(a === "EU"));
}

function ItemPicker({ single, raw, initial, done }: Request & { done: Done<PickedItem> }): ReactElement {
  const [, oldBlock, oldName, oldFirst = "0", oldEnd, oldStep = "1"] =
    /^(.*?)\.(.*?)(?:\[(\d+)(?::(\d+)(?::(\d+))?)?\])?$/.exec(initial?.item ?? "") ?? [];
  const blocks = inListOrder(useTopic("blocks"));
  const [block, setBlock] = useState(oldBlock);
  const [search, setSearch] = useState("");
  const [key, setKey] = useState(oldBlock && `${oldBlock}.${oldName}`);
  const oldAmount = oldEnd
    ? Math.ceil((Number(oldEnd) - Number(oldFirst)) / Number(oldStep))
    : initial?.item?.endsWith("]")
      ? 1
      : undefined;
  const [range, setRange] = useState({ first: Number(oldFirst), amount: oldAmount, step: Number(oldStep) });
  const [conversion, setConversion] = useState(initial?.conversion);
  const shownBlock = block ?? blocks[0]?.name;
  const items = useItems(shownBlock, search) ?? [];
  const definitions = useDefinitions();
  const chosen = items.find((item) => referenceOf(item) === key) ?? (search ? items[0] : undefined);
  const { first, step } = range;
  const amountOf = ({ count }: FoundItem): number =>
    single ? 1 : Math.max(1, Math.min(range.amount ?? count, Math.ceil((count - first) / step)));
  const pickedOf = (item: FoundItem): PickedItem => {
    const amount = amountOf(item);
    const slice =
      amount === 1 ? `[${first}]` : `[${first}:${first + (amount - 1) * step + 1}${step > 1 ? `:${step}` : ""}]`;
    const name = referenceOf(item) + (item.isArray ? slice : "");
    return { item: name, conversion: raw ? "" : (conversion ?? conversionsOf(definitions, name)[0] ?? "") };
  };
  const picked = chosen && pickedOf(chosen);
  return (
    <Modal
      title="Choose an item"
      action="OK"
      className="wide"
      disabled={!picked}
      onSubmit={() => done(picked)}
      onCancel={() => done()}
    >
      <SearchBox label="Search all items" data-autofocus value={search} onChange={setSearch} />
      <div className="pane split">
        <div className="column picker-blocks">
          <Table
            label="Blocks"
            rows={blocks}
            keyOf={({ name }) => name}
            selected={search || !shownBlock ? [] : [shownBlock]}
            onSelect={(names) => {
              setBlock(names.at(-1));
              setSearch("");
            }}
            columns={[{ title: "Block", cell: ({ name }) => name }]}
          />
        </div>
        <div className="column grow">
          <ItemTable
            rows={items}
            withBlock={!!search}
            selected={chosen ? [referenceOf(chosen)] : []}
            onOpen={(item) => done(pickedOf(item))}
            onSelect={(keys) => {
              if (keys.at(-1) === key) return;
              setKey(keys.at(-1));
              setRange({ first: 0, amount: undefined, step: 1 });
              setConversion(undefined);
            }}
          />
        </div>
      </div>
      <div className="row">
        First{" "}
        <NumberInput
          aria-label="First"
          disabled={!chosen?.isArray}
          whole
          min={0}
          max={(chosen?.count ?? 1) - 1}
          value={first}
          onChange={(value = 0) => setRange({ ...range, first: value })}
        />
        Amount{" "}
        <NumberInput
          aria-label="Amount"
          disabled={!chosen?.isArray || single}
          whole
          min={1}
          value={chosen && amountOf(chosen)}
          onChange={(amount) => setRange({ ...range, amount })}
        />
        Step{" "}
        <NumberInput
          aria-label="Step"
          disabled={!chosen?.isArray || single}
          whole
          min={1}
          value={step}
          onChange={(value = 1) => setRange({ ...range, step: value })}
        />
        Conversion{" "}
        <Select
          aria-label="Conversion"
          disabled={raw}
          value={picked?.conversion ?? ""}
          options={[["", "None (raw)"], ...conversionsOf(definitions, picked?.item ?? "")]}
          onChange={setConversion}
        />
      </div>
    </Modal>
  );
}
