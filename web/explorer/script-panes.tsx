import type { ReactElement } from "react";
import type { ScriptPosition } from "../../src/scripting/inventory";
import { api } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { Button, Tag } from "../ui/controls";
import { Check, NumberInput } from "../ui/fields";
import { formatCount } from "../ui/format";
import { attempt } from "../ui/toasts";
import { ActionTable } from "./action-table";

function actionsOn(path: string, labels: readonly string[]): Record<string, (row: { id: number }) => Promise<unknown>> {
  return Object.fromEntries(
    labels.map((label) => [label, ({ id }: { id: number }) => api.post(`${path}/${id}/${label.toLowerCase()}`)]),
  );
}

export function positionText(at: ScriptPosition | null): string {
  return at ? `${at.file.split(/[\\/]/).at(-1)}:${at.line}` : "";
}

function traceback(fault: string | null): ReactElement | null {
  return fault ? <pre className="text-pane danger detail">{fault}</pre> : null;
}

export function HooksPane({
  kind,
  block,
  id,
}: {
  kind: "decoder" | "monitor";
  block?: string;
  id?: number;
}): ReactElement {
  const hooks = (useTopic("python")?.hooks ?? []).filter(
    (hook) => hook.kind === kind && (!block || hook.inputs.includes(block)) && (!id || hook.id === id),
  );
  const canOperate = useCanOperate();
  return (
    <ActionTable
      label={kind === "decoder" ? "Decoders" : "Monitors"}
      rows={hooks}
      keyOf={(hook) => String(hook.id)}
      actions={actionsOn("hooks", ["Enable", "Disable", "Reset", "Delete"])}
      detail={({ id: own, fault, histogram }) => {
        const set = (changes: object): unknown => attempt(api.put(`hooks/${own}/histogram`, changes));
        return histogram && !fault ? (
          <div className="bar detail">
            Range{" "}
            <NumberInput
              aria-label="Range"
              disabled={!canOperate}
              min={0}
              value={histogram.range}
              onChange={(range = 0) => set({ range })}
            />
            <Check
              label="Autoscale"
              disabled={!canOperate}
              value={histogram.autoscale}
              onChange={(autoscale) => set({ autoscale })}
            />
            <Button disabled={!canOperate} onClick={() => set({ clear: true })}>
              Clear
            </Button>
          </div>
        ) : (
          traceback(fault)
        );
      }}
      columns={[
        { title: "Name", cell: ({ name }) => name },
        {
          title: "State",
          width: 84,
          cell: ({ enabled, fault }) => (
            <Tag tone={fault ? "danger" : enabled ? "good" : "caution"}>
              {fault ? "failed" : enabled ? "enabled" : "disabled"}
            </Tag>
          ),
        },
        { title: "Count", width: 86, right: true, cell: ({ count }) => formatCount(count) },
        {
          title: "Blocks",
          cell: ({ inputs, outputs }) => [inputs.join(", "), outputs.join(", ")].filter(Boolean).join(" → "),
        },
        { title: "Description", width: "minmax(120px, 2fr)", className: "muted", cell: ({ doc }) => doc },
      ]}
    />
  );
}

export function SequencersPane(): ReactElement {
  return (
    <ActionTable
      label="Sequencers"
      rows={useTopic("python")?.sequencers ?? []}
      keyOf={({ id }) => String(id)}
      actions={actionsOn("sequencers", ["Start", "Stop", "Interrupt", "Delete"])}
      detail={({ fault }) => traceback(fault)}
      columns={[
        { title: "Name", cell: ({ name }) => name },
        {
          title: "State",
          width: 84,
          cell: ({ state, fault }) => (
            <Tag tone={fault ? "danger" : state === "running" ? "good" : undefined}>{fault ? "failed" : state}</Tag>
          ),
        },
        { title: "At", className: "mono", cell: ({ at }) => positionText(at) },
        { title: "Doing", width: "minmax(150px, 2fr)", cell: ({ activity }) => activity },
        { title: "Description", width: "minmax(120px, 2fr)", className: "muted", cell: ({ doc }) => doc },
      ]}
    />
  );
}
