// `impl Trait for Type`, typed with `_` for the part that is asked for, or pasted from source.
import type { Cursor } from './cursor';
import { parseGenericParameters } from './parse-signature';
import type { TypeParser } from './parse-type';
import type { ImplSyntax } from './syntax';

/** Whether the query starts with `impl` and has a `for`, other than a binder's `for<'a>`, outside any brackets. */
export function startsImpl(cursor: Cursor): boolean {
  const start = cursor.at('unsafe') ? 1 : 0;
  if (!cursor.at('impl', start)) return false;
  for (let ahead = start + 1; !cursor.atEnd(ahead) && !cursor.atAny([',', 'where'], ahead);) {
    const isBinder = cursor.at('<', ahead + 1) && cursor.peek(ahead + 2).kind === 'lifetime';
    if (cursor.at('for', ahead) && !isBinder && !cursor.at('::', ahead - 1)) return true;
    ahead = cursor.atAny(['<', '(', '['], ahead) ? cursor.afterGroup(ahead) : ahead + 1;
  }
  return false;
}

export function parseImpl(cursor: Cursor, types: TypeParser): { impl: ImplSyntax; generics: string[] } {
  cursor.eat('unsafe');
  cursor.next();
  const generics = cursor.at('<') ? parseGenericParameters(cursor, types) : [];
  // A part that is left out is asked for, like `_`.
  const blank = { kind: 'wildcard', start: cursor.peek().start, end: cursor.peek().start } as const;
  const trait = cursor.at('for') && !cursor.at('<', 1) ? blank : types.required({ stopWord: 'for', tight: true });
  if (!['path', 'function', 'wildcard'].includes(trait.kind))
    cursor.report(`Expected a trait, found \`${cursor.source(trait)}\``, trait);
  if (!cursor.eat('for')) cursor.expected('`for`');
  return { impl: { trait, self: types.type() ?? blank }, generics };
}
