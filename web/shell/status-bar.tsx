import { Bell, Circle, ListOrdered } from "lucide-react";
import type { ReactElement } from "react";
import { useTopic } from "../connection/hooks";
import { stationTime, status } from "../connection/shared";
import { openWindow } from "../desktop/desktop-store";
import { LinkTag } from "../links/link-table";
import { Button, Tag } from "../ui/controls";
import { counted, formatBytes, formatRate, formatTime } from "../ui/format";
import { Store, useStore } from "../ui/store";

/** What the pointer is over, such as a button's command. */
export const hint = new Store("");

export function StatusBar(): ReactElement {
  const now = useStore(status);
  const { recording, freeBytes } = useTopic("recorder") ?? {};
  const alarms = useTopic("alarms") ?? [];
  const batches = useTopic("batches") ?? [];
  const { errors = 0, warnings = 0 } = now?.problems ?? {};
  return (
    <footer className="status-bar row live-only">
      <Button look="quiet" onClick={() => openWindow("recorder")}>
        {recording ? (
          <Tag tone={recording.fault ? "danger" : "good"} icon={Circle}>
            {recording.fault ? "Recorder cannot write" : `Recording · ${formatBytes(freeBytes ?? 0)} free`}
          </Tag>
        ) : (
          <Tag>Not recording</Tag>
        )}
      </Button>
      {now?.links.map((link) => (
        <LinkTag key={link.name} {...link} />
      ))}
      <span>{formatRate(now?.blocksPerSecond ?? 0)}</span>
      {batches.map(({ file, done, total }) => (
        <Tag key={file} tone="caution" icon={ListOrdered}>{`${file} ${done}/${total}`}</Tag>
      ))}
      <span className="grow clip" role="status">
        {useStore(hint) || now?.text}
      </span>
      {errors + warnings > 0 && (
        <Button look="quiet" onClick={() => openWindow("problems")}>
          <Tag tone={errors > 0 ? "danger" : "caution"}>{counted(errors + warnings, "problem")}</Tag>
        </Button>
      )}
      <Button look="quiet" onClick={() => openWindow("alarms")}>
        <Tag
          icon={Bell}
          tone={
            alarms.some(({ severity }) => severity === "critical")
              ? "danger"
              : alarms.length > 0
                ? "caution"
                : undefined
          }
        >
          {counted(alarms.length, "alarm")}
        </Tag>
      </Button>
      {!!now?.packetFaults && <Tag tone="caution">{counted(now.packetFaults, "packet fault")}</Tag>}
      <Tag tone={now?.lostBlocks ? "danger" : undefined}>{now?.lostBlocks ?? 0} lost</Tag>
      <Clock />
    </footer>
  );
}

function Clock(): ReactElement {
  return <span>{formatTime(useTopic("clock")?.now ?? stationTime())} UTC</span>;
}
