import {
  Activity,
  AppWindow,
  Bell,
  BookOpen,
  Disc,
  Download,
  FileCode,
  FileText,
  FolderTree,
  type LucideIcon,
  MessageSquare,
  Send,
  SquareTerminal,
  TriangleAlert,
} from "lucide-react";
import { Component, type ComponentType, lazy, type ReactElement, type ReactNode, Suspense } from "react";
import type { DesktopWindow } from "../../src/screens/desktop";
import type { WindowKind } from "../../src/screens/vocabulary";
import { AlarmPanel } from "../alarms/alarm-panel";
import { CommandPanel } from "../commands/command-panel";
import { ConsolePanel } from "../console/console-panel";
import { Explorer } from "../explorer/explorer";
import { ExportPanel } from "../export/export-panel";
import { LogView } from "../messages/log-view";
import { MessageList } from "../messages/message-list";
import { ProblemList } from "../problems/problem-list";
import { RecorderPanel } from "../recorder/recorder-panel";
import { ScreenWindow } from "../screens/screen-window";
import { TelemetryBrowser } from "../telemetry/telemetry-browser";
import { textOf } from "../ui/toasts";
import type { ContentProps } from "./frame-wishes";

export const KINDS: Readonly<
  Record<WindowKind, { title: string; icon: LucideIcon; keys?: string; View: ComponentType<ContentProps> }>
> = {
  screen: { title: "Screen", icon: AppWindow, View: ScreenWindow },
  log: { title: "Log", icon: FileText, View: LogView },
  editor: { title: "Editor", icon: FileCode, View: lazy(() => import("../files/file-editor")) },
  commands: { title: "Commands", icon: Send, keys: "F7", View: CommandPanel },
  recorder: { title: "Recorder", icon: Disc, keys: "F8", View: RecorderPanel },
  console: { title: "Console", icon: SquareTerminal, keys: "F9", View: ConsolePanel },
  explorer: { title: "Explorer", icon: FolderTree, keys: "F10", View: Explorer },
  messages: { title: "Messages", icon: MessageSquare, View: MessageList },
  alarms: { title: "Alarms", icon: Bell, View: AlarmPanel },
  telemetry: { title: "Telemetry", icon: Activity, View: TelemetryBrowser },
  problems: { title: "Problems", icon: TriangleAlert, View: ProblemList },
  export: { title: "Data export", icon: Download, View: ExportPanel },
  help: { title: "Help", icon: BookOpen, View: lazy(() => import("../shell/help")) },
};

export function titleOf({ kind, file }: DesktopWindow): string {
  return file ?? KINDS[kind].title;
}

/** A fault in one window must not blank the others. */
class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: textOf(error) };
  }

  override render(): ReactNode {
    return this.state.fault === undefined ? (
      this.props.children
    ) : (
      <p className="empty danger">This window has failed: {this.state.fault}</p>
    );
  }
}

export function WindowContent({ window: { kind, file = "", zoom } }: { window: DesktopWindow }): ReactElement {
  const { View } = KINDS[kind];
  return (
    <div className="window-content column grow">
      <Boundary>
        <Suspense>
          <View file={file} zoom={zoom} />
        </Suspense>
      </Boundary>
    </div>
  );
}
