// The parts of a type that hold no other type: kind filters, paths without their arguments, and constants.
import type { TextRange } from '../protocol';
import type { Cursor } from './cursor';
import { kindFilterNamed } from './filters';
import type { ConstSyntax, KindFilter, PathSyntax } from './syntax';

const INTEGER = /^(\d[\d_]*|0x_*[\da-f][\da-f_]*|0o_*[0-7][0-7_]*|0b_*[01][01_]*)(?:[iu](?:8|16|32|64|128|size))?$/i;
const QUOTED_PATH = /^\p{XID_Continue}+(?:::\p{XID_Continue}+)*$/u;

/** These start a path at a place that only the file it was copied from knows. */
const RELATIVE_ROOTS = ['crate', 'self', 'super'];

export function pathOf(segments: string[], range: TextRange, nameRange = range): PathSyntax {
  return {
    kind: 'path',
    filter: null,
    segments,
    nameRange: { start: nameRange.start, end: nameRange.end },
    quoted: false,
    args: [],
    bindings: [],
    start: range.start,
    end: range.end,
  };
}

/** The filter in `struct:Vec`, if the cursor stands at one. */
export function filterAhead(cursor: Cursor): KindFilter | undefined {
  return cursor.peek().kind === 'word' && cursor.at(':', 1) ? kindFilterNamed(cursor.peek().text) : undefined;
}

/** `a::b`, `a b`, `::a::b`, `"a::b"`, `!` or `!::b`. Stops before a `::` that no name follows. */
export function parsePathName(cursor: Cursor, stopWord?: string): PathSyntax | null {
  const first = cursor.peek();
  if (first.kind === 'quoted') return parseQuoted(cursor);
  if (cursor.eat('!')) {
    const never = pathOf(['never'], first);
    if (cursor.at('::')) return extendPath(cursor, never, stopWord);
    return { ...never, filter: 'primitive' };
  }
  if (cursor.at('::') && cursor.atName(1)) cursor.next();
  if (!cursor.atName()) return null;
  while (cursor.atAny(RELATIVE_ROOTS) && cursor.at('::', 1) && cursor.atName(2)) cursor.index += 2;
  const name = cursor.next();
  return extendPath(cursor, pathOf([name.text], cursor.rangeFrom(first), name), stopWord);
}

/** Adds the segments that follow, in place. */
export function extendPath(cursor: Cursor, path: PathSyntax, stopWord?: string): PathSyntax {
  while (cursor.at('::') ? cursor.atName(1) : continuesPath(cursor, stopWord)) {
    cursor.eat('::');
    const { text, start, end } = cursor.next();
    path.segments.push(text);
    path.nameRange = { start, end };
    path.end = end;
  }
  return path;
}

/** A space between two names stands for `::`, unless the second starts something else. */
function continuesPath(cursor: Cursor, stopWord?: string): boolean {
  if (!cursor.atName() || cursor.at('where') || cursor.at(stopWord ?? '')) return false;
  if (cursor.at(':', 1) && !cursor.atEnd(2)) return false;
  return !(cursor.atAny(['impl', 'dyn']) && cursor.atName(1));
}

function parseQuoted(cursor: Cursor): PathSyntax {
  const token = cursor.next();
  const name = token.text.trim().replace(/\s*::\s*|\s+/g, '::');
  if (!QUOTED_PATH.test(name)) cursor.report('Quotes must hold a name or a path, as in `"Result"`', token);
  const segments = name.match(/\p{XID_Continue}+/gu) ?? [token.text || '_'];
  return { ...pathOf(segments, token), quoted: true };
}

/** `4`, `-1`, `0x10usize` or `'a'`. Integers come out in decimal, as rustdoc writes array lengths. */
export function parseLiteral(cursor: Cursor): ConstSyntax | null {
  const first = cursor.peek();
  if (first.kind === 'character') return { kind: 'const', text: cursor.next().text, ...cursor.rangeFrom(first) };
  const signs = cursor.at('-') ? 1 : 0;
  const digits = cursor.peek(signs).kind === 'word' ? INTEGER.exec(cursor.peek(signs).text)?.[1] : undefined;
  if (digits === undefined || cursor.at('::', signs + 1)) return null;
  cursor.index += signs + 1;
  const text = '-'.repeat(signs) + BigInt(digits.replaceAll('_', '')).toString();
  return { kind: 'const', text, ...cursor.rangeFrom(first) };
}

/** `{ N + 1 }`, kept as text. */
export function parseBlock(cursor: Cursor): ConstSyntax {
  const first = cursor.peek();
  cursor.skipGroup();
  const range = cursor.rangeFrom(first);
  return { kind: 'const', text: cursor.source(range), ...range };
}
