import "./shell.css";
import { Moon, Sun } from "lucide-react";
import { type ReactElement, useState } from "react";
import { api } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { live } from "../connection/live";
import icon from "../icon.svg";
import { LinkTable, LinkTag } from "../links/link-table";
import { MessageList } from "../messages/message-list";
import { ProblemList } from "../problems/problem-list";
import { TelemetryBrowser } from "../telemetry/telemetry-browser";
import { Button, classes, IconButton, Select, Tag } from "../ui/controls";
import { counted, formatRate } from "../ui/format";
import { useStore } from "../ui/store";
import { theme, themeChoice } from "../ui/theme";
import { attempt, Toasts } from "../ui/toasts";
import { ConnectionBanner } from "./connection-banner";

const DRAWERS = { Messages: MessageList, Links: LinkTable, Problems: ProblemList };

export function App(): ReactElement {
  const session = useStore(live.session);
  const status = useTopic("status");
  const dark = useStore(theme) === "dark";
  const [drawer, setDrawer] = useState<keyof typeof DRAWERS>("Messages");
  const Drawer = DRAWERS[drawer];
  return (
    <div className={classes("column fill", useStore(live.state) !== "online" && "offline")}>
      <header className="title-bar row">
        <img src={icon} alt="" width={20} />
        <h1 className="grow">{session?.project.title}</h1>
        <Select
          aria-label="Data source"
          disabled={!useCanOperate()}
          value={status?.source ?? ""}
          options={status?.sources ?? []}
          onChange={(source) => attempt(api.put("source", { source }))}
        />
        <IconButton
          icon={dark ? Sun : Moon}
          label="Switch between light and dark"
          onClick={() => themeChoice.set(dark ? "light" : "dark")}
        />
      </header>
      <ConnectionBanner />
      <main className="grow">
        <TelemetryBrowser />
      </main>
      <section className="drawer column">
        <div className="bar">
          {(Object.keys(DRAWERS) as (keyof typeof DRAWERS)[]).map((name) => (
            <Button key={name} look="quiet" aria-pressed={name === drawer} onClick={() => setDrawer(name)}>
              {name}
            </Button>
          ))}
        </div>
        <Drawer />
      </section>
      <footer className="status-bar row live-only">
        {status?.links.map((link) => (
          <LinkTag key={link.name} {...link} />
        ))}
        <span className="grow">{formatRate(status?.blocksPerSecond ?? 0)}</span>
        {!!status?.packetFaults && <Tag tone="caution">{counted(status.packetFaults, "packet fault")}</Tag>}
        <Tag tone={status?.lostBlocks ? "danger" : undefined}>{status?.lostBlocks ?? 0} lost</Tag>
      </footer>
      <Toasts />
    </div>
  );
}
