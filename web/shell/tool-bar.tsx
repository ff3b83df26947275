import { type ReactElement, useState } from "react";
import { TOOLS } from "../../src/screens/vocabulary";
import { status } from "../connection/shared";
import { desktop, isShown, page, toggleTool } from "../desktop/desktop-store";
import { KINDS } from "../desktop/window-content";
import { classes, IconButton } from "../ui/controls";
import { useStore } from "../ui/store";

export function ToolBar({ upright }: { upright?: boolean }): ReactElement {
  const current = useStore(desktop);
  useStore(page);
  const activity = useStore(status)?.consoleActivity;
  const [seen, setSeen] = useState(activity);
  if (activity !== seen && (seen === undefined || isShown("console", current))) setSeen(activity);
  return (
    <div className={classes("tool-bar", upright ? "column" : "row")} role="toolbar" aria-label="Tools">
      {TOOLS.filter((tool) => tool !== "help").map((tool) => {
        const { title, icon, keys } = KINDS[tool];
        const hasNews = tool === "console" && activity !== seen;
        const label = `${title}${keys ? ` (${keys})` : ""}${hasNews ? ": new output" : ""}`;
        return (
          <IconButton
            key={tool}
            icon={icon}
            label={label}
            className={classes(hasNews && "has-news")}
            pressed={isShown(tool, current)}
            onClick={() => toggleTool(tool)}
          />
        );
      })}
    </div>
  );
}
