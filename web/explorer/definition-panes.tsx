import { type ReactElement, useState } from "react";
import { useDefinitions } from "../connection/shared";
import { editFile } from "../files/file-actions";
import { SearchBox } from "../ui/controls";
import { matches } from "../ui/format";
import { type Column, Table } from "../ui/table";

type Defined = {
  readonly name: string;
  readonly item?: string;
  readonly at: { readonly file: string; readonly line: number };
};

/** A double click opens the definition's file. */
function DefinitionTable<Row extends Defined>({
  label,
  rows,
  columns,
}: {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
}): ReactElement {
  const [search, setSearch] = useState("");
  return (
    <>
      <div className="bar">
        <SearchBox className="grow" label="Filter" value={search} onChange={setSearch} />
      </div>
      <Table
        label={label}
        rows={rows.filter(({ name, item }) => matches(`${name} ${item ?? ""}`, search))}
        keyOf={({ name, item }) => `${name} ${item}`}
        onOpen={({ at }) => editFile(at.file, at.line)}
        columns={[...columns, { title: "File", className: "muted", cell: ({ at }) => `${at.file}:${at.line}` }]}
      />
    </>
  );
}

export function LimitsPane(): ReactElement {
  const bounds = [
    ["redLow", "Red low"],
    ["yellowLow", "Yellow low"],
    ["yellowHigh", "Yellow high"],
    ["redHigh", "Red high"],
  ] as const;
  const rows = useDefinitions()?.alarms ?? [];
  return (
    <DefinitionTable
      label="Limits"
      rows={rows}
      columns={[
        { title: "Alarm", cell: ({ name }) => name },
        ...bounds.map(([key, title]) => ({
          title,
          width: 86,
          right: true,
          cell: (row: (typeof rows)[number]) => row[key],
        })),
        { title: "Always checked on", cell: ({ items }) => items.join(", ") },
      ]}
    />
  );
}

export function FormulasPane({ ofItems = false }: { ofItems?: boolean }): ReactElement {
  return (
    <DefinitionTable
      label={ofItems ? "Conversions" : "Expressions"}
      rows={(useDefinitions()?.formulas ?? []).filter(({ item }) => (item !== undefined) === ofItems)}
      columns={[
        { title: "Name", cell: ({ name }) => name },
        { title: ofItems ? "Item" : "Parameters", cell: ({ item, parameters }) => item ?? parameters.join(", ") },
        { title: "Formula", width: "minmax(160px, 3fr)", className: "mono", cell: ({ text }) => text },
        {
          title: "Runs in",
          width: 70,
          className: "muted",
          cell: ({ needsPython }) => (needsPython ? "Python" : "engine"),
        },
      ]}
    />
  );
}
