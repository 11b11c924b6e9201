let rows = [new Int32Array(64), new Int32Array(64), new Int32Array(64)];

/** Edits allowed in a name: a third of its length, rounded down. */
export const allowedEdits = (name: string): number => Math.floor(name.length / 3);

/** Insertions, deletions, changes and swaps of neighbours that turn one text into the other; `limit + 1` if more. */
export function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return limit + 1;
  if (rows[0].length <= b.length + 1) rows = rows.map(() => new Int32Array(2 * b.length));
  let { 0: older, 1: previous, 2: current } = rows;
  for (let column = 0; column <= b.length; column++) previous[column] = column;
  for (let row = 1; row <= a.length; row++) {
    const code = a.charCodeAt(row - 1);
    // Further from the diagonal than this, every cell is over the limit.
    const first = Math.max(1, row - limit);
    const last = Math.min(b.length, row + limit);
    let least = (current[first - 1] = first > 1 ? limit + 1 : row);
    for (let column = first; column <= last; column++) {
      const other = b.charCodeAt(column - 1);
      let edits = Math.min(
        previous[column] + 1,
        current[column - 1] + 1,
        previous[column - 1] + (code === other ? 0 : 1),
      );
      if (row > 1 && column > 1 && code === b.charCodeAt(column - 2) && other === a.charCodeAt(row - 2)) {
        edits = Math.min(edits, older[column - 2] + 1);
      }
      least = Math.min(least, (current[column] = edits));
    }
    if (least > limit) return limit + 1;
    current[last + 1] = limit + 1;
    const spare = older;
    older = previous;
    previous = current;
    current = spare;
  }
  return Math.min(previous[b.length], limit + 1);
}
