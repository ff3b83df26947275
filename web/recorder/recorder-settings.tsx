import { type ReactElement, useState } from "react";
import type { ChangeableSettings } from "../../src/recorder/recorder-settings";
import { api } from "../connection/api";
import { useFetch, useTopic } from "../connection/hooks";
import { inListOrder } from "../telemetry/block-state";
import { Button, SearchBox } from "../ui/controls";
import { Check, Field, NumberInput, TextInput } from "../ui/fields";
import { matches } from "../ui/format";
import { ask, Modal } from "../ui/modal";
import { Table } from "../ui/table";
import { attempt } from "../ui/toasts";

export function editRecorderSettings(settings: ChangeableSettings): Promise<unknown> {
  return ask((done) => <Form settings={settings} done={done} />);
}

function Form({ settings, done }: { settings: ChangeableSettings; done(): void }): ReactElement {
  const [changes, setChanges] = useState<Partial<ChangeableSettings>>({});
  const [search, setSearch] = useState("");
  const lists = useFetch<Record<"record" | "playback", string[]>>("recorder/lists").answer;
  const blocks = inListOrder(useTopic("blocks"))
    .map(({ name }) => name)
    .filter((name) => matches(name, search));
  const { dataPath, prefix, fileSize, compress } = { ...settings, ...changes };
  const set = (more: Partial<ChangeableSettings>): void => setChanges((old) => ({ ...old, ...more }));
  const column = (list: "record" | "playback", title: string) => {
    const listed = changes[list] ?? lists?.[list] ?? [];
    const toggle = (name: string): void =>
      set({ [list]: listed.includes(name) ? listed.filter((other) => other !== name) : [...listed, name] });
    return {
      title,
      width: 80,
      cell: (name: string) => (
        <input
          type="checkbox"
          aria-label={`${title} ${name}`}
          checked={listed.includes(name)}
          onChange={() => toggle(name)}
        />
      ),
    };
  };
  const save = async (): Promise<unknown> => (await attempt(api.put("recorder/settings", changes))) && done();
  return (
    <Modal title="Recorder settings" action="Save" className="medium" onSubmit={save} onCancel={() => done()}>
      <Field label="Data path">
        <TextInput value={dataPath} onChange={(text) => set({ dataPath: text })} />
      </Field>
      <Field label="Prefix">
        <TextInput value={prefix} onChange={(text) => set({ prefix: text })} />
      </Field>
      <Field label="File size, kB">
        <NumberInput
          whole
          min={1}
          value={Math.round(fileSize / 1024)}
          onChange={(size) => size && set({ fileSize: 1024 * size })}
        />
      </Field>
      <Check label="Compress" value={compress} onChange={(on) => set({ compress: on })} />
      <div className="row">
        <SearchBox className="grow" label="Search the blocks" value={search} onChange={setSearch} />
        <Button onClick={() => set({ record: blocks })}>Record only these</Button>
        <Button onClick={() => set({ playback: blocks })}>Play only these</Button>
      </div>
      <div className="pane column">
        <Table
          label="Block lists"
          rows={blocks}
          keyOf={(name) => name}
          columns={[
            { title: "Block", cell: (name) => name },
            column("record", "Record"),
            column("playback", "Playback"),
          ]}
        />
      </div>
    </Modal>
  );
}
