/** Works a value out when it is first asked for. */
export function lazy<Value>(find: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => (known ??= { value: find() }).value;
}
