import { type ReactElement, useState } from "react";
import type { Level, Message } from "../../src/logs/message-blocks";
import { api } from "../connection/api";
import { useBacklog, useCanOperate } from "../connection/hooks";
import { Button, SearchBox, Select, Tag } from "../ui/controls";
import { Check } from "../ui/fields";
import { formatMoment, formatTime, matches } from "../ui/format";
import { rememberedStore, useStore } from "../ui/store";
import { type Column, Table } from "../ui/table";
import { attempt } from "../ui/toasts";

export function LevelTag({ level }: { level: Level }): ReactElement {
  return <Tag tone={({ info: undefined, warning: "caution", error: "danger" } as const)[level]}>{level}</Tag>;
}

const hiddenColumns = rememberedStore("messages.hidden", ["Date"]);
const OPTIONAL_COLUMNS: readonly Column<Message>[] = [
  { title: "Date", width: 94, className: "muted", cell: ({ time }) => formatMoment(time).slice(0, 10) },
  { title: "Time", width: 108, className: "muted", cell: ({ time }) => formatTime(time, true) },
  { title: "Type", width: 80, cell: ({ level }) => <LevelTag level={level} /> },
  { title: "Source", width: 90, cell: ({ source }) => source },
];
const FILTERS: Readonly<Record<string, readonly Level[]>> = {
  All: ["info", "warning", "error"],
  "Warnings and errors": ["warning", "error"],
  Errors: ["error"],
};

export function MessageList(): ReactElement {
  const [search, setSearch] = useState("");
  const [filter, setFilter] = useState("All");
  const hidden = useStore(hiddenColumns);
  return (
    <>
      <div className="bar">
        <SearchBox label="Filter the messages" value={search} onChange={setSearch} />
        <Select aria-label="Types" value={filter} options={Object.keys(FILTERS)} onChange={setFilter} />
        <span className="grow" />
        {OPTIONAL_COLUMNS.map(({ title }) => (
          <Check
            key={title}
            label={title}
            value={!hidden.includes(title)}
            onChange={(on) => hiddenColumns.set(on ? hidden.filter((other) => other !== title) : [...hidden, title])}
          />
        ))}
        <Button disabled={!useCanOperate()} onClick={() => attempt(api.delete("messages"))}>
          Clear
        </Button>
      </div>
      <Table
        label="Messages"
        follow
        headless
        rows={useBacklog("messages").filter(
          ({ level, source, text }) => FILTERS[filter]?.includes(level) && matches(`${source} ${text}`, search),
        )}
        keyOf={({ id }) => String(id)}
        columns={[
          ...OPTIONAL_COLUMNS.filter(({ title }) => !hidden.includes(title)),
          { title: "Message", cell: ({ text, replayed }) => (replayed ? `(playback) ${text}` : text) },
        ]}
      />
    </>
  );
}
