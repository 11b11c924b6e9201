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
  for (const part of pieces.flatMap((piece) => (typeof piece === 'string' ? [piece] : piece.parts))) {
    const last = parts[parts.length - 1];
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
    else if (part !== '') parts.push(part);
  }
  return { parts, isTight };
}

/** Safe to put an operator on either side of. */
export function tight(expression: Code): Code {
  const [first] = expression.parts;
  if (!expression.isTight) return code(true, '(', expression, ')');
  return expression.parts.length === 1 && typeof first !== 'string' ? gap({ ...first, tight: true }) : expression;
}

export function argumentList(args: readonly Code[]): Code {
  return code(true, '(', ...args.flatMap((arg, at) => (at ? [', ', arg] : [arg])), ')');
}

/** With the query's inputs as `a0`, `a1`, ... */
export function codeText({ parts }: Code): string {
  return parts.map((part) => (typeof part === 'string' ? part : `a${part.input}`)).join('');
}
