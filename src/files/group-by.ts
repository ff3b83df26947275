/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Thing, Key>(things: Iterable<Thing>, keyOf: (thing: Thing) => Key): Map<Key, Thing[]> {
  const groups = new Map<Key, Thing[]>();
  for (const thing of things) {
    const key = keyOf(thing);
    groups.get(key)?.push(thing) ?? groups.set(key, [thing]);
  }
  return groups;
}
