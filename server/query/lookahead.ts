// Measures, in tokens, the parts of pasted Rust that a search has no use for. Nothing here moves the cursor.
import type { Cursor } from './cursor';
import { filterAhead } from './parse-name';

const QUALIFIERS = ['default', 'const', 'async', 'safe', 'unsafe', 'extern'];

/** `pub(crate) const unsafe extern "C"`. */
export function functionQualifiers(cursor: Cursor): number {
  let length = visibility(cursor);
  while (cursor.atAny(QUALIFIERS, length)) {
    length += cursor.at('extern', length) && cursor.peek(length + 1).kind === 'quoted' ? 2 : 1;
  }
  return length;
}

/** The same, but only before the `fn(` of a function pointer. */
export function pointerQualifiers(cursor: Cursor): number {
  const length = functionQualifiers(cursor);
  return cursor.at('fn', length) && cursor.at('(', length + 1) ? length : 0;
}

/** `pub`, or `pub(in some::module)`. */
export function visibility(cursor: Cursor): number {
  if (!cursor.at('pub')) return 0;
  return cursor.at('(', 1) ? cursor.afterGroup(1) : 1;
}

/** A parameter's pattern with its colon: `name:`, `mut name:`, `&(a, b):`. Zero if it has none. */
export function patternLength(cursor: Cursor): number {
  // `method: Method` has a name, and `method:len` a filter.
  if (filterAhead(cursor) && !cursor.peek(2).spaced) return 0;
  let length = 0;
  while (cursor.atAny(['&', 'mut', 'ref'], length)) length++;
  if (length > 0 && cursor.at(':', length + 1) && !cursor.peek(length + 2).spaced && cursor.at('&')) return 0;
  while (cursor.atName(length) && cursor.at('::', length + 1)) length += 2;
  if (cursor.atName(length) || cursor.at('_', length)) length++;
  if (cursor.atAny(['(', '[', '{'], length)) length = cursor.afterGroup(length);
  return length > 0 && cursor.at(':', length) ? length + 1 : 0;
}
