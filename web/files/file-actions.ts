import type { Opening, OpenMode, ScriptFileType } from "../../src/station/file-opener";
import { api } from "../connection/api";
import { useFetch } from "../connection/hooks";
import { live } from "../connection/live";
import { status } from "../connection/shared";
import { openWindow, page, shared } from "../desktop/desktop-store";
import { startEditing } from "../screens/editor/drafts";
import { confirmAction } from "../ui/modal";
import { rememberedStore, useStore } from "../ui/store";
import { attempt, notify } from "../ui/toasts";
import { chooseFiles, type FileKind } from "./file-dialog";

type FileTypes = { builtIn: FileKind[]; added: ScriptFileType[] };

export const SCREENS: FileKind = { label: "Screens", extensions: [".scr"] };
const DESKTOPS: FileKind = { label: "Desktops", extensions: [".dt"] };
const LOGS: FileKind = { label: "Logs", extensions: [".log"] };

/** Where the editor of a file should put its cursor. */
export const wantedLine = rememberedStore("wantedLine", { file: "", line: 1 }, sessionStorage);

export function isViewable(file: string): boolean {
  return /\.(g?scr|log)$/i.test(file);
}

export function useScriptFileTypes(): ScriptFileType[] {
  return useFetch<FileTypes>("file-types", undefined, useStore(status)?.fileTypes).answer?.added ?? [];
}

async function load(file: string, mode: OpenMode): Promise<void> {
  const { loaded, diagnostics } = await api.post<Opening>("file/open", { file, mode, page: page.get() });
  const fault = diagnostics.find(({ severity }) => severity === "error");
  if (!loaded) throw new Error(`${fault?.file}:${fault?.line}: ${fault?.message}`);
  if (!isViewable(file)) notify(`Loaded ${file}`);
}

export async function openFile(file: string): Promise<void> {
  const isOperator = live.session.get()?.role === "operator";
  if (/\.ini$/i.test(file)) return editFile(file);
  if (!isOperator && isViewable(file)) return openWindow(/\.log$/i.test(file) ? "log" : "screen", file);
  if (/\.cpb$/i.test(file) && !(await confirmAction("Start a batch", `${file} will send its commands.`, "Start")))
    return;
  await attempt(load(file, "open"));
}

export async function chooseAndOpen(): Promise<void> {
  const { builtIn = [], added = [] } = (await attempt(api.get<FileTypes>("file-types"))) ?? {};
  const kinds = [
    ...builtIn,
    ...added.filter(({ modes }) => modes.includes("open")),
    { label: "Settings", extensions: [".ini"] },
  ];
  for (const file of await chooseFiles({ title: "Open", action: "Open", kinds })) await openFile(file);
}

export async function editFile(file?: string, line = 1): Promise<void> {
  for (const chosen of file ? [file] : await chooseFiles({ title: "Edit a file", action: "Edit" })) {
    wantedLine.set({ file: chosen, line });
    openWindow("editor", chosen);
  }
}

export async function newScreen(): Promise<void> {
  const [file] = await chooseFiles({ title: "New screen", action: "Create", kinds: [SCREENS], isNew: true });
  if (!file || !(await attempt(api.put("screen", { file, revision: "", screen: { objects: [] } })))) return;
  startEditing(file);
  openWindow("screen", file);
}

export async function newFile(kind: "log" | "editor"): Promise<void> {
  const [file] = await chooseFiles({
    title: "New file",
    action: "Create",
    kinds: kind === "log" ? [LOGS] : undefined,
    isNew: true,
  });
  if (file && (kind === "log" || (await attempt(api.put("file", { file, revision: "", text: "" })))))
    openWindow(kind, file);
}

export async function appendDesktop(): Promise<void> {
  for (const file of await chooseFiles({ title: "Append a desktop", action: "Append", kinds: [DESKTOPS] }))
    await attempt(load(file, "append"));
}

export async function saveDesktop(): Promise<void> {
  const own = shared.get()?.file;
  const [file] = await chooseFiles({
    title: "Save the desktop",
    action: "Save",
    kinds: [DESKTOPS],
    name: own,
    isNew: true,
  });
  const isAnothers = file !== own && (await attempt(api.get<string[]>("files")))?.includes(file ?? "");
  if (!file || (isAnothers && !(await confirmAction("Replace the file", `${file} already exists.`, "Replace")))) return;
  if (await attempt(api.post("desktop/save", { file }))) notify(`Saved ${file}`);
}

export async function scriptFileAction(type: ScriptFileType, mode: OpenMode): Promise<void> {
  for (const file of await chooseFiles({ title: type.label, action: "OK", kinds: [type], isNew: mode !== "append" }))
    await attempt(load(file, mode));
}
