// A function's signature as pasted from source or docs, and `where` clauses.
import type { Cursor } from './cursor';
import { functionQualifiers, patternLength } from './lookahead';
import { pathOf } from './parse-name';
import type { TypeParser } from './parse-type';
import type { QuerySyntax } from './syntax';

export type Signature = Pick<QuerySyntax, 'inputs' | 'outputs' | 'functionName' | 'generics' | 'async'>;

/** Whether a signature starts here: `pub fn name(`, `fn(`, or without `fn`, `name(u8` and `(name: u8`. */
export function startsSignature(cursor: Cursor): boolean {
  const qualifiers = functionQualifiers(cursor);
  if (cursor.at('fn', qualifiers)) {
    const name = nameLength(cursor, qualifiers + 1);
    return cursor.atAny(['(', '<'], qualifiers + 1 + name);
  }
  if (cursor.at('(')) {
    cursor.index++;
    const named = patternLength(cursor) > 0 && /^[^\p{Lu}]/u.test(cursor.peek().text) && cursor.peek(2).spaced;
    const receiver = [0, 1, 2].some((ahead) => cursor.at('self', ahead) && cursor.atAny([',', ')'], ahead + 1));
    cursor.index--;
    return named || receiver;
  }
  const { text } = cursor.peek();
  if (!cursor.atName() || !/^[\p{Ll}_]/u.test(text) || /^(async)?fn(mut|once)?$|^(impl|dyn|for)$/i.test(text))
    return false;
  const open = cursor.at('<', 1) ? cursor.afterGroup(1) : 1;
  // A bare `len()` is a name.
  return cursor.at('(', open) && !cursor.peek(open).spaced && !(cursor.at(')', open + 1) && cursor.atEnd(open + 2));
}

export function parseSignature(cursor: Cursor, types: TypeParser): Signature {
  const signature: Signature = { inputs: [], outputs: [], functionName: null, generics: [], async: false };
  const qualifiers = functionQualifiers(cursor);
  if (cursor.at('fn', qualifiers)) {
    for (let left = qualifiers + 1; left > 0; left--)
      signature.async = cursor.next().text === 'async' || signature.async;
  }
  for (let left = nameLength(cursor, 0); left > 0; left--) signature.functionName = cursor.next().text;
  if (cursor.at('<')) signature.generics = parseGenericParameters(cursor, types);
  if (!cursor.at('(')) {
    cursor.expected('`(`');
    return signature;
  }
  const { inputs, output } = types.parameters();
  const closer = cursor.peek(-1);
  signature.inputs = inputs;
  if (output) {
    signature.outputs = [output];
  } else if (cursor.eat('->')) {
    const returned = types.type();
    signature.outputs = returned ? [returned] : [];
  } else if (!cursor.problem && !cursor.at('-')) {
    signature.outputs = [{ kind: 'tuple', elements: [], start: closer.end, end: closer.end }];
  }
  return signature;
}

/** `name` or `Type::name`, in tokens. */
function nameLength(cursor: Cursor, ahead: number): number {
  if (!cursor.atName(ahead)) return 0;
  let length = 1;
  while (cursor.at('::', ahead + length) && cursor.atName(ahead + length + 1)) length += 2;
  return length;
}

export function parseGenericParameters(cursor: Cursor, types: TypeParser): string[] {
  const names: string[] = [];
  const parseParameter = (): void => {
    if (skipLifetimePredicate(cursor)) return;
    const isConst = cursor.at('const') && cursor.atName(1) && cursor.eat('const');
    if (!cursor.atName()) return;
    const name = cursor.next();
    names.push(name.text);
    if (cursor.eat(':')) {
      if (isConst) types.required();
      else types.predicate(pathOf([name.text], name));
    }
    if (cursor.eat('=')) types.required();
  };
  cursor.bracketed(() => cursor.list(['(', '->'], parseParameter));
  return names;
}

/** What follows `where`. */
export function parseWhereClause(cursor: Cursor, types: TypeParser): void {
  if (cursor.atEnd()) cursor.expected('a bound such as `T: Display`');
  cursor.list(['{', ';', '->'], () => {
    if (skipLifetimePredicate(cursor)) return;
    types.skipBinder();
    // A variable may be spelt like a kind: `Method: Clone`.
    const named = cursor.atName() && cursor.at(':', 1) && cursor.peek(2).spaced;
    const subject = named ? pathOf([cursor.peek().text], cursor.next()) : types.type();
    if (!subject) return;
    if (cursor.eat(':')) types.predicate(subject);
    else cursor.expected('`:` and a trait');
  });
}

/** `'a`, or `'a: 'b + 'c`. */
function skipLifetimePredicate(cursor: Cursor): boolean {
  if (cursor.peek().kind !== 'lifetime') return false;
  cursor.next();
  while (cursor.atAny([':', '+']) && cursor.peek(1).kind === 'lifetime') cursor.index += 2;
  return true;
}
