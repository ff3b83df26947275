import type { DefinitionList } from "../../src/server/features/definitions";
import { Store, useStore } from "../ui/store";
import { useCanOperate, useFetch } from "./hooks";
import { live, type UpdateOf } from "./live";

// What many views need is followed once.

export const status = new Store<UpdateOf<"status"> | undefined>(undefined);
const revision = new Store(0);
let clock = { offset: 0, playback: null as number | null };

live.subscribe(
  "status",
  {},
  {
    update(update) {
      status.set(update);
      revision.set(update.revision);
    },
  },
);
live.subscribe(
  "clock",
  {},
  {
    update({ now, playback }) {
      const offset = now + 50 - Date.now();
      // The updates jitter by a tenth of a second, which a scrolling plot would show.
      clock = { offset: Math.abs(offset - clock.offset) > 300 ? offset : clock.offset, playback };
    },
  },
);

/** By the station's clock, which may differ from this machine's. */
export function stationTime(): number {
  return Date.now() + clock.offset;
}

/** The time that the data on show belong to. */
export function dataTime(): number {
  return clock.playback ?? stationTime();
}

/** The answer of a route that changes with the project's definitions. */
export function useDefined<Answer>(path: string | undefined): Answer | undefined {
  return useFetch<Answer>(path, undefined, useStore(revision)).answer;
}

export function useDefinitions(): DefinitionList | undefined {
  return useDefined<DefinitionList>("definitions");
}

/** Whether this browser may change the project's files. */
export function useCanEdit(): boolean {
  const isConfigurable = useStore(live.session)?.system.configurable;
  return useCanOperate() && !!isConfigurable;
}
