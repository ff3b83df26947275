import "./recorder.css";
import {
  Circle,
  FastForward,
  FolderOpen,
  MessageSquarePlus,
  Pause,
  Rewind,
  Settings,
  Square,
  StepBack,
  StepForward,
} from "lucide-react";
import type { ReactElement } from "react";
import type { Speed } from "../../src/recorder/player";
import { api } from "../connection/api";
import { useCanOperate, useTopic } from "../connection/hooks";
import type { UpdateOf } from "../connection/live";
import { chooseFiles } from "../files/file-dialog";
import { Button, IconButton, Select, Tag } from "../ui/controls";
import { Check, TextInput } from "../ui/fields";
import { counted, formatBytes, formatMoment, parseMoment } from "../ui/format";
import { askText, confirmAction } from "../ui/modal";
import { rememberedStore, useStore } from "../ui/store";
import { attempt } from "../ui/toasts";
import { editRecorderSettings } from "./recorder-settings";
import { Timeline } from "./timeline";

const SPEEDS: readonly (readonly [Speed, string])[] = [
  ["slow", "1 block/s"],
  ["fast", "20 steps/s"],
  ...[0.1, 1, 2, 5, 10, 100, 1000].map((factor) => [factor, factor === 1 ? "Real time" : `${factor} ×`] as const),
  ["max", "As fast as possible"],
];
const RECORDINGS = [{ label: "Recordings", extensions: [".rec.gz", ".rec"] }];
const isSingleFile = rememberedStore("recorder.singleFile", false);
const act = (path: string, body?: object): Promise<unknown> => attempt(api.post(path, body));
const setOptions = (options: object): unknown => attempt(api.put("playback/options", options));

async function record(): Promise<void> {
  const [file] = isSingleFile.get()
    ? await chooseFiles({ title: "Record into one file", action: "Record", kinds: RECORDINGS, isNew: true })
    : [];
  if (file || !isSingleFile.get()) await act("recorder/start", { file });
}

async function load(): Promise<void> {
  const [path] = isSingleFile.get()
    ? await chooseFiles({ title: "Play one file", action: "Load", kinds: RECORDINGS })
    : [];
  if (path || !isSingleFile.get()) await act("playback/load", { path });
}

async function comment(): Promise<void> {
  const text = await askText("Comment", "It goes into the recording, and onto its timeline");
  if (text) await act("recorder/comment", { text });
}

async function allowCommands(commands: boolean): Promise<void> {
  const warning =
    "Recorded commands will be sent again, and monitors and alarms will command and mail on played-back data.";
  if (!commands || (await confirmAction("Commands during playback", warning, "Allow"))) setOptions({ commands });
}

export function RecorderPanel(): ReactElement | null {
  const state = useTopic("recorder");
  const canOperate = useCanOperate();
  const single = useStore(isSingleFile);
  if (!state) return null;
  const { recording, playback, freeBytes, indexing, settings } = state;
  return (
    <fieldset className="recorder column grow" disabled={!canOperate}>
      <div className="bar">
        {recording ? (
          <Button icon={Square} onClick={() => act("recorder/stop")}>
            Stop recording
          </Button>
        ) : (
          <Button icon={Circle} className="record" disabled={playback.isSource} onClick={record}>
            Record
          </Button>
        )}
        <IconButton icon={MessageSquarePlus} label="Add a comment" disabled={!recording} onClick={comment} />
        <span className="muted clip grow live-only">
          {recording &&
            `${recording.file ?? ""} · ${formatBytes(recording.fileBytes)} · ${counted(recording.blocks, "block")} · `}
          {freeBytes !== null && `${formatBytes(freeBytes)} free`}
        </span>
        {recording?.fault && <Tag tone="danger">Cannot write: {recording.fault}</Tag>}
        {!!recording?.lost && <Tag tone="danger">{recording.lost} lost</Tag>}
        <Check label="Single file" value={single} onChange={(on) => isSingleFile.set(on)} />
        <IconButton icon={Settings} label="Recorder settings" onClick={() => editRecorderSettings(settings)} />
      </div>
      <Transport playback={playback} isRecording={!!recording} />
      {indexing && <p className="pad muted">{`Reading ${indexing.file}: ${Math.round(100 * indexing.fraction)} %`}</p>}
      {playback.loaded > 0 && (
        <Timeline loaded={playback.loaded} time={playback.time} onSeek={(time) => act("playback/seek", { time })} />
      )}
      <div className="pad muted clip">
        {playback.block
          ? `${playback.block.name} #${playback.block.stamp}, ${counted(playback.block.size, "byte")}, from ${playback.file}`
          : playback.path}
      </div>
      {playback.warnings.slice(0, 5).map((warning) => (
        <div key={warning} className="pad caution">
          {warning}
        </div>
      ))}
    </fieldset>
  );
}

function Transport({
  playback,
  isRecording,
}: {
  playback: UpdateOf<"recorder">["playback"];
  isRecording: boolean;
}): ReactElement {
  const { direction, speed, scan, commands, time, timeBases } = playback;
  const move = (how: string, way: string) => (): unknown => act(`playback/${how}`, { direction: way });
  return (
    <div className="bar">
      <Button icon={FolderOpen} onClick={load}>
        Load
      </Button>
      <span className="row transport">
        <IconButton
          icon={Rewind}
          label="Play backward"
          disabled={isRecording}
          pressed={direction < 0}
          onClick={move("play", "backward")}
        />
        <IconButton icon={StepBack} label="Step backward" disabled={isRecording} onClick={move("step", "backward")} />
        <IconButton
          icon={Pause}
          label="Pause the playback"
          disabled={direction === 0}
          onClick={() => act("playback/pause")}
        />
        <IconButton icon={StepForward} label="Step forward" disabled={isRecording} onClick={move("step", "forward")} />
        <IconButton
          icon={FastForward}
          label="Play forward"
          disabled={isRecording}
          pressed={direction > 0}
          onClick={move("play", "forward")}
        />
      </span>
      <Select aria-label="Speed" value={speed} options={SPEEDS} onChange={(chosen) => setOptions({ speed: chosen })} />
      <TextInput
        aria-label="Playback time"
        className="mono"
        size={24}
        placeholder="Time, UTC"
        value={time === null ? "" : formatMoment(time)}
        onChange={(text) => act("playback/seek", { time: parseMoment(text) })}
      />
      {timeBases.map(({ name, value, text }) => (
        <span key={name} className="row">
          {name}
          <TextInput
            aria-label={name}
            className="mono"
            size={12}
            value={value}
            onChange={(typed) => act("playback/seek", { timeBase: name, value: typed })}
          />
          <span className="muted">{text !== value && text}</span>
        </span>
      ))}
      <span className="grow" />
      <Check label="Scan" value={scan} onChange={(on) => setOptions({ scan: on })} />
      <Check label="Allow commands" value={commands} onChange={allowCommands} />
    </div>
  );
}
