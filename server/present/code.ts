// An expression with gaps for the values that it is applied to.
import type { Placeholder } from '../protocol';

export interface Code {
  parts: (string | Placeholder)[];
  /** It may stand before a `.` as it is. */
  isTight: boolean;
}

export const gap = (placeholder: Placeholder): Code => ({ parts: [placeholder], isTight: true });

export function code(isTight: boolean, ...pieces: (string | Code)[]): Code {
  const parts: Code['parts'] = [];
  for (let at = 0; at < pieces.length; at++) append(parts, pieces[at]);
  return { parts, isTight };
}

function append(parts: Code['parts'], piece: string | Code): void {
  if (typeof piece !== 'string') {
    for (let at = 0; at < piece.parts.length; at++) {
      const part = piece.parts[at];
      if (typeof part === 'string') append(parts, part);
      else parts.push(part);
    }
    return;
  }
  const last = parts.length ? parts[parts.length - 1] : undefined;
  if (typeof last === 'string') parts[parts.length - 1] = last + piece;
  else if (piece) parts.push(piece);
}

/** Safe to put an operator on either side of. */
export function tight(expression: Code): Code {
  const first = expression.parts[0];
  if (!expression.isTight) return code(true, '(', expression, ')');
  return expression.parts.length === 1 && typeof first !== 'string'
    ? gap({ name: first.name, input: first.input, tight: true })
    : expression;
}

export function argumentList(args: readonly Code[]): Code {
  const parts: Code['parts'] = ['('];
  for (let at = 0; at < args.length; at++) {
    if (at) append(parts, ', ');
    append(parts, args[at]);
  }
  append(parts, ')');
  return { parts, isTight: true };
}

/** With the query's inputs as `a0`, `a1`, ... */
export function codeText({ parts }: Code): string {
  return parts.reduce<string>((text, part) => text + (typeof part === 'string' ? part : `a${part.input}`), '');
}
