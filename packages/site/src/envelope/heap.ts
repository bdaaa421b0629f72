/** A queue that gives the item of the highest bound first. */
export class Heap<Item extends { readonly bound: number }> {
  private readonly items: Item[] = [];

  get top(): Item {
    return this.items[0];
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1].bound < item.bound; at = (at - 1) >> 1)
      items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): Item {
    const { items, top } = this;
    const last = items.pop() as Item;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].bound > items[child].bound) child++;
      if (items[child].bound < last.bound) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return top;
  }
}
