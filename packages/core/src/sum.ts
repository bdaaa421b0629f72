/**
 * Σ term(item).
 * @internal
 */
export function sum<Item>(items: Iterable<Item>, term: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += term(item);
  return total;
}

/**
 * √Σ term(item)², the rms value of orthogonal parts.
 * @internal
 */
export function norm<Item>(items: Iterable<Item>, term: (item: Item) => number): number {
  return Math.sqrt(sum(items, (item) => term(item) ** 2));
}
