import { type ReactElement, useCallback, useMemo, useState } from "react";
import type { FoundItem } from "../../src/blocks/item-search";
import { useReadings } from "../connection/hooks";
import { type Column, Table, type TableProps } from "../ui/table";
import { hexText, meaningText, ReadingState, ReadingText } from "./reading-text";

/** An item, or one element of an array that has been opened. */
export interface ItemRow extends FoundItem {
  readonly index?: number;
}

const PREVIEW_ELEMENTS = 16;

export function referenceOf({ block, name, index }: ItemRow): string {
  return `${block}.${name}${index === undefined ? "" : `[${index}]`}`;
}

export function isWholeArray(row: ItemRow): boolean {
  return row.isArray && row.index === undefined;
}

function sourceOf(row: ItemRow): { item: string } {
  return { item: referenceOf(row) + (isWholeArray(row) ? `[0:${Math.min(row.count, PREVIEW_ELEMENTS)}]` : "") };
}

function typeOf({ type, bits, order }: ItemRow): string {
  return `${{ unsigned: "u", signed: "i", float: "f" }[type]}${bits}${order === "little" && bits > 8 ? " LE" : ""}`;
}

type Props = Pick<
  TableProps<ItemRow>,
  "rows" | "selected" | "onSelect" | "onPick" | "onOpen" | "onDragStart" | "empty"
> & {
  readonly withBlock?: boolean;
  readonly extra?: readonly Column<ItemRow>[];
};

/** Items with their live values. Only the rows in sight are subscribed to. */
export function ItemTable({ withBlock, extra = [], ...table }: Props): ReactElement {
  const [[first, end], setVisible] = useState([0, 0]);
  const readingOf = useReadings(table.rows.slice(first, end).map(sourceOf));
  const hasUnits = useMemo(() => table.rows.some(({ unit }) => unit), [table.rows]);
  const nameOf = (row: ItemRow): string =>
    row.index === undefined
      ? `${withBlock ? `${row.block}.` : ""}${row.name}${row.isArray ? `[${row.count}]` : ""}`
      : `\u2003[${row.index}]`;
  return (
    <Table
      label="Items"
      keyOf={referenceOf}
      onVisible={useCallback((from: number, to: number) => setVisible([from, to]), [])}
      columns={[
        { title: "Item", cell: (row) => <span title={row.description}>{nameOf(row)}</span> },
        {
          title: "Raw",
          right: true,
          cell: (row) => (
            <ReadingText
              reading={readingOf(sourceOf(row))}
              item={row}
              more={isWholeArray(row) && row.count > PREVIEW_ELEMENTS}
            />
          ),
        },
        {
          title: "Hex",
          width: 84,
          right: true,
          className: "mono muted live-only",
          cell: (row) => hexText(readingOf(sourceOf(row))?.raw, row),
        },
        {
          title: "Value",
          right: true,
          className: "mono live-only",
          cell: (row) => meaningText(readingOf(sourceOf(row))),
        },
        ...(hasUnits ? [{ title: "Unit", width: 64, className: "muted", cell: ({ unit }: ItemRow) => unit }] : []),
        { title: "State", width: 104, cell: (row) => <ReadingState reading={readingOf(sourceOf(row))} /> },
        { title: "Type", width: 62, className: "muted", cell: typeOf },
        ...extra,
      ]}
      {...table}
    />
  );
}
