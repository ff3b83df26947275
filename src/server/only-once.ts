import { ConflictError } from "../files/diagnostics.js";

const KEPT_IDS = 10_000;
type Known = Map<string, { readonly request: string; readonly result: unknown }>;
const byOwner = new WeakMap<object, Known>();

/** A caller whose connection broke cannot know whether its request arrived. With an id it can safely ask again. */
export function onlyOnce<Result>(owner: object, id: string | undefined, request: string, work: () => Result): Result {
  if (id === undefined) return work();
  const known: Known = byOwner.get(owner) ?? new Map();
  const first = known.get(id) ?? { request, result: work() };
  byOwner.set(owner, known.set(id, first));
  if (known.size > KEPT_IDS) known.delete(known.keys().next().value ?? "");
  if (first.request !== request) throw new ConflictError("this id was already used for another command");
  return first.result as Result;
}
