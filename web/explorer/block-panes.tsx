import { type ReactElement, useState } from "react";
import type { Item } from "../../src/blocks/definition";
import { useTopic } from "../connection/hooks";
import { dragItems } from "../screens/editor/dropping";
import { BlockState, inListOrder } from "../telemetry/block-state";
import { ItemTable, referenceOf } from "../telemetry/item-table";
import { useItems } from "../telemetry/telemetry-browser";
import { SearchBox } from "../ui/controls";
import { formatCount, matches } from "../ui/format";
import { Table } from "../ui/table";

export function BlocksPane(): ReactElement {
  return (
    <Table
      label="All blocks"
      rows={inListOrder(useTopic("blocks"))}
      keyOf={({ name }) => name}
      columns={[
        { title: "Block", cell: ({ name }) => name },
        { title: "Bytes", width: 80, right: true, cell: ({ size }) => formatCount(size) },
        { title: "Items", width: 70, right: true, cell: ({ itemCount }) => formatCount(itemCount) },
        { title: "Arrivals", width: 110, right: true, cell: ({ count }) => formatCount(count) },
        { title: "Rate", width: 90, right: true, cell: (block) => <BlockState block={block} /> },
      ]}
    />
  );
}

export function BlockPane({ name }: { name: string }): ReactElement {
  const [search, setSearch] = useState("");
  const [selected, setSelected] = useState<string[]>([]);
  const items = useItems(name, "") ?? [];
  return (
    <>
      <div className="bar">
        <h2 className="grow">{name}</h2>
        <SearchBox label="Filter the items" value={search} onChange={setSearch} />
      </div>
      <ItemTable
        rows={search ? items.filter((item) => matches(item.name, search)) : items}
        selected={selected}
        onSelect={setSelected}
        onDragStart={(item, event) => dragItems(event, [item])}
        extra={[
          {
            title: "Byte/bit",
            width: 76,
            className: "muted",
            cell: ({ position, order }) =>
              `${Math.floor(position / 8)}/${order === "big" ? 7 - (position % 8) : position % 8}`,
          },
        ]}
      />
      <HexView block={name} chosen={items.find((item) => referenceOf(item) === selected.at(-1))?.name} />
    </>
  );
}

const ROW_BYTES = 16;
const SHOWN_BYTES = 256;

/** Which of a byte's bits belong to the item, the most significant first. */
function bitsOf(item: Item | undefined, byte: number): boolean[] {
  return Array.from({ length: 8 }, (_, bit) => {
    if (!item) return false;
    const offset = 8 * byte + (item.order === "big" ? bit : 7 - bit) - item.position;
    return offset >= 0 && offset < item.count * (item.bits + item.gap) && offset % (item.bits + item.gap) < item.bits;
  });
}

function HexView({ block, chosen }: { block: string; chosen: string | undefined }): ReactElement {
  const shown = useTopic("bytes", { block, item: chosen, length: SHOWN_BYTES });
  const { from = 0, item } = shown ?? {};
  const bytes = (shown?.hex.match(/../g) ?? []).map((hex, index) => ({
    hex,
    at: from + index,
    bits: bitsOf(item, from + index),
  }));
  return (
    <section className="hex-view text-pane live-only" aria-label="Bytes">
      <div>
        {bytes.length === 0 && <span className="muted">No bytes have arrived here.</span>}
        {bytes.map(({ hex, at, bits }) => (
          <span key={at}>
            {at % ROW_BYTES === 0 && (
              <span className="muted">{`${at > from ? "\n" : ""}${at.toString(16).padStart(4, "0")} `}</span>
            )}{" "}
            {bits.includes(true) ? <mark>{hex}</mark> : hex}
          </span>
        ))}
      </div>
      <div>
        {bytes
          .filter(({ bits }) => bits.includes(true))
          .slice(0, 9)
          .map(({ hex, at, bits }) => (
            <div key={at}>
              <span className="muted">{`byte ${at} `.padEnd(9)}</span>
              {[...[...Number.parseInt(hex, 16).toString(2).padStart(8, "0")].entries()].map(([bit, digit]) =>
                bits[bit] ? <mark key={bit}>{digit}</mark> : digit,
              )}
            </div>
          ))}
      </div>
    </section>
  );
}
