import { CircleHelp, Info, OctagonX, TriangleAlert } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { Button as ButtonName, Dialog } from "../../src/dialogs/dialogs";
import { windowId } from "../../src/screens/desktop-changes";
import { api, apiUrl } from "../connection/api";
import { useCanOperate, useFeed, useTopic } from "../connection/hooks";
import { desktop } from "../desktop/desktop-store";
import { FileList } from "../files/file-dialog";
import { Button } from "../ui/controls";
import { Modal } from "../ui/modal";
import { attempt } from "../ui/toasts";
import { printWindow } from "./printing";

const ICONS = { information: Info, question: CircleHelp, warning: TriangleAlert, stop: OctagonX };

/** The questions of scripts and of the station, which any operator may answer; and their sounds. */
export function StationDialogs(): ReactElement {
  const dialogs = useTopic("dialogs") ?? [];
  const canOperate = useCanOperate();
  useFeed(
    "cues",
    {},
    {
      update(cues) {
        for (const cue of cues) {
          const window = cue.kind === "print" && desktop.get()?.windows.find((other) => windowId(other) === cue.window);
          // A browser plays nothing until its user has clicked somewhere.
          if (cue.kind === "sound") new Audio(apiUrl("sound", { file: cue.file })).play().catch(() => {});
          else if (window && canOperate) printWindow(window);
        }
      },
    },
  );
  const modal = canOperate ? dialogs.find((dialog) => dialog.modal) : undefined;
  return (
    <div className="station-dialogs column">
      {dialogs
        .filter((dialog) => dialog === modal || !dialog.modal || !canOperate)
        .map((dialog) => (
          <Question key={dialog.id} dialog={dialog} isModal={dialog === modal} canAnswer={canOperate} />
        ))}
    </div>
  );
}

function Question({
  dialog,
  isModal,
  canAnswer,
}: {
  dialog: Dialog;
  isModal: boolean;
  canAnswer: boolean;
}): ReactElement {
  const { id, kind, title, text, buttons, icon } = dialog;
  const [value, setValue] = useState(dialog.value ?? "");
  const answer = (button: ButtonName | undefined): unknown => attempt(api.post(`dialogs/${id}`, { button, value }));
  const Icon = icon && ICONS[icon];
  const takesText = kind === "input" || kind === "file";
  return (
    <Modal
      title={title}
      modeless={!isModal}
      className={kind === "file" ? "medium" : undefined}
      onSubmit={() => takesText && answer(buttons[0])}
      onCancel={() => answer(buttons.at(-1))}
    >
      {/* The dialog may open under someone's typing, so no button has the focus. */}
      <div className="row" tabIndex={-1} data-autofocus={!takesText || undefined}>
        {Icon && <Icon className={icon === "stop" ? "danger" : icon === "warning" ? "caution" : "muted"} />}
        <p>{text}</p>
      </div>
      {kind === "file" && <FileList search={value} onPick={setValue} />}
      {takesText && (
        <input
          aria-label={text || "File"}
          data-autofocus
          disabled={!canAnswer}
          value={value}
          onChange={(event) => setValue(event.target.value)}
        />
      )}
      {dialog.seconds !== undefined && (
        <Countdown until={dialog.opened + 1000 * dialog.seconds} seconds={dialog.seconds} />
      )}
      <footer className="row">
        {buttons.toReversed().map((button) => (
          <Button
            key={button}
            disabled={!canAnswer}
            look={button === "Send" ? "hazard" : button === buttons[0] ? "primary" : undefined}
            onClick={() => answer(button)}
          >
            {button}
          </Button>
        ))}
      </footer>
    </Modal>
  );
}

function Countdown({ until, seconds }: { until: number; seconds: number }): ReactElement {
  const left = Math.max(0, (until - (useTopic("clock")?.now ?? until - 1000 * seconds)) / 1000);
  return (
    <div className="row">
      <progress className="grow" max={seconds} value={seconds - left} />
      {Math.ceil(left)} s
    </div>
  );
}
