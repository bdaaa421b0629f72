/** Works a value out when it is first asked for. */
export function lazy<Value>(find: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => (known ??= { value: find() }).value;
}

/** Works a fact out once for each object, and keeps it for as long as that object lives. */
export function oncePer<Owner extends object, Fact>(find: (owner: Owner) => Fact): (owner: Owner) => Fact {
  const known = new WeakMap<Owner, Fact>();
  return (owner) => {
    if (!known.has(owner)) known.set(owner, find(owner));
    return known.get(owner) as Fact;
  };
}

/** The same for each object and key. */
export function oncePerPair<Owner extends object, Key, Fact>(
  find: (owner: Owner, key: Key) => Fact,
): (owner: Owner, key: Key) => Fact {
  const knownOf = oncePer<Owner, Map<Key, Fact>>(() => new Map());
  return (owner, key) => {
    const known = knownOf(owner);
    if (!known.has(key)) known.set(key, find(owner, key));
    return known.get(key) as Fact;
  };
}
