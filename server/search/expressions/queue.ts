/** A binary heap. Of two items with one priority the older comes first, so that a search always runs the same way. */
export class Queue<Item> {
  private readonly heap: { priority: number; serial: number; item: Item }[] = [];
  private serial = 0;

  /** The lowest priority, or infinity if the queue is empty. */
  get least(): number {
    return this.heap.length ? this.heap[0].priority : Infinity;
  }

  push(priority: number, item: Item): void {
    const { heap } = this;
    let at = heap.push({ priority, serial: this.serial++, item }) - 1;
    for (let parent; at > 0 && this.isBefore(at, (parent = (at - 1) >> 1)); at = parent) this.swap(at, parent);
  }

  /** The queue must not be empty. */
  pop(): Item {
    const { heap } = this;
    const { item } = heap[0];
    this.swap(0, heap.length - 1);
    heap.pop();
    for (let at = 0, child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && this.isBefore(child + 1, child)) child++;
      if (!this.isBefore(child, at)) break;
      this.swap(at, child);
    }
    return item;
  }

  private isBefore(a: number, b: number): boolean {
    const { heap } = this;
    return heap[a].priority === heap[b].priority
      ? heap[a].serial < heap[b].serial
      : heap[a].priority < heap[b].priority;
  }

  private swap(a: number, b: number): void {
    const { heap } = this;
    const kept = heap[a];
    heap[a] = heap[b];
    heap[b] = kept;
  }
}
