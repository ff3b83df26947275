import { ApiError, api } from "../../connection/api";
import { openWindow } from "../../desktop/desktop-store";
import { chooseFiles } from "../../files/file-dialog";
import { Button } from "../../ui/controls";
import { ask, Modal } from "../../ui/modal";
import { notify } from "../../ui/toasts";
import { extentOf } from "../sheet";
import { type Editing, stopEditing } from "./drafts";

async function put(file: string, { screen }: Editing, revision: string): Promise<string> {
  const [width, height] = extentOf(screen);
  const size = screen.objects.length > 0 ? [width + 16, height + 16] : undefined;
  const saved = await api.put<{ revision: string }>("screen", { file, revision, screen: { ...screen, size } });
  notify(`Saved ${file}`);
  return saved.revision;
}

function choose<Choice extends string>(
  title: string,
  text: string,
  choices: readonly Choice[],
): Promise<Choice | undefined> {
  return ask<Choice>((done) => (
    <Modal title={title} onCancel={() => done()}>
      <p>{text}</p>
      <footer className="row">
        <Button onClick={() => done()}>Cancel</Button>
        {choices.map((choice) => (
          <Button key={choice} onClick={() => done(choice)}>
            {choice}
          </Button>
        ))}
      </footer>
    </Modal>
  ));
}

export async function saveAs(file: string, editing: Editing): Promise<boolean> {
  const kinds = [{ label: "Screens", extensions: [".scr"] }];
  const [name] = await chooseFiles({
    title: "Save the screen as",
    action: "Save",
    kinds,
    name: file.replace(/\.\w+$/, "-2.scr"),
    isNew: true,
  });
  if (!name) return false;
  await put(name, editing, "");
  editing.settle();
  stopEditing(file);
  openWindow("screen", name);
  return true;
}

/** False when the operator has backed out. */
export async function save(file: string, editing: Editing, isImported: boolean): Promise<boolean> {
  if (isImported) return saveAs(file, editing);
  try {
    editing.settle(await put(file, editing, editing.revision));
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 409)) throw error;
    const choice = await choose("Not saved", `${error.message}.`, ["Drop my changes", "Replace theirs", "Save as…"]);
    if (choice === "Save as…" || !choice) return !!choice && saveAs(file, editing);
    const theirs = await api.get<{ revision?: string }>("screen", { file });
    editing.settle(choice === "Replace theirs" ? await put(file, editing, theirs.revision ?? "") : undefined);
  }
  return true;
}

export async function finish(file: string, editing: Editing, isImported: boolean): Promise<void> {
  const choice = editing.isUnsaved
    ? await choose("Unsaved changes", `${file} has changes.`, ["Drop them", "Save"])
    : "Drop them";
  if (choice === "Drop them") editing.settle();
  else if (!choice || !(await save(file, editing, isImported))) return;
  stopEditing(file);
}
