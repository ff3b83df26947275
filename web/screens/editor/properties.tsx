import type { ReactElement } from "react";
import type { Look, Rect, Screen, ScreenObject } from "../../../src/screens/screen";
import { GRAPH_STYLES, ORIENTATIONS } from "../../../src/screens/vocabulary";
import { Button, Select } from "../../ui/controls";
import { Check, Field, NumberInput, TextInput } from "../../ui/fields";
import { rememberedStore, useStore } from "../../ui/store";
import { nameOf } from "../objects/object-view";
import { DataProperties } from "./data-properties";
import { ColorField, RangeField } from "./property-fields";

/** What new objects get. */
export const defaultLook = rememberedStore<Look>("defaultLook", {});

function LookProperties({ look, set }: { look: Look; set(changes: Look): void }): ReactElement {
  return (
    <>
      <ColorField label="Colour" value={look.color} onChange={(color) => set({ color })} />
      <ColorField label="Background" value={look.background} onChange={(background) => set({ background })} />
      <Field label="Font">
        <TextInput
          placeholder="usual"
          maxLength={100}
          value={look.font ?? ""}
          onChange={(font) => set({ font: font || undefined })}
        />
        <NumberInput
          aria-label="Font size"
          placeholder="13"
          min={1}
          max={500}
          value={look.fontSize}
          onChange={(fontSize) => set({ fontSize })}
        />
      </Field>
      <div className="row">
        {(["bold", "italic", "underline"] as const).map((key) => (
          <Check key={key} label={key} value={!!look[key]} onChange={(on) => set({ [key]: on || undefined })} />
        ))}
      </div>
      <Field label="Align">
        <Select
          value={look.align ?? "usual"}
          options={["usual", "left", "center", "right"]}
          onChange={(align) => set({ align: align === "usual" ? undefined : align })}
        />
      </Field>
      <Field label="Line width">
        <NumberInput
          placeholder="1"
          min={0}
          max={100}
          value={look.lineWidth}
          onChange={(lineWidth) => set({ lineWidth })}
        />
      </Field>
    </>
  );
}

export function ScreenProperties({
  screen,
  set,
}: {
  screen: Screen;
  set(changes: Partial<Screen>): void;
}): ReactElement {
  return (
    <>
      <h3>Window</h3>
      <Field label="Title">
        <TextInput
          maxLength={200}
          value={screen.title ?? ""}
          onChange={(title) => set({ title: title || undefined })}
        />
      </Field>
      <ColorField label="Sheet" value={screen.background} onChange={(background) => set({ background })} />
      <div className="row">
        <Check label="Caption" value={screen.caption ?? true} onChange={(caption) => set({ caption })} />
        <Check label="Scroll bars" value={screen.scrollBars ?? true} onChange={(scrollBars) => set({ scrollBars })} />
      </div>
      <Field label="Grid">
        <NumberInput whole min={1} max={200} value={screen.grid ?? 8} onChange={(grid) => set({ grid })} />
      </Field>
      <h3>New objects</h3>
      <LookProperties
        look={useStore(defaultLook)}
        set={(changes) => defaultLook.update((old) => ({ ...old, ...changes }))}
      />
    </>
  );
}

interface Props {
  /** It shows the first; a change goes to all that can take it. */
  readonly objects: readonly ScreenObject[];
  change(edit: (object: ScreenObject) => ScreenObject): void;
  onOpen(): void;
}

export function ObjectProperties({ objects, change, onOpen }: Props): ReactElement | null {
  const [first] = objects;
  if (!first) return null;
  const data = objects.find((object) => object.type === "data");
  const setLook = (changes: Look): void => change((object) => ({ ...object, ...changes }));
  const setOwn = (changes: object): void =>
    change((object) => (object.type === first.type ? { ...object, ...changes } : object));
  const text = (label: string, key: string, value: string): ReactElement => (
    <Field label={label}>
      <textarea aria-label={label} rows={2} value={value} onChange={(event) => setOwn({ [key]: event.target.value })} />
    </Field>
  );
  const ranged = objects.find(
    (object) =>
      object.type === "scale" || (object.type === "data" && GRAPH_STYLES.some((style) => style === object.style)),
  );
  return (
    <>
      <h3>{objects.length > 1 ? `${objects.length} objects` : first.type.replace("dR", "d r")}</h3>
      {objects.length === 1 && (first.type === "data" || first.type === "image") && (
        <Button className="clip" onClick={onOpen}>
          {first.type === "data" ? nameOf(first.source) : first.file}
        </Button>
      )}
      {first.type === "text" && text("Text", "text", first.text)}
      {first.type === "button" && text("Label", "label", first.label)}
      {first.type === "button" && text("Command", "command", first.command)}
      {first.type === "scale" && (
        <Field label="Shows">
          <Select
            value={first.axis}
            options={[
              ["x", "the x range"],
              ["y", "the y range"],
            ]}
            onChange={(axis) => setOwn({ axis })}
          />
        </Field>
      )}
      {data && (
        <DataProperties
          object={data}
          set={(changes) => change((object) => (object.type === "data" ? { ...object, ...changes } : object))}
          setMeaning={(changes) =>
            change((object) =>
              object.type === "data" ? { ...object, source: { ...object.source, ...changes } } : object,
            )
          }
        />
      )}
      {ranged && <RangeField label="x range" value={ranged.xRange} onChange={(xRange) => setLook({ xRange })} />}
      {ranged && <RangeField label="y range" value={ranged.yRange} onChange={(yRange) => setLook({ yRange })} />}
      {(ranged ?? data) && (
        <Field label="Orientation">
          <Select
            aria-label="Orientation"
            value={(ranged ?? data)?.orientation ?? (ranged ? "1L" : "4L")}
            options={ORIENTATIONS}
            onChange={(orientation) => setLook({ orientation })}
          />
        </Field>
      )}
      <h3>Look</h3>
      <LookProperties look={first} set={setLook} />
      <h3>Left, top, width, height</h3>
      <div className="row">
        {["Left", "Top", "Width", "Height"].map((label, index) => (
          <NumberInput
            key={label}
            aria-label={label}
            min={0}
            max={100_000}
            value={first.rect[index]}
            onChange={(value = 0) => change((object) => ({ ...object, rect: object.rect.with(index, value) as Rect }))}
          />
        ))}
      </div>
    </>
  );
}
