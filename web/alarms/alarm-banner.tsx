import { BellRing, Volume2, VolumeX } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import type { Alarm } from "../../src/alarms/alarm-list";
import { api } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import { openWindow } from "../desktop/desktop-store";
import { Button, classes, IconButton } from "../ui/controls";
import { rememberedStore, useStore } from "../ui/store";
import { attempt } from "../ui/toasts";

const isMuted = rememberedStore("muted", false);
let audio: AudioContext | undefined;

function sound(isCritical: boolean): void {
  audio ??= new AudioContext();
  void audio.resume();
  // Until its user has clicked somewhere a browser plays nothing, and would play it all at once later.
  if (audio.state !== "running") return;
  for (const start of isCritical ? [0, 0.2, 0.4] : [0]) {
    const tone = new OscillatorNode(audio, { frequency: isCritical ? 880 : 520 });
    tone.connect(new GainNode(audio, { gain: 0.12 })).connect(audio.destination);
    tone.start(audio.currentTime + start);
    tone.stop(audio.currentTime + start + 0.13);
  }
}

export function acknowledge(alarms: readonly Alarm[]): unknown {
  return attempt(api.post("alarms/acknowledge", { keys: alarms.map(({ key }) => key) }));
}

/** It lies below the desktop, so that its coming moves no button under the pointer. */
export function AlarmBanner(): ReactElement | null {
  const waiting = (useTopic("alarms") ?? []).filter(
    ({ acknowledged, shelvedUntil }) => !acknowledged && shelvedUntil === null,
  );
  const canOperate = useCanOperate();
  const muted = useStore(isMuted);
  const [first] = waiting;
  const loudest = muted ? undefined : waiting.find(({ replayed }) => !replayed)?.severity;
  useEffect(() => {
    if (!loudest) return;
    sound(loudest === "critical");
    const timer = setInterval(() => sound(loudest === "critical"), 4000);
    return () => clearInterval(timer);
  }, [loudest]);
  if (!first) return null;
  return (
    <div className={classes("banner row", first.severity)} role="alert" aria-label="Alarm">
      <BellRing />
      <span className="clip grow">
        {first.replayed && "In the playback: "}
        {first.name}: {first.text}
        {!first.active && " (has cleared)"}
        {waiting.length > 1 && `, and ${waiting.length - 1} more`}
      </span>
      <IconButton
        icon={muted ? VolumeX : Volume2}
        label={muted ? "Sound alarms in this browser" : "Mute this browser"}
        onClick={() => isMuted.set(!muted)}
      />
      <Button onClick={() => openWindow("alarms")}>Show all</Button>
      <Button disabled={!canOperate} onClick={() => acknowledge([first])}>
        Acknowledge
      </Button>
    </div>
  );
}
