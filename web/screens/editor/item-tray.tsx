import { type ReactElement, useState } from "react";
import { useTopic } from "../../connection/hooks";
import { inListOrder } from "../../telemetry/block-state";
import { referenceOf } from "../../telemetry/item-table";
import { useItems } from "../../telemetry/telemetry-browser";
import { SearchBox } from "../../ui/controls";
import { Table } from "../../ui/table";
import { dragItems } from "./dropping";

/** Blocks and items to drag onto the screen. Enter adds them too. */
export function ItemTray({ onAdd }: { onAdd(data: string): void }): ReactElement {
  const blocks = inListOrder(useTopic("blocks"));
  const [chosen, setChosen] = useState<string>();
  const [search, setSearch] = useState("");
  const [selected, setSelected] = useState<string[]>([]);
  const block = chosen ?? blocks[0]?.name;
  const items = useItems(block, search) ?? [];
  const withSelected = (item: (typeof items)[number]): typeof items =>
    selected.includes(referenceOf(item)) ? items.filter((other) => selected.includes(referenceOf(other))) : [item];
  return (
    <nav className="item-tray column">
      <div className="bar">
        <SearchBox className="grow" label="Search all items" value={search} onChange={setSearch} />
      </div>
      {!search && (
        <Table
          label="Blocks to drag"
          rows={blocks}
          keyOf={({ name }) => name}
          selected={block ? [block] : []}
          onSelect={(names) => setChosen(names.at(-1))}
          onDragStart={({ name }, event) => dragItems(event, { block: name })}
          columns={[{ title: "Drag a block…", cell: ({ name }) => name }]}
        />
      )}
      <Table
        label="Items to drag"
        rows={items}
        keyOf={referenceOf}
        selected={selected}
        onSelect={setSelected}
        onOpen={(item) => onAdd(JSON.stringify(withSelected(item)))}
        onDragStart={(item, event) => dragItems(event, withSelected(item))}
        columns={[{ title: "…or items", cell: (item) => (search ? referenceOf(item) : item.name) }]}
      />
    </nav>
  );
}
