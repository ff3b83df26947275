import "./editor.css";
import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignStartHorizontal,
  AlignStartVertical,
  BringToFront,
  Grid3x3,
  Redo2,
  SendToBack,
  Undo2,
} from "lucide-react";
import { type KeyboardEvent, type ReactElement, useState } from "react";
import type { Screen, ScreenObject } from "../../../src/screens/screen";
import { useDefinitions } from "../../connection/shared";
import { Button, IconButton, Select, Tag } from "../../ui/controls";
import { WithMenu } from "../../ui/menu";
import { rememberedStore } from "../../ui/store";
import { attempt } from "../../ui/toasts";
import { extentOf, Sheet } from "../sheet";
import { aligned, moved, pick } from "./arranging";
import { useDraft } from "./drafts";
import { droppedObjects } from "./dropping";
import { EditLayer } from "./edit-layer";
import { ItemTray } from "./item-tray";
import { defaultLook, ObjectProperties, ScreenProperties } from "./properties";
import { finish, save, saveAs } from "./saving";
import { drawnObject, reopened, TOOLS, type ToolName } from "./tools";

const clipboard = rememberedStore<ScreenObject[]>("clipboard", []);
const ALIGNMENTS = [
  ["left edges", AlignStartVertical, 0, 0],
  ["centres", AlignCenterVertical, 0, 0.5],
  ["right edges", AlignEndVertical, 0, 1],
  ["tops", AlignStartHorizontal, 1, 0],
  ["middles", AlignCenterHorizontal, 1, 0.5],
  ["bottoms", AlignEndHorizontal, 1, 1],
] as const;
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 4].map((zoom) => [zoom, `${100 * zoom} %`] as const);

export function ScreenEditor({
  file,
  stored,
}: {
  file: string;
  stored: { screen: Screen; revision: string; isImported: boolean };
}): ReactElement {
  const editing = useDraft(file, stored);
  const definitions = useDefinitions();
  const [tool, setTool] = useState<ToolName>("Select");
  const [chosen, select] = useState<number[]>([]);
  const [preview, setPreview] = useState<ScreenObject[]>();
  const { screen } = editing;
  const { objects, zoom = 1, snap = true } = screen;
  const grid = snap ? (screen.grid ?? 8) : 1;
  const selected = chosen.filter((index) => index < objects.length);
  const picked = pick(objects, selected);
  const others = objects.filter((_, index) => !selected.includes(index));
  const set = (changes: Partial<Screen>): void => editing.change({ ...screen, ...changes });
  const arrange = (
    behind: readonly ScreenObject[],
    added: readonly ScreenObject[],
    ahead: readonly ScreenObject[] = [],
  ): void => {
    set({ objects: [...behind, ...added, ...ahead] });
    select(added.map((_, index) => behind.length + index));
  };
  const edit = (change: (object: ScreenObject) => ScreenObject): void =>
    set({ objects: objects.map((object, index) => (selected.includes(index) ? change(object) : object)) });
  const drop = async (data: string, at: [number, number]): Promise<void> =>
    arrange(objects, (await attempt(droppedObjects(data, at, definitions))) ?? []);
  const open = async (): Promise<void> => {
    const changed = picked.length === 1 && picked[0] && (await reopened(picked[0]));
    if (changed) edit(() => changed);
  };
  const paste = (): void => {
    clipboard.update((held) => moved(held, [...held.keys()], 16, 16));
    arrange(objects, clipboard.get());
  };
  const cut = (): void => {
    clipboard.set(picked);
    arrange(others, []);
  };
  const commands = [
    { label: "Cut", keys: "Ctrl+X", disabled: picked.length === 0, run: cut },
    { label: "Copy", keys: "Ctrl+C", disabled: picked.length === 0, run: () => clipboard.set(picked) },
    { label: "Paste", keys: "Ctrl+V", run: paste },
    { label: "Delete", keys: "Delete", disabled: picked.length === 0, run: () => arrange(others, []) },
    { label: "Select all", keys: "Ctrl+A", run: () => select([...objects.keys()]) },
    { label: "Undo", keys: "Ctrl+Z", run: editing.undo },
    { label: "Redo", keys: "Ctrl+Y", run: editing.redo },
    { label: "Save", keys: "Ctrl+S", run: () => attempt(save(file, editing, stored.isImported)) },
  ];
  const onKeyDown = (event: KeyboardEvent): void => {
    const letter = event.key.toUpperCase() === "Z" && event.shiftKey ? "Y" : event.key.toUpperCase();
    const keys = event.ctrlKey || event.metaKey ? `Ctrl+${letter}` : event.key.replace("Backspace", "Delete");
    const [command, arrow] = [commands.find((one) => one.keys === keys), ARROWS[keys]];
    if ((event.target as Element).matches("input, textarea, select, [role=menu] *") && keys !== "Ctrl+S") return;
    if (command && !command.disabled) void command.run();
    else if (arrow && picked.length > 0)
      set({
        objects: moved(objects, selected, arrow[0] * (event.altKey ? 1 : grid), arrow[1] * (event.altKey ? 1 : grid)),
      });
    else if (keys === "Escape") tool === "Select" ? select([]) : setTool("Select");
    else return;
    event.preventDefault();
  };

  const layer = (
    <EditLayer
      {...{ selected, zoom, grid }}
      objects={preview ?? objects}
      isDrawing={tool !== "Select"}
      onSelect={select}
      onPreview={setPreview}
      onChange={(changed) => set({ objects: changed })}
      onOpen={open}
      onDrop={drop}
      onDraw={async (rect, isRising) => {
        setTool("Select");
        const drawn = await drawnObject(tool, rect, isRising, definitions);
        if (drawn) arrange(objects, [{ ...defaultLook.get(), ...drawn }]);
      }}
    />
  );
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the controls inside
    <div className="screen-editor column grow" onKeyDown={onKeyDown}>
      <div className="bar">
        <span className="row tool-group">
          {Object.entries(TOOLS).map(([name, icon]) => (
            <IconButton
              key={name}
              icon={icon}
              label={name}
              pressed={tool === name}
              onClick={() => setTool(name as ToolName)}
            />
          ))}
        </span>
        <span className="row tool-group">
          <IconButton icon={Undo2} label="Undo" disabled={!editing.canUndo} onClick={editing.undo} />
          <IconButton icon={Redo2} label="Redo" disabled={!editing.canRedo} onClick={editing.redo} />
        </span>
        <span className="row tool-group">
          {ALIGNMENTS.map(([name, icon, axis, share]) => (
            <IconButton
              key={name}
              icon={icon}
              label={`Align ${name}`}
              disabled={picked.length < 2}
              onClick={() => set({ objects: aligned(objects, selected, axis, share) })}
            />
          ))}
          <IconButton
            icon={BringToFront}
            label="Bring to the front"
            disabled={picked.length === 0}
            onClick={() => arrange(others, picked)}
          />
          <IconButton
            icon={SendToBack}
            label="Send to the back"
            disabled={picked.length === 0}
            onClick={() => arrange([], picked, others)}
          />
        </span>
        <IconButton icon={Grid3x3} label="Snap to the grid" pressed={snap} onClick={() => set({ snap: !snap })} />
        <Select aria-label="Zoom" value={zoom} options={ZOOMS} onChange={(factor) => set({ zoom: factor })} />
        <span className="grow" />
        <Tag tone="caution">{editing.isUnsaved ? "Editing, unsaved" : "Editing"}</Tag>
        <Button onClick={() => attempt(saveAs(file, editing))}>Save as…</Button>
        <Button disabled={!editing.isUnsaved} onClick={() => attempt(save(file, editing, stored.isImported))}>
          Save
        </Button>
        <Button look="primary" onClick={() => attempt(finish(file, editing, stored.isImported))}>
          Done
        </Button>
      </div>
      <div className="split grow">
        <ItemTray onAdd={(data) => drop(data, [16, Math.max(16, extentOf(screen)[1])])} />
        <WithMenu entries={commands}>
          <div className="column grow">
            <Sheet screen={preview ? { ...screen, objects: preview } : screen} zoom={zoom} overlay={layer} />
          </div>
        </WithMenu>
        <aside key={selected.join()} className="properties column form" aria-label="Properties">
          {picked.length > 0 ? (
            <ObjectProperties objects={picked} change={edit} onOpen={open} />
          ) : (
            <ScreenProperties screen={screen} set={set} />
          )}
        </aside>
      </div>
    </div>
  );
}
