// A map from numbers to ascending lists of numbers, in one array:
//
//   [key count] [key]... [start]... [end of the last] [value]...

export class PostingsBuilder {
  private readonly lists = new Map<number, number[]>();

  /** Each key's values must come in ascending order; repeats are dropped. */
  add(key: number, value: number): void {
    const list = this.lists.get(key);
    if (!list) this.lists.set(key, [value]);
    else if (list[list.length - 1] !== value) list.push(value);
  }

  finish(): Int32Array {
    const keys = Int32Array.from(this.lists.keys()).sort();
    let next = 2 + 2 * keys.length;
    let size = next;
    for (const list of this.lists.values()) size += list.length;
    const words = new Int32Array(size);
    words[0] = keys.length;
    words.set(keys, 1);
    keys.forEach((key, at) => {
      words[1 + keys.length + at] = next;
      for (const value of this.lists.get(key) ?? []) words[next++] = value;
    });
    words[1 + 2 * keys.length] = next;
    return words;
  }
}

const EMPTY = new Int32Array(0);

/** The place of a key, or 0 if nothing is posted under it. */
export function findKey(words: Int32Array, key: number): number {
  const count = words[0];
  const at = lowerBound(words, key, 1, 1 + count);
  return at <= count && words[at] === key ? at : 0;
}

export const postingsStart = (words: Int32Array, place: number): number => words[place + words[0]];
export const postingsEnd = (words: Int32Array, place: number): number => words[place + words[0] + 1];

export function postingsOf(words: Int32Array, key: number): Int32Array {
  const at = findKey(words, key);
  return at ? words.subarray(postingsStart(words, at), postingsEnd(words, at)) : EMPTY;
}

/** The first place in an ascending range whose value is not below `value`. */
export function lowerBound(sorted: Int32Array, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function includes(sorted: Int32Array, value: number): boolean {
  const at = lowerBound(sorted, value);
  return at < sorted.length && sorted[at] === value;
}

/** The values of all the lists, ascending, each once. */
export function union(lists: readonly Int32Array[]): Int32Array {
  if (lists.length <= 1) return lists[0] ?? EMPTY;
  const middle = lists.length >> 1;
  return merged(union(lists.slice(0, middle)), union(lists.slice(middle)));
}

function merged(a: Int32Array, b: Int32Array): Int32Array {
  const all = new Int32Array(a.length + b.length);
  let size = 0;
  let inA = 0;
  let inB = 0;
  while (inA < a.length && inB < b.length) {
    const value = (all[size++] = Math.min(a[inA], b[inB]));
    if (a[inA] === value) inA++;
    if (b[inB] === value) inB++;
  }
  const rest = inA < a.length ? a.subarray(inA) : b.subarray(inB);
  all.set(rest, size);
  return all.subarray(0, size + rest.length);
}
