import { type ComponentProps, type ReactElement, type ReactNode, useState } from "react";
import { Button } from "./controls";

export function Field({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children
    <label className="field">
      <span>{label}</span>
      <span className="row">{children}</span>
    </label>
  );
}

type InputProps = Omit<ComponentProps<"input">, "value" | "onChange">;

/** Tells of its text on Enter or on leaving, so that typing a value is one change. */
export function TextInput({
  value,
  onChange,
  ...props
}: InputProps & { value: string; onChange(text: string): void }): ReactElement {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined && typed !== value) onChange(typed);
    setTyped(undefined);
  };
  return (
    <input
      className="grow"
      spellCheck={false}
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key !== "Enter" || typed === undefined) return;
        event.preventDefault();
        commit();
      }}
      {...props}
    />
  );
}

interface NumberProps extends Omit<InputProps, "min" | "max"> {
  readonly value: number | undefined;
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
  onChange(value: number | undefined): void;
}

export function NumberInput({
  value,
  min = -Infinity,
  max = Infinity,
  whole,
  onChange,
  ...props
}: NumberProps): ReactElement {
  const take = (text: string): void => {
    const number = Math.max(min, Math.min(max, whole ? Math.round(Number(text)) : Number(text)));
    if (text.trim() === "") onChange(undefined);
    else if (Number.isFinite(number)) onChange(number);
  };
  return <TextInput inputMode="decimal" size={5} value={String(value ?? "")} onChange={take} {...props} />;
}

export function Check({
  label,
  value,
  onChange,
  disabled,
}: {
  label: string;
  value: boolean;
  disabled?: boolean;
  onChange(on: boolean): void;
}): ReactElement {
  return (
    <label className="row check">
      <input type="checkbox" checked={value} disabled={disabled} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

export function Tabs<Name extends string>({
  names,
  value,
  onChange,
}: {
  names: readonly NoInfer<Name>[];
  value: Name;
  onChange(name: NoInfer<Name>): void;
}): ReactElement {
  return (
    <span className="row tabs" role="tablist">
      {names.map((name) => (
        <Button key={name} look="quiet" role="tab" aria-selected={name === value} onClick={() => onChange(name)}>
          {name}
        </Button>
      ))}
    </span>
  );
}
