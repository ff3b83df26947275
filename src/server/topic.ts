import { z } from "zod";
import type { RunningStation } from "../station/running-station.js";
import type { Caller } from "./access.js";
import { validated } from "./route.js";

/** One subscriber's view of a topic. */
export interface Feed<Update> {
  /** What the subscriber has not yet been told, if anything. */
  poll(): Update | undefined;
  close?(): void;
}

/** Something that a browser can follow over the WebSocket. */
export interface Topic<Params = unknown, Update = unknown> {
  readonly summary: string;
  readonly params: z.ZodType<unknown, Params>;
  /** The least time between two updates, in milliseconds. */
  readonly period: number;
  /** Each update is the whole state, so subscribers can share it and an unchanged one is not sent. */
  readonly whole: boolean;
  open(params: unknown, station: RunningStation, caller: Caller): Feed<Update>;
}

export const FASTEST_PERIOD = 50;

type Params<Shape extends z.ZodRawShape> = z.input<z.ZodObject<Shape>>;

/** A topic that sends changes. */
export function feedTopic<Shape extends z.ZodRawShape, Update>(
  summary: string,
  shape: Shape,
  open: (params: z.output<z.ZodObject<Shape>>, station: RunningStation, caller: Caller) => Feed<Update>,
): Topic<Params<Shape>, Update> {
  const params = z.strictObject(shape);
  return {
    summary,
    params,
    period: FASTEST_PERIOD,
    whole: false,
    open: (raw, station, caller) => open(validated(params, raw), station, caller),
  };
}

/** A feed that starts anew when the project's definitions change. */
export function renewed<Update>({ project: { definitions } }: RunningStation, open: () => Feed<Update>): Feed<Update> {
  let feed: Feed<Update> | undefined = open();
  let { revision } = definitions;
  return {
    poll() {
      if (revision !== definitions.revision) {
        ({ revision } = definitions);
        feed?.close?.();
        feed = undefined;
        feed = open();
      }
      return feed?.poll();
    },
    close: () => feed?.close?.(),
  };
}

/** A topic that sends a whole state whenever it differs from the last. */
export function stateTopic<Shape extends z.ZodRawShape, State>(
  summary: string,
  period: number,
  shape: Shape,
  read: (params: z.output<z.ZodObject<Shape>>, station: RunningStation) => State,
): Topic<Params<Shape>, State> {
  return {
    ...feedTopic(summary, shape, (params, station) => ({ poll: () => read(params, station) })),
    period,
    whole: true,
  };
}
