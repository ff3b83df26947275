// biome-ignore-all lint/a11y/useSemanticElements: a real table cannot place its rows for virtual scrolling
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid takes the focus and moves a cursor over its rows
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the grid handles the keys for all rows
import "./table.css";
import { useVirtualizer } from "@tanstack/react-virtual";
import {
  type CSSProperties,
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { classes } from "./controls";

export interface Column<Row> {
  readonly title: string;
  /** Pixels, or a CSS grid track. The default shares what is left. */
  readonly width?: number | string;
  readonly right?: boolean;
  readonly className?: string;
  cell(row: Row): ReactNode;
}

export interface TableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<NoInfer<Row>>[];
  keyOf(row: Row): string;
  readonly selected?: readonly string[];
  onSelect?(keys: string[]): void;
  /** A click, or the space bar. */
  onPick?(row: NoInfer<Row>): void;
  /** A double click, or Enter. */
  onOpen?(row: Row): void;
  onDragStart?(row: Row, event: DragEvent): void;
  onKeyDown?(row: Row, event: KeyboardEvent): void;
  /** Tells which rows are drawn, so that only their values need be fetched. */
  onVisible?(first: number, end: number): void;
  /** Stays at the end as rows are added, unless the reader has scrolled away. */
  readonly follow?: boolean;
  /** The index of a row to keep in sight. */
  readonly reveal?: number;
  readonly headless?: boolean;
  readonly empty?: string;
}

const ROW_HEIGHT = 24;

/** A list that stays quick at any length, with selection by mouse and keyboard. */
export function Table<Row>(props: TableProps<Row>): ReactElement {
  const { rows, columns, keyOf, selected = [], onVisible, follow } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);
  const anchor = useRef(0);
  const [cursor, setCursor] = useState(-1);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    scrollPaddingEnd: ROW_HEIGHT,
  });
  const drawn = virtualizer.getVirtualItems();
  const [first, end] = [drawn[0]?.index ?? 0, (drawn.at(-1)?.index ?? -1) + 1];
  useEffect(() => onVisible?.(first, end), [onVisible, first, end]);
  useEffect(() => {
    if (props.reveal !== undefined) virtualizer.scrollToIndex(props.reveal);
  }, [props.reveal, virtualizer]);
  useLayoutEffect(() => {
    if (follow && atEnd.current && scroller.current) scroller.current.scrollTop = scroller.current.scrollHeight;
  });

  const moveTo = (index: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void => {
    const row = rows[index];
    if (row === undefined) return;
    setCursor(index);
    if (!shiftKey) anchor.current = index;
    const range = rows.slice(Math.min(anchor.current, index), Math.max(anchor.current, index) + 1).map(keyOf);
    const toggled = selected.includes(keyOf(row))
      ? selected.filter((key) => key !== keyOf(row))
      : [...selected, keyOf(row)];
    props.onSelect?.((ctrlKey || metaKey) && !shiftKey ? toggled : range);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const targets: Record<string, number> = {
      ArrowDown: cursor + 1,
      ArrowUp: cursor - 1,
      PageDown: cursor + 15,
      PageUp: cursor - 15,
      Home: 0,
      End: rows.length,
    };
    const target = targets[event.key];
    const row = rows[cursor];
    if (target !== undefined) {
      const index = Math.max(0, Math.min(rows.length - 1, target));
      moveTo(index, event);
      virtualizer.scrollToIndex(index);
    } else if (event.key === "a" && (event.ctrlKey || event.metaKey)) props.onSelect?.(rows.map(keyOf));
    else if (row !== undefined && event.key === " ") props.onPick?.(row);
    else if (row !== undefined && event.key === "Enter") (props.onOpen ?? props.onPick)?.(row);
    else {
      if (row !== undefined) props.onKeyDown?.(row, event);
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  };

  const tracks = columns.map(({ width = "minmax(90px, 1fr)" }) => (typeof width === "number" ? `${width}px` : width));
  return (
    <div
      ref={scroller}
      className="table"
      role="grid"
      aria-label={props.label}
      aria-rowcount={rows.length}
      tabIndex={0}
      style={{ "--columns": tracks.join(" ") } as CSSProperties}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget: box }) => {
        atEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < ROW_HEIGHT;
      }}
    >
      {!props.headless && (
        <div role="row" className="table-head">
          {columns.map(({ title, right }) => (
            <div key={title} role="columnheader" className={classes(right && "right")}>
              {title}
            </div>
          ))}
        </div>
      )}
      {rows.length === 0 && <p className="empty">{props.empty ?? "Nothing here."}</p>}
      <div className="table-body" style={{ height: virtualizer.getTotalSize() }}>
        {drawn.map(({ index, start }) => {
          const row = rows[index] as Row;
          return (
            <div
              key={keyOf(row)}
              role="row"
              aria-selected={selected.includes(keyOf(row))}
              className={classes(index === cursor && "cursor")}
              style={{ top: start }}
              draggable={!!props.onDragStart}
              onDragStart={(event) => props.onDragStart?.(row, event)}
              onClick={(event) => {
                moveTo(index, event);
                if (event.detail < 2) props.onPick?.(row);
              }}
              onContextMenu={(event) => selected.includes(keyOf(row)) || moveTo(index, event)}
              onDoubleClick={() => props.onOpen?.(row)}
            >
              {columns.map(({ title, right, className, cell }) => {
                const content = cell(row);
                return (
                  <div
                    key={title}
                    role="gridcell"
                    className={classes(right && "right", className)}
                    title={typeof content === "string" && content.length > 16 ? content : undefined}
                  >
                    {content}
                  </div>
                );
              })}
            </div>
          );
        })}
      </div>
    </div>
  );
}
