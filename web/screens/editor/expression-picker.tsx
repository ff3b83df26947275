import { type ReactElement, useState } from "react";
import type { ExpressionSource } from "../../../src/formulas/sources";
import { useDefinitions } from "../../connection/shared";
import { pickItem } from "../../telemetry/item-picker";
import { Button, Select } from "../../ui/controls";
import { Check, Field } from "../../ui/fields";
import { ask, type Done, Modal } from "../../ui/modal";

export function pickExpression(initial?: ExpressionSource): Promise<ExpressionSource | undefined> {
  return ask<ExpressionSource>((done) => <ExpressionPicker initial={initial} done={done} />);
}

function ExpressionPicker({
  initial,
  done,
}: {
  initial?: ExpressionSource;
  done: Done<ExpressionSource>;
}): ReactElement {
  const expressions = (useDefinitions()?.formulas ?? []).filter(({ item }) => item === undefined);
  const [name, setName] = useState(initial?.expression);
  const [given, setGiven] = useState(() =>
    (initial?.arguments ?? []).map((one) =>
      "item" in one ? { text: one.item, trigger: !!one.trigger } : { text: String(one.constant), trigger: false },
    ),
  );
  const formula = expressions.find((other) => other.name === name) ?? expressions[0];
  const entries = (formula?.parameters ?? []).map((_, index) => given[index] ?? { text: "", trigger: true });
  const set = (index: number, changes: object): void =>
    setGiven(entries.map((entry, at) => (at === index ? { ...entry, ...changes } : entry)));
  const isConstant = (text: string): boolean => Number.isFinite(Number(text));
  const submit = (): void =>
    done(
      formula && {
        expression: formula.name,
        arguments: entries.map(({ text, trigger }) =>
          isConstant(text) ? { constant: Number(text) } : { item: text, trigger },
        ),
      },
    );
  return (
    <Modal
      title="Choose an expression"
      action="OK"
      className="medium"
      disabled={!formula || entries.some(({ text }) => !text.trim())}
      onSubmit={submit}
      onCancel={() => done()}
    >
      <Field label="Expression">
        <Select value={formula?.name ?? ""} options={expressions.map((one) => one.name)} onChange={setName} />
      </Field>
      <p className="mono muted">{formula?.text ?? "The project has no expression. They are defined in .qlf files."}</p>
      {entries.map(({ text, trigger }, index) => (
        <div key={formula?.parameters[index]} className="field">
          <span>{formula?.parameters[index]}</span>
          <span className="row">
            <input
              className="grow mono"
              aria-label={formula?.parameters[index]}
              placeholder="A number, or Block.Item"
              value={text}
              onChange={(event) => set(index, { text: event.target.value })}
            />
            <Button onClick={async () => set(index, { text: (await pickItem({ raw: true }))?.item ?? text })}>
              Item…
            </Button>
            <Check
              label="Trigger"
              disabled={isConstant(text)}
              value={trigger && !isConstant(text)}
              onChange={(on) => set(index, { trigger: on })}
            />
          </span>
        </div>
      ))}
    </Modal>
  );
}
