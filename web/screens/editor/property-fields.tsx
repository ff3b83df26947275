import type { ReactElement } from "react";
import { PALETTE } from "../../../src/formulas/palette";
import { THEME_COLORS } from "../../../src/screens/vocabulary";
import { Select } from "../../ui/controls";
import { Field, NumberInput } from "../../ui/fields";

const COLORS = [
  ["", "Usual"] as const,
  ...THEME_COLORS,
  ...Object.entries(PALETTE).map(([name, hex]) => [hex, name.toLowerCase()] as const),
];

export function ColorField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string | undefined;
  onChange(color: string | undefined): void;
}): ReactElement {
  return (
    <Field label={label}>
      <Select
        aria-label={label}
        value={value ?? ""}
        options={COLORS}
        onChange={(color) => onChange(color || undefined)}
      />
      <input
        type="color"
        aria-label={`${label}, any`}
        value={value?.startsWith("#") ? value.slice(0, 7) : "#808080"}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

type Range = [number, number];

export function RangeField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: Range | undefined;
  onChange(range: Range | undefined): void;
}): ReactElement {
  const [low = 0, high = 1] = value ?? [];
  return (
    <Field label={label}>
      <NumberInput
        aria-label={`${label} from`}
        placeholder="auto"
        value={value?.[0]}
        onChange={(from) => onChange(from === undefined ? undefined : [from, high])}
      />
      <NumberInput
        aria-label={`${label} to`}
        placeholder="auto"
        value={value?.[1]}
        onChange={(to) => onChange(to === undefined ? undefined : [low, to])}
      />
    </Field>
  );
}
