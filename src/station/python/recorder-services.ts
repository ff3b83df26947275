import { z } from "zod";
import { RECORDER } from "../../blocks/data-sources.js";
import { type Services, service } from "../../scripting/service.js";
import type { RunningStation } from "../running-station.js";

/** What GseosRecorder asks of the station. */
export function recorderServices({ deck, catalog, manager }: RunningStation): Services {
  const { recorder, settings } = deck;
  return {
    recorder: () => ({
      isRecording: recorder.isRecording,
      isPlayingBack: manager.sources.active === RECORDER,
      folder: settings.current.dataPath,
      prefix: settings.current.prefix,
      record: deck.listed("record"),
      playback: deck.listed("playback"),
    }),
    changeRecorder: service({ dataPath: z.string().min(1).optional(), prefix: z.string().optional() }, (changes) =>
      deck.change(changes),
    ),
    listBlock: service(
      { list: z.enum(["record", "playback"]), block: z.string(), listed: z.boolean() },
      ({ list, block, listed }) => {
        const { name } = catalog.require(block);
        const names = deck.listed(list);
        if (names.includes(name) !== listed)
          deck.change({ [list]: listed ? [...names, name] : names.filter((other) => other !== name) });
      },
    ),
    startRecording: service({ by: z.string() }, ({ by }) => recorder.isRecording || recorder.start(by)),
    stopRecording: service({ by: z.string() }, ({ by }) => recorder.stop(by)),
  };
}
