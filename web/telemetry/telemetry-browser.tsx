import "./telemetry.css";
import { type ReactElement, useMemo, useState } from "react";
import type { FoundItem } from "../../src/blocks/item-search";
import type { BlockDetail } from "../../src/server/features/blocks";
import { part } from "../connection/api";
import { useFetch, useTopic } from "../connection/hooks";
import { useDefined } from "../connection/shared";
import { classes, SearchBox } from "../ui/controls";
import { counted, formatTime } from "../ui/format";
import { rememberedStore, useStore } from "../ui/store";
import { Table } from "../ui/table";
import { BlockState, inListOrder } from "./block-state";
import { type ItemRow, ItemTable, isWholeArray, referenceOf } from "./item-table";
import { PlotStack } from "./plot-stack";

const MOST_PLOTS = 6;
const MOST_FOUND = 1000;

export const chosenBlock = rememberedStore("telemetry.block", "", sessionStorage);
export const plottedItems = rememberedStore<string[]>("telemetry.plots", [], sessionStorage);

function toggled(list: readonly string[], entry: string): string[] {
  return list.includes(entry) ? list.filter((other) => other !== entry) : [...list, entry];
}

/** The items of a block, or those that a search finds. */
export function useItems(block: string | undefined, search: string): readonly FoundItem[] | undefined {
  const detail = useDefined<BlockDetail>(block && `blocks/${part(block)}`);
  const { answer: found } = useFetch<FoundItem[]>(search ? "items" : undefined, { search, limit: MOST_FOUND });
  const ofBlock = useMemo(() => detail?.items.map((item) => ({ ...item, block: detail.name })), [detail]);
  return search ? found : ofBlock;
}

/** Any block's items, live, with a plot for each one that is clicked. */
export function TelemetryBrowser(): ReactElement {
  const blocks = inListOrder(useTopic("blocks"));
  const chosen = useStore(chosenBlock);
  const block = blocks.find(({ name }) => name === chosen) ?? blocks[0];
  const plotted = useStore(plottedItems);
  const [search, setSearch] = useState("");
  const [opened, setOpened] = useState<string[]>([]);
  const items = useItems(block?.name, search);
  const rows = useMemo(
    () =>
      (items ?? []).flatMap((item): ItemRow[] =>
        opened.includes(referenceOf(item))
          ? [item, ...Array.from({ length: item.count }, (_, index) => ({ ...item, index }))]
          : [item],
      ),
    [items, opened],
  );
  const togglePlot = (item: string): void => plottedItems.set(toggled(plotted, item).slice(-MOST_PLOTS));

  return (
    <div className={classes("telemetry", plotted.length > 0 && "plotting")}>
      <nav className="column">
        <div className="bar">
          <SearchBox className="grow" label="Search all items" value={search} onChange={setSearch} />
        </div>
        <Table
          label="Blocks"
          rows={blocks}
          keyOf={({ name }) => name}
          selected={block && !search ? [block.name] : []}
          onSelect={(names) => {
            chosenBlock.set(names.at(-1) ?? chosen);
            setSearch("");
          }}
          columns={[
            { title: "Block", cell: ({ name, system }) => <span className={classes(system && "muted")}>{name}</span> },
            { title: "Rate", width: 80, right: true, cell: (row) => <BlockState block={row} /> },
          ]}
        />
      </nav>
      <section className="column">
        <div className="bar">
          <h2>
            {search
              ? `${rows.length >= MOST_FOUND ? "The first " : ""}${counted(items?.length ?? 0, "item")}`
              : block?.name}
          </h2>
          <span className="muted clip grow">
            {block &&
              !search &&
              `${counted(block.size, "byte")} · ${counted(block.count, "arrival")}${block.time === null ? "" : ` · last at ${formatTime(block.time)} UTC`}`}
          </span>
          {plotted.length === 0 && <span className="muted">Click an item to plot it</span>}
        </div>
        <ItemTable
          key={search ? "" : block?.name}
          rows={rows}
          withBlock={!!search}
          selected={plotted}
          empty={items ? "No items." : ""}
          onPick={(row) =>
            isWholeArray(row) ? setOpened(toggled(opened, referenceOf(row))) : togglePlot(referenceOf(row))
          }
        />
      </section>
      {plotted.length > 0 && <PlotStack items={plotted} onClose={togglePlot} />}
    </div>
  );
}
