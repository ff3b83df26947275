import "./shell.css";
import { Moon, Search, Sun } from "lucide-react";
import { type ReactElement, useEffect, useEffectEvent } from "react";
import { TOOLS } from "../../src/screens/vocabulary";
import { AlarmBanner } from "../alarms/alarm-banner";
import { api } from "../connection/api";
import { useCanOperate } from "../connection/hooks";
import { live } from "../connection/live";
import { status } from "../connection/shared";
import { openWindow, toggleTool } from "../desktop/desktop-store";
import { DesktopView, PageTabs } from "../desktop/desktop-view";
import { KINDS } from "../desktop/window-content";
import { chooseAndOpen } from "../files/file-actions";
import icon from "../icon.svg";
import { Button, classes, IconButton, Select, Tag } from "../ui/controls";
import { MenuBar } from "../ui/menu";
import { Modals } from "../ui/modal";
import { useStore } from "../ui/store";
import { theme, themeChoice } from "../ui/theme";
import { attempt, Toasts } from "../ui/toasts";
import { PlaybackBanner, PythonBanner } from "./banners";
import { ConnectionBanner } from "./connection-banner";
import { statusBarChoice, toolBarChoice, useMenus } from "./menus";
import { searchEverything } from "./search-box";
import { StationDialogs } from "./station-dialogs";
import { StatusBar } from "./status-bar";
import { ToolBar } from "./tool-bar";

export function App(): ReactElement {
  const session = useStore(live.session);
  const toolBar = useStore(toolBarChoice) ?? session?.system.toolBar ?? "Top";
  const hasStatusBar = useStore(statusBarChoice) ?? session?.system.statusBar ?? true;
  const confirmsLeaving = session?.system.confirmTermination;
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (confirmsLeaving) addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [confirmsLeaving]);
  return (
    <div className={classes("app column fill", useStore(live.state) !== "online" && "offline")}>
      <TitleBar />
      <div className="page-bar row">
        <PageTabs />
        {toolBar === "Top" && <ToolBar />}
      </div>
      <ConnectionBanner />
      <PlaybackBanner />
      <PythonBanner />
      <div className="split grow">
        {toolBar === "Left" && <ToolBar upright />}
        <DesktopView />
        {toolBar === "Right" && <ToolBar upright />}
      </div>
      <AlarmBanner />
      {hasStatusBar && <StatusBar />}
      <StationDialogs />
      <Modals />
      <Toasts />
    </div>
  );
}

function TitleBar(): ReactElement {
  const session = useStore(live.session);
  const menus = useMenus();
  const isDark = useStore(theme) === "dark";
  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    const tool = TOOLS.find((name) => KINDS[name].keys === event.key);
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (document.querySelector("dialog:modal")) return;
    if (tool) toggleTool(tool);
    else if (event.key === "F1") openWindow("help");
    else if (letter === "k") void searchEverything(menus);
    else if (letter === "o") void chooseAndOpen();
    else return;
    event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
  return (
    <header className="title-bar row">
      <img src={icon} alt="" width={20} />
      <h1>
        {session?.project.title} <span className="muted">[{session?.instance}]</span>
      </h1>
      <MenuBar menus={menus} />
      <span className="grow" />
      {session?.role === "viewer" && <Tag>Viewer</Tag>}
      <Button icon={Search} className="search-button" onClick={() => searchEverything(menus)}>
        Search <kbd>Ctrl K</kbd>
      </Button>
      <SourceChoice />
      <IconButton
        icon={isDark ? Sun : Moon}
        label="Switch between light and dark"
        onClick={() => themeChoice.set(isDark ? "light" : "dark")}
      />
    </header>
  );
}

function SourceChoice(): ReactElement {
  const session = useStore(live.session);
  const { source = "", sources = [] } = useStore(status) ?? {};
  useEffect(() => {
    if (session) document.title = `${session.project.title} [${session.instance}] - ${source}`;
  }, [session, source]);
  return (
    <Select
      aria-label="Data source"
      disabled={!useCanOperate()}
      value={source}
      options={sources}
      onChange={(chosen) => attempt(api.put("source", { source: chosen }))}
    />
  );
}
