import { History, TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { api } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { status } from "../connection/shared";
import { Button } from "../ui/controls";
import { formatMoment } from "../ui/format";
import { useStore } from "../ui/store";
import { attempt } from "../ui/toasts";

export function PlaybackBanner(): ReactElement | null {
  const playback = useTopic("recorder")?.playback;
  const canOperate = useCanOperate();
  if (!playback?.isSource) return null;
  return (
    <div className="banner playback row" role="status">
      <History />
      <span className="grow">
        Playback: nothing here is live. {playback.time !== null && `${formatMoment(playback.time)} UTC`}
        {playback.direction === 0 && ", paused"}
        {playback.commands && ". Played-back data may send commands."}
      </span>
      <Button disabled={!canOperate} onClick={() => attempt(api.post("playback/live"))}>
        Return to live
      </Button>
    </div>
  );
}

const PYTHON_TEXTS = {
  hung: "Python does not answer, so no decoder, monitor or sequencer runs.",
  stuck: "A decoder or a monitor does not return, and holds up the others.",
  crashed: "Python has ended, so no decoder, monitor or sequencer runs.",
  missing: "Python 3.9 or later was not found, so no script runs.",
};

export function PythonBanner(): ReactElement | null {
  const trouble = useStore(status)?.python;
  const canOperate = useCanOperate();
  if (!trouble) return null;
  return (
    <div className="banner row" role="alert">
      <TriangleAlert />
      <span className="grow">{PYTHON_TEXTS[trouble]} Reception goes on.</span>
      {trouble === "stuck" && (
        <Button disabled={!canOperate} onClick={() => attempt(api.post("python/interrupt", { target: "hook" }))}>
          Interrupt it
        </Button>
      )}
      <Button disabled={!canOperate} onClick={() => attempt(api.post("python/restart"))}>
        Restart Python
      </Button>
    </div>
  );
}
