import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { MonitorForm } from "../../src/alarms/monitor-writer";
import { api } from "../connection/api";
import { pickItem } from "../telemetry/item-picker";
import { Button, IconButton, Select } from "../ui/controls";
import { Check, Field, NumberInput } from "../ui/fields";
import { ask, Modal } from "../ui/modal";
import { notify, textOf } from "../ui/toasts";

type Action = MonitorForm["actions"][number];

const BLANK_ACTIONS: Readonly<Record<string, Action>> = {
  Message: { kind: "message", text: "" },
  Log: { kind: "log", file: "alarms.log", text: "" },
  Command: { kind: "command", command: "" },
  Python: { kind: "python", call: "" },
  Mail: { kind: "email", host: "", from: "", to: "", subject: "", body: "", perHour: 5 },
};
const LABELS: Readonly<Record<string, string>> = { host: "SMTP host", perHour: "Most per hour", call: "Function call" };

export function newMonitor(): Promise<unknown> {
  return ask((done) => <Form done={done} />);
}

function Form({ done }: { done(): void }): ReactElement {
  const [monitor, setMonitor] = useState<MonitorForm>({
    name: "",
    severity: "critical",
    item: "",
    condition: "",
    count: 1,
    timeout: 0,
    repeats: false,
    actions: [],
  });
  const [fault, setFault] = useState("");
  const { name, severity, item, conversion, condition, count, timeout, repeats, actions } = monitor;
  const set = (changes: Partial<MonitorForm>): void => setMonitor((old) => ({ ...old, ...changes }));
  const file = `${name.trim().replace(/[^\p{L}\p{N}]+/gu, "-")}.cfg`;
  const save = (): unknown =>
    api.post("alarm-monitors", { file, monitor }).then(
      () => {
        notify(`${name} is running, from ${file}`);
        done();
      },
      (error: unknown) => setFault(textOf(error)),
    );
  return (
    <Modal
      title="New alarm monitor"
      action="Save and start"
      className="medium"
      disabled={!name.trim() || !item || !condition.trim()}
      onSubmit={save}
      onCancel={() => done()}
    >
      <Field label="Name">
        <input className="grow" data-autofocus value={name} onChange={(event) => set({ name: event.target.value })} />
      </Field>
      <Field label="Severity">
        <Select value={severity} options={["critical", "warning"]} onChange={(chosen) => set({ severity: chosen })} />
      </Field>
      <Field label="Item">
        <input
          className="grow mono"
          value={item}
          onChange={(event) => set({ item: event.target.value, conversion: undefined })}
        />
        {item && <span className="muted">{conversion || "raw"}</span>}
        <Button onClick={async () => set((await pickItem({ single: true })) ?? {})}>Choose…</Button>
      </Field>
      <Field label="Condition">
        <input
          className="grow mono"
          placeholder="Value > 80 or abs(Delta) > 5"
          value={condition}
          onChange={(event) => set({ condition: event.target.value })}
        />
      </Field>
      <div className="row">
        True for{" "}
        <NumberInput aria-label="Count" value={count} min={1} whole onChange={(value = 1) => set({ count: value })} />{" "}
        samples in a row, within
        <NumberInput
          aria-label="Timeout"
          placeholder="any"
          value={timeout || undefined}
          min={0}
          onChange={(value = 0) => set({ timeout: value })}
        />{" "}
        s
      </div>
      <Check label="Fire again while it stays true" value={repeats} onChange={(on) => set({ repeats: on })} />
      {[...actions.entries()].map(([position, { kind, ...fields }]) => (
        <div key={position} className="column form">
          <h3 className="row">
            <span className="grow">{kind}</span>
            <IconButton
              icon={X}
              label="Remove the action"
              onClick={() => set({ actions: actions.toSpliced(position, 1) })}
            />
          </h3>
          {Object.entries(fields).map(([key, value]) => (
            <Field key={key} label={LABELS[key] ?? key.replace(/^./, (letter) => letter.toUpperCase())}>
              <input
                className="grow"
                value={value}
                onChange={({ target }) =>
                  set({
                    actions: actions.with(position, {
                      kind,
                      ...fields,
                      [key]: typeof value === "number" ? Number(target.value) || 0 : target.value,
                    } as Action),
                  })
                }
              />
            </Field>
          ))}
        </div>
      ))}
      <div className="row">
        <span className="muted">Add an action</span>
        {Object.entries(BLANK_ACTIONS).map(([label, action]) => (
          <Button key={label} onClick={() => set({ actions: [...actions, action] })}>
            {label}
          </Button>
        ))}
      </div>
      {fault && (
        <p className="danger" role="alert">
          {fault}
        </p>
      )}
    </Modal>
  );
}
