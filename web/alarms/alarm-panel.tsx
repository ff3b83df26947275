import { type ReactElement, useState } from "react";
import type { Alarm } from "../../src/alarms/alarm-list";
import { api, part } from "../connection/api";
import { useBacklog, useCanOperate, useTopic } from "../connection/hooks";
import { useCanEdit } from "../connection/shared";
import { ActionTable } from "../explorer/action-table";
import { Button, Tag } from "../ui/controls";
import { Tabs } from "../ui/fields";
import { formatCount, formatMoment, formatTime } from "../ui/format";
import { Table } from "../ui/table";
import { acknowledge } from "./alarm-banner";
import { newMonitor } from "./monitor-form";

const VIEWS = { Current: CurrentAlarms, History: AlarmHistory, Monitors: AlarmMonitors };
type Props = { readonly lead?: ReactElement };

export function AlarmPanel(): ReactElement {
  const [tab, setTab] = useState<keyof typeof VIEWS>("Current");
  const View = VIEWS[tab];
  return <View lead={<Tabs names={["Current", "History", "Monitors"]} value={tab} onChange={setTab} />} />;
}

const severityCell = ({ severity }: Pick<Alarm, "severity">): ReactElement => (
  <Tag tone={severity === "critical" ? "danger" : "caution"}>{severity}</Tag>
);
const worstCell = ({ worst }: Pick<Alarm, "worst">): string =>
  worst === null ? "" : String(Number(worst.toPrecision(7)));

function stateOf({ active, acknowledged, shelvedUntil }: Alarm): string {
  if (shelvedUntil !== null) return `shelved until ${formatTime(shelvedUntil)}`;
  return active ? (acknowledged ? "active, acknowledged" : "active") : "latched";
}

function CurrentAlarms({ lead }: Props): ReactElement {
  const alarms = useTopic("alarms") ?? [];
  const canOperate = useCanOperate();
  const shelve =
    (minutes: number) =>
    ({ key }: Alarm): Promise<unknown> =>
      api.post("alarms/shelve", { key, minutes });
  return (
    <ActionTable
      label="Alarms"
      lead={lead}
      trail={
        <Button
          disabled={!canOperate || alarms.every(({ acknowledged }) => acknowledged)}
          onClick={() => acknowledge(alarms)}
        >
          Acknowledge all
        </Button>
      }
      empty="No alarm is active or latched."
      rows={alarms}
      keyOf={({ key }) => key}
      actions={{
        Acknowledge: ({ key }) => api.post("alarms/acknowledge", { keys: [key] }),
        "Shelve 15 min": shelve(15),
        "Shelve 8 h": shelve(480),
        Unshelve: shelve(0),
      }}
      columns={[
        { title: "Severity", width: 84, cell: severityCell },
        {
          title: "Alarm",
          width: "minmax(130px, 1fr)",
          cell: ({ name, replayed }) => (replayed ? `${name} (playback)` : name),
        },
        { title: "Cause", width: "minmax(160px, 2fr)", cell: ({ text }) => text },
        { title: "State", width: 164, cell: stateOf },
        {
          title: "First",
          width: 80,
          cell: ({ first }) => <span title={formatMoment(first)}>{formatTime(first)}</span>,
        },
        { title: "Worst", width: 92, right: true, className: "mono", cell: worstCell },
        { title: "Count", width: 76, right: true, cell: ({ count }) => formatCount(count) },
      ]}
    />
  );
}

function AlarmHistory({ lead }: Props): ReactElement {
  return (
    <>
      <div className="bar">{lead}</div>
      <Table
        label="Alarm history"
        follow
        rows={useBacklog("alarmHistory")}
        keyOf={({ id }) => String(id)}
        columns={[
          { title: "Time", width: 176, className: "muted", cell: ({ time }) => formatMoment(time) },
          { title: "Severity", width: 84, cell: severityCell },
          { title: "Alarm", cell: ({ name }) => name },
          { title: "Event", cell: ({ event, by }) => (by ? `${event} by ${by}` : event) },
          { title: "Cause", cell: ({ text }) => text },
          { title: "Worst", width: 92, right: true, className: "mono", cell: worstCell },
        ]}
      />
    </>
  );
}

export function AlarmMonitors({ lead }: Props): ReactElement {
  const act =
    (action: string) =>
    ({ name }: { name: string }): Promise<unknown> =>
      api.post(`alarm-monitors/${part(name)}/${action}`);
  return (
    <ActionTable
      label="Alarm monitors"
      lead={lead}
      trail={
        <Button disabled={!useCanEdit()} onClick={newMonitor}>
          New monitor…
        </Button>
      }
      empty="The project has no alarm monitor."
      rows={useTopic("alarmMonitors") ?? []}
      keyOf={({ name }) => name}
      actions={{ Enable: act("enable"), Disable: act("disable") }}
      columns={[
        { title: "Monitor", cell: ({ name }) => name },
        {
          title: "State",
          width: 84,
          cell: ({ enabled }) => <Tag tone={enabled ? undefined : "caution"}>{enabled ? "enabled" : "disabled"}</Tag>,
        },
        { title: "Item", cell: ({ item, conversion }) => (conversion ? `${conversion}(${item})` : item) },
        { title: "Condition", className: "mono", cell: ({ condition }) => condition },
        { title: "Actions", cell: ({ actions }) => actions.join(", ") },
        { title: "Fired", width: 70, right: true, cell: ({ firings }) => formatCount(firings) },
      ]}
    />
  );
}
