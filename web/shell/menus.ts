import type { MenuEntry as ProjectEntry } from "../../src/commands/menu-file";
import { windowId, windowsOn } from "../../src/screens/desktop-changes";
import { TOOLS } from "../../src/screens/vocabulary";
import { newMonitor } from "../alarms/monitor-form";
import { sendCommand } from "../commands/send-command";
import { api, apiUrl, operatorName } from "../connection/api";
import { useCanOperate } from "../connection/hooks";
import { live } from "../connection/live";
import { useCanEdit, useDefined } from "../connection/shared";
import {
  changeDesktop,
  desktop,
  floatingArea,
  frontWindow,
  isShown,
  openWindow,
  page,
  shared,
  toggleTool,
} from "../desktop/desktop-store";
import { addPage } from "../desktop/desktop-view";
import { KINDS, titleOf } from "../desktop/window-content";
import {
  appendDesktop,
  chooseAndOpen,
  editFile,
  newFile,
  newScreen,
  openFile,
  saveDesktop,
  scriptFileAction,
  useScriptFileTypes,
} from "../files/file-actions";
import { download } from "../ui/download";
import type { MenuEntry, MenuItem } from "../ui/menu";
import { askText } from "../ui/modal";
import { rememberedStore, useStore } from "../ui/store";
import { themeChoice } from "../ui/theme";
import { attempt } from "../ui/toasts";
import { showAbout } from "./about";
import { printDesktop, printDialog } from "./printing";

/** This browser's own choices, over those of the ini file. */
export const toolBarChoice = rememberedStore<"Top" | "Left" | "Right" | null>("toolBar", null, sessionStorage);
export const statusBarChoice = rememberedStore<boolean | null>("statusBar", null, sessionStorage);

export function useMenus(): MenuItem[] {
  const canOperate = useCanOperate();
  const canEdit = useCanEdit();
  const projectMenus = useDefined<ProjectEntry[]>("menus") ?? [];
  const fromProject = (entry: ProjectEntry): MenuEntry => {
    if (entry.kind === "separator") return "-";
    if (entry.kind === "menu") return { label: entry.label, items: entry.entries.map(fromProject) };
    return { label: entry.label, hint: entry.command, disabled: !canOperate, run: () => sendCommand(entry.command) };
  };
  return [
    useFileMenu(canOperate, canEdit),
    ...projectMenus.map(fromProject).filter((menu) => menu !== "-"),
    useViewMenu(),
    {
      label: "&Tools",
      items: [
        { label: "&Data export", run: () => openWindow("export") },
        { label: "New &alarm monitor…", disabled: !canEdit, run: newMonitor },
        "-",
        { label: "&Interrupt Python", disabled: !canOperate, run: () => attempt(api.post("python/interrupt")) },
        { label: "&Restart Python", disabled: !canOperate, run: () => attempt(api.post("python/restart")) },
        "-",
        {
          label: "Your &name…",
          run: async () =>
            operatorName.set(
              (await askText("Your name", "For the histories", operatorName.get())) ?? operatorName.get(),
            ),
        },
      ],
    },
    useWindowMenu(),
    {
      label: "&Help",
      items: [
        { label: "&Manual", keys: "F1", run: () => openWindow("help") },
        { label: "&About", run: showAbout },
      ],
    },
  ];
}

function useFileMenu(canOperate: boolean, canEdit: boolean): MenuItem {
  const recent = useStore(shared)?.recentFiles ?? [];
  const scriptTypes = useScriptFileTypes();
  const hasListing = useStore(live.session)?.system.blockListing;
  const ofScripts = (mode: "new" | "append" | "saveAs"): MenuItem[] =>
    scriptTypes
      .filter(({ modes }) => modes.includes(mode))
      .map((type) => ({ label: `${type.label}…`, disabled: !canOperate, run: () => scriptFileAction(type, mode) }));
  return {
    label: "&File",
    items: [
      {
        label: "&New",
        items: [
          { label: "&Screen…", disabled: !canEdit, run: newScreen },
          { label: "&Page…", run: addPage },
          { label: "&Log…", run: () => newFile("log") },
          { label: "Script or &definition file…", disabled: !canEdit, run: () => newFile("editor") },
          { label: "&Block listing", disabled: !hasListing, run: () => download("blocks.lst", apiUrl("listing")) },
          ...ofScripts("new"),
        ],
      },
      { label: "&Open…", keys: "Ctrl+O", run: chooseAndOpen },
      { label: "&Edit a file…", disabled: !canOperate, run: () => editFile() },
      {
        label: "&Append",
        items: [{ label: "&Desktop…", disabled: !canOperate, run: appendDesktop }, ...ofScripts("append")],
      },
      {
        label: "&Save as",
        items: [{ label: "&Desktop…", disabled: !canEdit, run: saveDesktop }, ...ofScripts("saveAs")],
      },
      "-",
      { label: "&Print the window…", run: () => printDialog(frontWindow()) },
      { label: "Print the desk&top", run: printDesktop },
      ...(recent.length > 0 ? (["-"] as const) : []),
      ...recent.map((file) => ({ label: file.replaceAll("&", "&&"), run: () => openFile(file) })),
    ],
  };
}

function useViewMenu(): MenuItem {
  const current = useStore(desktop);
  const chosen = useStore(themeChoice);
  const themes = [
    ["light", "&Light"],
    ["dark", "&Dark"],
    ["system", "As the &system"],
  ] as const;
  return {
    label: "&View",
    items: [
      ...TOOLS.filter((tool) => tool !== "help").map((tool) => ({
        label: KINDS[tool].title,
        keys: KINDS[tool].keys,
        checked: isShown(tool, current),
        run: () => toggleTool(tool),
      })),
      "-",
      {
        label: "T&heme",
        items: themes.map(([theme, label]) => ({
          label,
          checked: chosen === theme,
          run: () => themeChoice.set(theme),
        })),
      },
    ],
  };
}

function useWindowMenu(): MenuItem {
  const [current, shownPage] = [useStore(desktop), useStore(page)];
  const system = useStore(live.session)?.system;
  const toolBar = useStore(toolBarChoice) ?? system?.toolBar;
  const hasStatusBar = useStore(statusBarChoice) ?? system?.statusBar;
  const arrangements = [
    ["tileAcross", "Tile &side by side"],
    ["tileDown", "Tile &one above another"],
    ["cascade", "C&ascade"],
    ["minimizeAll", "&Minimise all"],
    ["restoreAll", "&Restore all"],
    ["closeAll", "&Close all"],
  ] as const;
  return {
    label: "&Window",
    items: [
      ...arrangements.map(([action, label]) => ({
        label,
        run: () => changeDesktop({ action, page: shownPage, area: floatingArea() }),
      })),
      "-",
      {
        label: "&Tool bar",
        items: (["Top", "Left", "Right"] as const).map((side) => ({
          label: side,
          checked: toolBar === side,
          run: () => toolBarChoice.set(side),
        })),
      },
      { label: "Status &bar", checked: hasStatusBar, run: () => statusBarChoice.set(!hasStatusBar) },
      "-",
      ...(current ? windowsOn(current, shownPage) : []).map((window) => ({
        label: titleOf(window).replaceAll("&", "&&"),
        run: () => changeDesktop({ action: window.state === "minimized" ? "restore" : "raise", id: windowId(window) }),
      })),
    ],
  };
}
