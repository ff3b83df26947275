import { useEffect, useEffectEvent, useState } from "react";
import type { Source } from "../../src/formulas/sources";
import type { BacklogUpdate, Numbered } from "../../src/logs/backlog";
import type { Reading } from "../../src/station/values/probes";
import { useStore } from "../ui/store";
import { textOf } from "../ui/toasts";
import { api, apiUrl } from "./api";
import { type Listener, live, type ParamsOf, type TopicName, type UpdateOf } from "./live";

/** Follows a topic while the component is shown. With no `params` it follows nothing. */
export function useFeed<Name extends TopicName>(
  topic: Name,
  params: ParamsOf<Name> | undefined,
  listener: Listener<UpdateOf<Name>>,
): void {
  const update = useEffectEvent(listener.update);
  const error = useEffectEvent((text: string) => listener.error?.(text));
  const key = JSON.stringify(params);
  useEffect(() => {
    if (key === undefined) return;
    return live.subscribe(topic, JSON.parse(key), {
      update: (change, first) => update(change, first),
      error: (text) => error(text),
    });
  }, [topic, key]);
}

/** The latest update of a topic, and never one that belongs to other parameters. */
export function useTopic<Name extends TopicName>(
  topic: Name,
  params: ParamsOf<Name> = {} as ParamsOf<Name>,
): UpdateOf<Name> | undefined {
  const key = JSON.stringify(params);
  const [state, setState] = useState<{ key: string; value: UpdateOf<Name> }>();
  useFeed(topic, params, { update: (value) => setState({ key, value }) });
  return state?.key === key ? state.value : undefined;
}

type EntryOf<Name extends TopicName> = UpdateOf<Name> extends BacklogUpdate<infer Entry> ? Numbered<Entry> : never;

/** The entries of a topic that is a growing list. */
export function useBacklog<Name extends TopicName>(
  topic: Name,
  params: ParamsOf<Name> = {} as ParamsOf<Name>,
): EntryOf<Name>[] {
  const [entries, setEntries] = useState<EntryOf<Name>[]>([]);
  useFeed(topic, params, {
    update(change, fresh) {
      const { first, entries: added } = change as BacklogUpdate<EntryOf<Name>>;
      setEntries((held) => [...(fresh ? [] : held.filter(({ id }) => id >= first)), ...added]);
    },
  });
  return entries;
}

/** Live readings of some values, looked up by the value rather than by its position. */
export function useReadings(sources: Source[]): (source: Source) => Reading | undefined {
  const [readings, setReadings] = useState<ReadonlyMap<string, Reading>>(new Map());
  const keys = sources.map((source) => JSON.stringify(source));
  useFeed("values", sources.length > 0 ? { sources } : undefined, {
    update(changed) {
      setReadings((held) => {
        const pairs = keys.map((key, index) => [key, changed[index] ?? held.get(key)] as const);
        return new Map(pairs.filter((pair): pair is [string, Reading] => pair[1] !== undefined));
      });
    },
  });
  return (source) => readings.get(JSON.stringify(source));
}

/** The answer of a GET route, fetched again after a reconnection or when `version` changes. */
export function useFetch<Answer>(
  path: string | undefined,
  query?: Parameters<typeof apiUrl>[1],
  version?: unknown,
): { answer?: Answer; error?: string } {
  const session = useStore(live.session);
  const key = path === undefined ? undefined : apiUrl(path, query).slice("/api/".length);
  const [state, setState] = useState<{ key: string; answer?: Answer; error?: string }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the session and the version are reasons to fetch again
  useEffect(() => {
    if (key === undefined) return;
    let wanted = true;
    api.get<Answer>(key).then(
      (answer) => wanted && setState({ key, answer }),
      (error: unknown) => wanted && setState({ key, error: textOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, session, version]);
  return state && state.key === key ? state : {};
}

/** Whether this browser may change anything right now. */
export function useCanOperate(): boolean {
  const online = useStore(live.state) === "online";
  return useStore(live.session)?.role === "operator" && online;
}
