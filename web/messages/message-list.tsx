import type { ReactElement } from "react";
import type { Level } from "../../src/logs/message-blocks";
import { useBacklog } from "../connection/hooks";
import { Tag } from "../ui/controls";
import { formatTime } from "../ui/format";
import { Table } from "../ui/table";

export function LevelTag({ level }: { level: Level }): ReactElement {
  return <Tag tone={({ info: undefined, warning: "caution", error: "danger" } as const)[level]}>{level}</Tag>;
}

export function MessageList(): ReactElement {
  return (
    <Table
      label="Messages"
      follow
      rows={useBacklog("messages")}
      keyOf={({ id }) => String(id)}
      columns={[
        { title: "Time", width: 108, className: "muted", cell: ({ time }) => formatTime(time, true) },
        { title: "Type", width: 80, cell: ({ level }) => <LevelTag level={level} /> },
        { title: "Source", width: 90, cell: ({ source }) => source },
        { title: "Message", cell: ({ text }) => text },
      ]}
    />
  );
}
