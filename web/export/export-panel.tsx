import { ArrowUp, Plus, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { LiveExportSettings } from "../../src/export/live-export-settings";
import { api, apiUrl } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { pickItem } from "../telemetry/item-picker";
import { Button, IconButton, Select } from "../ui/controls";
import { download } from "../ui/download";
import { Check, Field, NumberInput, Tabs, TextInput } from "../ui/fields";
import { parseMoment } from "../ui/format";
import { rememberedStore, useStore } from "../ui/store";
import { Table } from "../ui/table";
import { attempt } from "../ui/toasts";

export function ExportPanel(): ReactElement {
  const [tab, setTab] = useState<"From recordings" | "As blocks arrive">("From recordings");
  return (
    <>
      <div className="bar">
        <Tabs names={["From recordings", "As blocks arrive"]} value={tab} onChange={setTab} />
      </div>
      {tab === "From recordings" ? <RecordedExport /> : <LiveExport />}
    </>
  );
}

const request = rememberedStore("export", { items: [] as string[], from: "", to: "", format: "csv", converted: true });

function RecordedExport(): ReactElement {
  const { items, from, to, format, converted } = useStore(request);
  const set = (changes: Partial<ReturnType<typeof request.get>>): void =>
    request.update((old) => ({ ...old, ...changes }));
  const times = { from: from ? parseMoment(from) : undefined, to: to ? parseMoment(to) : undefined };
  const add = async (): Promise<void> => {
    const picked = await pickItem({ raw: true });
    if (picked) set({ items: [...new Set([...items, picked.item])] });
  };
  const isReady = items.length > 0 && !Number.isNaN(times.from) && !Number.isNaN(times.to);
  return (
    <>
      <div className="column form">
        <Field label="From, UTC">
          <TextInput
            placeholder="the start, or 2027-01-05 14:00:00"
            aria-invalid={Number.isNaN(times.from)}
            value={from}
            onChange={(text) => set({ from: text })}
          />
        </Field>
        <Field label="To, UTC">
          <TextInput
            placeholder="the end"
            aria-invalid={Number.isNaN(times.to)}
            value={to}
            onChange={(text) => set({ to: text })}
          />
        </Field>
        <div className="row">
          <Button icon={Plus} onClick={add}>
            Add an item…
          </Button>
          <span className="grow" />
          <Check label="Converted" value={converted} onChange={(on) => set({ converted: on })} />
          <Select
            aria-label="Format"
            value={format}
            options={[
              ["csv", "CSV"],
              ["jsonl", "JSON Lines"],
              ["parquet", "Parquet"],
            ]}
            onChange={(chosen) => set({ format: chosen })}
          />
          <Button
            look="primary"
            disabled={!isReady}
            onClick={() =>
              download(
                `export.${format}`,
                apiUrl("recordings/export", { items: items.join(), ...times, format, converted }),
              )
            }
          >
            Download
          </Button>
        </div>
      </div>
      <Table
        label="Items to export"
        empty="Add the items to export. Each arrival of their blocks becomes a row."
        rows={items}
        keyOf={(item) => item}
        columns={[
          { title: "Item", cell: (item) => item },
          {
            title: "",
            width: 44,
            cell: (item) => (
              <IconButton
                icon={X}
                label={`Remove ${item}`}
                onClick={() => set({ items: items.filter((other) => other !== item) })}
              />
            ),
          },
        ]}
      />
    </>
  );
}

function LiveExport(): ReactElement | null {
  const stored = useTopic("liveExport");
  const [sent, setSent] = useState<{ after: unknown; settings: LiveExportSettings }>();
  const canOperate = useCanOperate();
  const settings = sent && sent.after === stored ? sent.settings : stored;
  if (!settings) return null;
  const { enabled, file, header, lineNumbers, blankLine, itemsPerRow, items } = settings;
  const set = async (changes: Partial<LiveExportSettings>): Promise<void> => {
    setSent({ after: stored, settings: { ...settings, ...changes } });
    if (!(await attempt(api.put("export", { ...settings, ...changes })))) setSent(undefined);
  };
  const rows = items.map((item, index) => ({
    ...item,
    index,
    set: (changes: Partial<typeof item>) => set({ items: items.with(index, { ...item, ...changes }) }),
  }));
  const add = async (): Promise<void> => {
    const picked = await pickItem();
    if (picked) await set({ items: [...items, { ...picked, newGroup: true, trigger: 1, format: "decimal" }] });
  };
  const raise = (index: number): unknown =>
    set({ items: items.toSpliced(index - 1, 2, ...items.slice(index - 1, index + 1).reverse()) });
  return (
    <fieldset className="recorder column grow" disabled={!canOperate}>
      <div className="bar">
        <Check label="Enabled" value={enabled} onChange={(on) => set({ enabled: on })} />
        <TextInput aria-label="File" value={file} onChange={(text) => set({ file: text })} />
        <Button onClick={() => attempt(api.post("export/header"))}>Write the header</Button>
        <Button icon={Plus} onClick={add}>
          Add an item…
        </Button>
      </div>
      <div className="bar">
        <Check label="Header" value={header} onChange={(on) => set({ header: on })} />
        <Check label="Line numbers" value={lineNumbers} onChange={(on) => set({ lineNumbers: on })} />
        <Check label="Blank line" value={blankLine} onChange={(on) => set({ blankLine: on })} />
        <span className="row">
          Items per row{" "}
          <NumberInput
            aria-label="Items per row"
            placeholder="all"
            whole
            min={0}
            value={itemsPerRow || undefined}
            onChange={(value = 0) => set({ itemsPerRow: value })}
          />
        </span>
      </div>
      <Table
        label="Exported items"
        rows={rows}
        keyOf={({ index }) => String(index)}
        columns={[
          { title: "Item", cell: ({ item, conversion }) => (conversion ? `${conversion}(${item})` : item) },
          {
            title: "New group",
            width: 86,
            cell: (row) => (
              <input
                type="checkbox"
                aria-label="New group"
                checked={row.newGroup}
                onChange={() => row.set({ newGroup: !row.newGroup })}
              />
            ),
          },
          {
            title: "Trigger",
            width: 90,
            cell: (row) => (
              <NumberInput
                aria-label="Trigger"
                whole
                min={0}
                value={row.trigger}
                onChange={(trigger = 0) => row.set({ trigger })}
              />
            ),
          },
          {
            title: "Format",
            width: 110,
            cell: (row) => (
              <Select
                aria-label="Format"
                value={row.format}
                options={["decimal", "hex"]}
                onChange={(format) => row.set({ format })}
              />
            ),
          },
          {
            title: "Order",
            width: 50,
            cell: ({ index }) => (
              <IconButton icon={ArrowUp} label="Move up" disabled={index === 0} onClick={() => raise(index)} />
            ),
          },
          {
            title: "",
            width: 44,
            cell: ({ index }) => (
              <IconButton icon={X} label="Remove" onClick={() => set({ items: items.toSpliced(index, 1) })} />
            ),
          },
        ]}
      />
    </fieldset>
  );
}
