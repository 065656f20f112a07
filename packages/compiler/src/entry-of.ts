/** What a map has under a key, after `make` has given it something if it had nothing. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const found = map.get(key);
  if (found !== undefined || map.has(key)) return found as Value;
  const made = make();
  map.set(key, made);
  return made;
}
