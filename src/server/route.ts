import type { FastifyReply } from "fastify";
import { z } from "zod";
import { InputError, quoted } from "../files/diagnostics.js";
import type { RunningStation } from "../station/running-station.js";
import type { Caller } from "./access.js";

export interface RouteContext {
  readonly station: RunningStation;
  readonly caller: Caller;
  /** For the few routes that answer with something other than JSON. */
  readonly reply: FastifyReply;
}

export type Method = "GET" | "POST" | "PUT" | "DELETE";

/** One operation of the REST API. Only GET is open to viewers, so no GET may change anything. */
export interface Route {
  readonly method: Method;
  readonly path: string;
  readonly summary: string;
  /** The path's parameters, with the query's for GET and DELETE and the JSON body's otherwise. */
  readonly input: z.ZodObject;
  /** Closes a GET to viewers. */
  readonly operatorOnly?: boolean;
  handle(input: unknown, context: RouteContext): unknown;
}

export function route<Shape extends z.ZodRawShape>(
  operation: `${Method} /${string}`,
  summary: string,
  shape: Shape,
  handle: (input: z.output<z.ZodObject<Shape>>, context: RouteContext) => unknown,
): Route {
  const [method, path] = operation.split(" ") as [Method, string];
  const input = z.strictObject(shape);
  return { method, path, summary, input, handle: (raw, context) => handle(validated(input, raw), context) };
}

export function validated<Schema extends z.ZodType>(schema: Schema, raw: unknown): z.output<Schema> {
  const result = schema.safeParse(raw);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join(".")}: ${message}` : message));
  throw new InputError(faults.join("; "));
}

/** A name of a block, an item, a link or the like. */
export const name = z.string().min(1).max(1024);

/** A query parameter that holds JSON. */
export function jsonText<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>, string> {
  return z.string().transform((text) => {
    try {
      return validated(schema, JSON.parse(text));
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`${quoted(text)} is not JSON`);
    }
  });
}
