import type { ReactElement } from "react";
import { api, part } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { status } from "../connection/shared";
import { LINK_COLUMNS } from "../links/link-table";
import { Check, Field } from "../ui/fields";
import { formatBytes, formatCount, formatDuration } from "../ui/format";
import { useStore } from "../ui/store";
import { Table } from "../ui/table";
import { attempt } from "../ui/toasts";
import { ActionTable } from "./action-table";
import { positionText } from "./script-panes";

export function NetworkPane({ kind }: { kind?: string }): ReactElement {
  const act =
    (action: string) =>
    ({ name }: { name: string }): Promise<unknown> =>
      api.post(`links/${part(name)}/${action}`);
  const isSource = useStore(status)?.source === "Net";
  return (
    <ActionTable
      label="Links"
      empty="The project has no such link."
      lead={
        <Check
          label="The network is the data source"
          disabled={!useCanOperate()}
          value={isSource}
          onChange={(on) => attempt(api.put("source", { source: on ? "Net" : "Offline" }))}
        />
      }
      rows={(useTopic("links") ?? []).filter((link) => !kind || link.kind === kind)}
      keyOf={({ name }) => name}
      actions={{ Connect: act("connect"), [kind === "Server" ? "Reset" : "Disconnect"]: act("disconnect") }}
      columns={LINK_COLUMNS}
    />
  );
}

export function SystemPane(): ReactElement {
  const { totalBytes = 0, usedBytes = 0, lost = 0 } = useTopic("tasks")?.buffer ?? {};
  const python = useTopic("python");
  return (
    <>
      <div className="column form live-only">
        <Field label="Buffer">{formatBytes(totalBytes)}</Field>
        <Field label="Used">
          <progress max={totalBytes} value={usedBytes} /> {formatBytes(usedBytes)},{" "}
          {formatBytes(totalBytes - usedBytes)} free
        </Field>
        <Field label="Lost blocks">
          <span className={lost > 0 ? "danger" : undefined}>{formatCount(lost)}</span>
        </Field>
        <Field label="Python">{[python?.version, python?.state, python?.cause].filter(Boolean).join(" · ")}</Field>
      </div>
      <ActionTable
        label="Python's tasks"
        empty="No command, load or console statement is running."
        rows={python?.tasks ?? []}
        keyOf={({ id }) => id}
        actions={{ Interrupt: ({ id }) => api.post("python/interrupt", { target: id }) }}
        columns={[
          { title: "Running in Python", cell: ({ label }) => label },
          { title: "At", className: "mono", cell: ({ at }) => positionText(at) },
          { title: "For", width: 80, right: true, cell: ({ seconds }) => formatDuration(1000 * seconds) },
        ]}
      />
    </>
  );
}

export function TasksPane(): ReactElement {
  const milliseconds = (time: number): string => (Number.isFinite(time) ? time.toFixed(time < 10 ? 3 : 0) : "");
  const sources = (useTopic("links") ?? []).map(({ name, counters }) => ({
    name: `${name} (link)`,
    count: counters.blocksIn,
    recentMilliseconds: NaN,
    totalMilliseconds: NaN,
    bufferedBytes: 0,
    lost: counters.lostOut,
    acknowledged: true,
  }));
  return (
    <Table
      label="Tasks"
      rows={[...sources, ...(useTopic("tasks")?.consumers ?? [])].map((task, index) => ({ ...task, index }))}
      keyOf={({ index }) => String(index)}
      columns={[
        { title: "Task", width: "minmax(130px, 1fr)", cell: ({ name }) => name },
        { title: "Count", width: 96, right: true, cell: ({ count }) => formatCount(count) },
        { title: "Now, ms", width: 76, right: true, cell: (task) => milliseconds(task.recentMilliseconds) },
        {
          title: "Mean, ms",
          width: 76,
          right: true,
          cell: (task) => milliseconds(task.totalMilliseconds / task.count),
        },
        { title: "Total, ms", width: 86, right: true, cell: (task) => milliseconds(task.totalMilliseconds) },
        { title: "Buffered", width: 80, right: true, cell: ({ bufferedBytes }) => formatBytes(bufferedBytes) },
        {
          title: "Lost",
          width: 70,
          right: true,
          cell: ({ lost }) => <span className={lost > 0 ? "danger" : "muted"}>{formatCount(lost)}</span>,
        },
        { title: "Idle", width: 50, cell: ({ acknowledged }) => (acknowledged ? "yes" : "no") },
      ]}
    />
  );
}
