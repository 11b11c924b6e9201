// Rust code as text with holes, and the precedence that says where it needs parentheses.
import type { ItemId } from '../index/linked-crate';
import type { Placeholder, TextRange } from '../protocol';

/** From the loosest to the tightest. */
export const enum Precedence {
  /** A closure, an assignment or a block. */
  Any,
  Range,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Cast,
  Prefix,
  /** A name, a call, a field or an index. */
  Postfix,
}

/** Text that names an item, so that an editor can link it. */
export interface Mention {
  text: string;
  item: ItemId;
}

export interface Code {
  parts: (string | Placeholder | Mention)[];
  precedence: Precedence;
  /** For `&place`, the place. Dereferencing the code gives it back. */
  pointee?: Code;
}

export type Piece = string | Mention | Code;

export const GAP_TEXT = '…';

export const hole = (placeholder: Placeholder): Code => ({ parts: [placeholder], precedence: Precedence.Postfix });

export function code(precedence: Precedence, ...pieces: Piece[]): Code {
  const parts = pieces.flatMap((piece) => (typeof piece !== 'string' && 'parts' in piece ? piece.parts : piece));
  return { parts, precedence };
}

export const postfix = (...pieces: Piece[]): Code => code(Precedence.Postfix, ...pieces);

/** In parentheses, if it binds more loosely than its place asks for. A hole is told that its filling may need them. */
export function atLeast(precedence: Precedence, operand: Code): Code {
  if (operand.precedence < precedence) return postfix('(', operand, ')');
  const [first] = operand.parts;
  return operand.parts.length === 1 && isHole(first) ? hole({ ...first, tight: true }) : operand;
}

export const tight = (operand: Code): Code => atLeast(Precedence.Postfix, operand);

export const prefixed = (sign: string, operand: Code): Code =>
  code(Precedence.Prefix, sign, atLeast(Precedence.Prefix, operand));

export const borrowed = (sign: string, place: Code): Code => ({ ...prefixed(sign, place), pointee: place });

export const dereferenced = (pointer: Code): Code => pointer.pointee ?? prefixed('*', pointer);

export function list(open: string, elements: readonly Code[], close: string): Code {
  return postfix(open, ...elements.flatMap((element, at) => (at ? [', ', element] : [element])), close);
}

const isHole = (part: Code['parts'][number]): part is Placeholder => typeof part !== 'string' && 'name' in part;

/** With the query's inputs as `a0`, `a1`, ..., and where each item is named. */
export function codeText({ parts }: Code): { text: string; mentions: (TextRange & { item: ItemId })[] } {
  let text = '';
  const mentions: (TextRange & { item: ItemId })[] = [];
  for (const part of parts) {
    const start = text.length;
    if (typeof part === 'string') text += part;
    else if (isHole(part)) text += part.input === undefined ? GAP_TEXT : `a${part.input}`;
    else mentions.push({ start, end: (text += part.text).length, item: part.item });
  }
  return { text, mentions };
}

/** Holes, and one string for all the text between two of them. */
export function snippetParts({ parts }: Code): (string | Placeholder)[] {
  const joined: (string | Placeholder)[] = [];
  for (const part of parts) {
    const next = typeof part === 'string' || isHole(part) ? part : part.text;
    const last = joined.at(-1);
    if (typeof last === 'string' && typeof next === 'string') joined[joined.length - 1] = last + next;
    else if (next) joined.push(next);
  }
  return joined;
}
