import type { ReactElement } from "react";
import { LIMIT_WORDS } from "../../../src/alarms/limits";
import type { DataObject } from "../../../src/screens/screen";
import { DATA_STYLES, GRAPH_STYLES, NUMBER_STYLES } from "../../../src/screens/vocabulary";
import { useDefinitions } from "../../connection/shared";
import { Select } from "../../ui/controls";
import { Check, Field, NumberInput, TextInput } from "../../ui/fields";
import { ColorField } from "./property-fields";

const STYLE_NAMES: Readonly<Record<string, string>> = {
  signed: "signed decimal",
  image: "status image",
  yt: "y(t)",
  yx: "y(x)",
};
const OWN = "(the item's own)";

interface Props {
  readonly object: DataObject;
  set(changes: Partial<DataObject>): void;
  setMeaning(changes: Partial<Pick<DataObject["source"], "alarm" | "textReference" | "imageMap" | "staleAfter">>): void;
}

export function DataProperties({ object, set, setMeaning }: Props): ReactElement {
  const { style, source, alarmColors, traceColors = [] } = object;
  const definitions = useDefinitions();
  const is = (...styles: readonly string[]): boolean => styles.includes(style);
  const number = (
    label: string,
    key: "digits" | "columns" | "rows" | "barWidth" | "scrollWidth",
    min: number,
    max: number,
  ): ReactElement => (
    <Field label={label}>
      <NumberInput
        whole
        min={min}
        max={max}
        placeholder="usual"
        value={object[key]}
        onChange={(value) => set({ [key]: value })}
      />
    </Field>
  );
  const flag = (
    label: string,
    key: "hexPrefix" | "autoScale" | "fixedSize" | "gridX" | "gridY" | "axes",
  ): ReactElement => <Check label={label} value={!!object[key]} onChange={(on) => set({ [key]: on || undefined })} />;
  const meaning = (
    label: string,
    key: "alarm" | "textReference",
    names: readonly { name: string }[] = [],
  ): ReactElement => (
    <Field label={label}>
      <Select
        value={source[key] ?? OWN}
        options={[OWN, ["", "None"], ...names.map(({ name }) => name)]}
        onChange={(name) => setMeaning({ [key]: name === OWN ? undefined : name })}
      />
    </Field>
  );
  return (
    <>
      <Field label="Style">
        <Select
          aria-label="Style"
          value={style}
          options={DATA_STYLES.map((one) => [one, STYLE_NAMES[one] ?? one] as const)}
          onChange={(chosen) => set({ style: chosen, ...(chosen === "yt" && { axes: true, gridY: true }) })}
        />
      </Field>
      {is(...NUMBER_STYLES) && number("Digits", "digits", 1, 400)}
      {is("float") && (
        <Field label="Format">
          <TextInput
            placeholder="%g, or %6.2f V"
            maxLength={100}
            value={object.format ?? ""}
            onChange={(format) => set({ format: format || undefined })}
          />
        </Field>
      )}
      {is("hexadecimal") && flag("With 0x", "hexPrefix")}
      {!is(...GRAPH_STYLES) && number("Columns", "columns", 1, 65_536)}
      {is("casting") && meaning("Reference", "textReference", definitions?.textReferences)}
      {is("image") && (
        <Field label="Image map">
          <Select
            value={source.imageMap ?? ""}
            options={definitions?.imageMaps ?? []}
            onChange={(name) => setMeaning({ imageMap: name || undefined })}
          />
        </Field>
      )}
      {is("bargraph") && (
        <>
          {number("Width, %", "barWidth", 1, 100)}
          <Field label="Crowded bars">
            <Select
              value={object.barMode ?? "max"}
              options={["min", "max", "mean"]}
              onChange={(barMode) => set({ barMode })}
            />
          </Field>
        </>
      )}
      {is("bitmap") && (
        <>
          <Field label="Palette">
            <Select
              value={object.palette ?? "linear"}
              options={["linear", "grey", "log"]}
              onChange={(palette) => set({ palette })}
            />
          </Field>
          {flag("Scale to the largest value", "autoScale")}
          {flag("One pixel for each element", "fixedSize")}
        </>
      )}
      {is("yt") && (
        <>
          <Field label="Moves with">
            <Select
              value={object.updateMode ?? "time"}
              options={[
                ["time", "real time"],
                ["arrival", "block arrival"],
              ]}
              onChange={(updateMode) => set({ updateMode })}
            />
          </Field>
          {object.updateMode === "arrival" && (
            <Field label="Period, s">
              <NumberInput min={1e-6} value={object.period ?? 1} onChange={(period) => set({ period })} />
            </Field>
          )}
          {number("Scroll, %", "scrollWidth", 0, 100)}
          <div className="row">
            {flag("Axes", "axes")}
            {flag("x grid", "gridX")}
            {flag("y grid", "gridY")}
          </div>
          {[1, 2, 3, 4].map((trace) => (
            <ColorField
              key={trace}
              label={`Trace ${trace + 1}`}
              value={traceColors[trace - 1]}
              onChange={(color) =>
                set({
                  traceColors: [1, 2, 3, 4].map(
                    (other) => (other === trace ? color : traceColors[other - 1]) ?? `trace-${other}`,
                  ),
                })
              }
            />
          ))}
        </>
      )}
      {meaning("Alarm", "alarm", definitions?.alarms)}
      {source.alarm &&
        (["redHigh", "yellowHigh", "ok", "yellowLow", "redLow"] as const).map((state) => (
          <ColorField
            key={state}
            label={LIMIT_WORDS[state]}
            value={alarmColors?.[state]}
            onChange={(color) => set({ alarmColors: { ...alarmColors, [state]: color } })}
          />
        ))}
      <Field label="Stale after, s">
        <NumberInput
          min={0.1}
          placeholder="by its rate"
          value={source.staleAfter}
          onChange={(staleAfter) => setMeaning({ staleAfter })}
        />
      </Field>
    </>
  );
}
