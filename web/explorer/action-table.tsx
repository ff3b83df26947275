import { type ReactElement, type ReactNode, useState } from "react";
import { useCanOperate } from "../connection/hooks";
import { Button } from "../ui/controls";
import { WithMenu } from "../ui/menu";
import { Table, type TableProps } from "../ui/table";
import { attempt } from "../ui/toasts";

interface Props<Row> extends TableProps<Row> {
  /** By label. Each is done to every selected row. */
  readonly actions: Readonly<Record<string, (row: Row) => Promise<unknown>>>;
  readonly lead?: ReactNode;
  readonly trail?: ReactNode;
  detail?(row: Row): ReactNode;
}

/** A table whose rows can be acted on, one or many, by buttons and by the right mouse button. */
export function ActionTable<Row>({ actions, lead, trail, detail, ...table }: Props<Row>): ReactElement {
  const [keys, setKeys] = useState<string[]>([]);
  const chosen = table.rows.filter((row) => keys.includes(table.keyOf(row)));
  const disabled = !useCanOperate() || chosen.length === 0;
  const entries = Object.entries(actions).map(([label, act]) => ({
    label,
    disabled,
    run: () => attempt(Promise.all(chosen.map(act))),
  }));
  return (
    <>
      <div className="bar">
        {lead}
        <span className="grow" />
        {entries.map(({ label, run }) => (
          <Button key={label} disabled={disabled} onClick={run}>
            {label}
          </Button>
        ))}
        {trail}
      </div>
      <WithMenu entries={entries}>
        <div className="column grow">
          <Table {...table} selected={keys} onSelect={setKeys} />
        </div>
      </WithMenu>
      {chosen.length === 1 && chosen[0] !== undefined && detail?.(chosen[0])}
    </>
  );
}
