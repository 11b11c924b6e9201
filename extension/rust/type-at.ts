// Tells types from values by where they stand: `Kind` is a type in `x: Kind` and `Kind::Big`, and `Big` is none.
import type { RustSource, TokenSpan } from './source';

const PRIMITIVE = /^(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128)|bool|char|str)$/;
const TYPE_DEFINITIONS = ['struct', 'enum', 'union', 'trait', 'type'];
const PATH_ROOTS = ['crate', 'self', 'super'];
/** The most tokens that a type is expected to have before the one that is pointed at. */
const LONGEST_TYPE = 120;

/** The types that a token is part of, from the whole expression (`&Vec<PathBuf>`) to its own path (`PathBuf`). */
export function typesAt(source: RustSource, index: number): TokenSpan[] {
  if (!source.isName(index) && !['dyn', 'impl', 'mut', '&'].includes(source.at(index))) return [];
  if (source.isInAttribute(index)) return [];
  if (TYPE_DEFINITIONS.includes(source.at(index - 1))) return [{ from: index, to: index + 1 }];

  const start = pathStart(source, index);
  for (let from = Math.max(0, index - LONGEST_TYPE); from <= index; from++) {
    const to = endOfType(source, from);
    if (to <= index || !isTypePosition(source, from)) continue;
    const own = { from: start, to: endOfPath(source, start) };
    const isPart = isTypeName(source.at(index)) && source.at(index + 1) !== '=' && own.to - own.from < to - from;
    return isPart && source.print(own) !== source.print({ from, to }).replace(/^&('\w+ )?(mut )?/, '')
      ? [{ from, to }, own]
      : [{ from, to }];
  }
  return isTypeInValuePath(source, start, index) ? [{ from: start, to: endOfSegment(source, index) }] : [];
}

/** The token after the type that starts at `from`; -1 if none does. */
export function endOfType(source: RustSource, from: number): number {
  let at = from;
  while (at - from < LONGEST_TYPE && isPointerPrefix(source, at, at > from)) at++;
  switch (source.at(at)) {
    case '(':
    case '[':
      return source.skip(at);
    case '!':
      return at + 1;
    case 'fn':
      return source.at(at + 1) === '(' ? endOfCallable(source, at + 1) : -1;
    case 'dyn':
    case 'impl':
      return endOfBounds(source, at + 1);
    default:
      return endOfPath(source, at);
  }
}

function isPointerPrefix(source: RustSource, at: number, isWithin: boolean): boolean {
  const text = source.at(at);
  if (text === '*') return ['mut', 'const'].includes(source.at(at + 1));
  return text === '&' || (isWithin && (text === 'mut' || text === 'const' || source.tokens[at]?.kind === 'lifetime'));
}

function endOfBounds(source: RustSource, from: number): number {
  let at = from - 1;
  do {
    at++;
    if (source.at(at) === 'for') at = source.skipAngles(at + 1);
    if (source.at(at) === '?') at++;
    at = source.tokens[at]?.kind === 'lifetime' ? at + 1 : endOfPath(source, at);
  } while (source.at(at) === '+');
  return at;
}

function endOfPath(source: RustSource, from: number): number {
  let at = source.at(from) === '::' ? from + 1 : from;
  while (isSegment(source, at)) {
    if (/^(Async)?Fn(Mut|Once)?$/.test(source.at(at)) && source.at(at + 1) === '(')
      return endOfCallable(source, at + 1);
    const end = endOfSegment(source, at);
    if (source.at(end) !== '::') return end;
    at = end + 1;
  }
  return -1;
}

function endOfSegment(source: RustSource, name: number): number {
  const open = source.at(name + 1) === '::' ? name + 2 : name + 1;
  return source.at(open) === '<' ? Math.max(source.skipAngles(open), name + 1) : name + 1;
}

function endOfCallable(source: RustSource, parenthesis: number): number {
  const end = source.skip(parenthesis);
  return source.at(end) === '->' ? Math.max(endOfType(source, end + 1), end) : end;
}

function pathStart(source: RustSource, index: number): number {
  let start = index;
  while (source.at(start - 1) === '::' && isSegment(source, start - 2)) start -= 2;
  return start;
}

function isSegment(source: RustSource, index: number): boolean {
  return source.isName(index) || PATH_ROOTS.includes(source.at(index));
}

function isTypeName(name: string): boolean {
  return /^\p{Lu}/u.test(name) || PRIMITIVE.test(name);
}

function isTypePosition(source: RustSource, from: number): boolean {
  const before = source.at(from - 1);
  if (before === '->' || before === 'where') return true;
  if (before === ':') return source.at(from - 3) !== '$' && !isFieldValue(source, from - 1);
  if (before === 'as') return !isInUse(source, from);
  if (before === '=') return startsWith(source, from, 'type');
  if (isInTupleDefinition(source, from)) return !['pub', '#'].includes(source.at(from));
  if (before === '<' && source.at(from - 2) === '::') return !isTypeName(source.at(from - 3));

  // Within a heading, all that follows these is a type or a trait: `impl<T: A + B> C for D where E: F, G: H`.
  const keyword = source.itemKeyword(from);
  if (keyword < 0 || source.at(keyword) === 'mod') return false;
  if (before === '+' || before === 'for') return true;
  if (before === ',') return source.find({ from: keyword, to: from }, 'where') < from;
  return source.at(keyword) === 'impl' && from === afterGenerics(source, keyword + 1);
}

/** The token after the `<...>` at `index`, or `index` itself if there is none. */
export function afterGenerics(source: RustSource, index: number): number {
  return source.at(index) === '<' ? Math.max(source.skipAngles(index), index) : index;
}

/** Whether a colon is that of `Point { x: 1 }`. */
function isFieldValue(source: RustSource, colon: number): boolean {
  const brace = source.parent(colon);
  if (source.at(brace) !== '{' || !['{', ','].includes(source.at(colon - 2))) return false;
  return /^[\p{Lu}>]/u.test(source.at(brace - 1)) && source.itemKeyword(brace) < 0 && !isVariantBody(source, brace);
}

function isVariantBody(source: RustSource, open: number): boolean {
  return source.at(source.itemKeyword(source.parent(open))) === 'enum' && source.isName(open - 1);
}

function isInTupleDefinition(source: RustSource, from: number): boolean {
  const open = source.parent(from);
  if (source.at(open) !== '(' || source.at(open - 1) === 'pub') return false;
  return source.at(source.itemKeyword(open)) === 'struct' || isVariantBody(source, open);
}

function startsWith(source: RustSource, index: number, keyword: string): boolean {
  return source.find({ from: source.statementStart(index), to: index }, keyword) < index;
}

function isInUse(source: RustSource, index: number): boolean {
  let outer = index;
  while (source.at(source.parent(outer) - 1) === '::') outer = source.parent(outer);
  return startsWith(source, outer, 'use');
}

/** `Vec` in `Vec::new()`, `Point` in `Point { x, y }`, `Path` in `use std::path::Path`. */
function isTypeInValuePath(source: RustSource, start: number, index: number): boolean {
  const name = source.at(index);
  if (!isTypeName(name) || source.at(start - 1) === '.') return false;
  if (start < index && isTypeName(source.at(index - 2))) return false;
  const after = source.at(endOfSegment(source, index));
  if (isInUse(source, index)) return /\p{Ll}/u.test(name) && !(PRIMITIVE.test(name) && after === '::');
  if (after === '::') return true;
  if (source.at(start - 1) === '<' || isTypeArgument(source, start)) return /\p{Ll}/u.test(name);
  const isCondition = ['==', '=', '>'].includes(source.at(start - 1)) && startsWith(source, start, 'if');
  const isVariant = source.at(source.itemKeyword(source.parent(start))) === 'enum';
  return after === '{' && /^\p{Lu}.*\p{Ll}/u.test(name) && !isCondition && !isVariant;
}

/** Whether a token is within the `::<...>` of a call. */
function isTypeArgument(source: RustSource, index: number): boolean {
  for (let at = index - 1; at > index - LONGEST_TYPE; at--) {
    if (source.at(at) === '<' && source.at(at - 1) === '::' && source.skipAngles(at) > index) return true;
  }
  return false;
}
