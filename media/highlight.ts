import { lex } from '../common/lexer';
import type { SignatureToken, TextRange } from '../server/protocol';
import { tree, type Tree } from './tree';

const COLOURED = ['keyword', 'string', 'number', 'comment'];

/** Colours code by its tokens alone. */
export function highlightRust(code: string): Tree[] {
  const tokens = lex(code).filter(({ kind }) => COLOURED.includes(kind));
  return wrap(code, { start: 0, end: code.length }, tokens, ({ kind, text }) => tree(`span.${kind}`, {}, text));
}

/** A signature with its types clickable, and the parts that the query matched marked. */
export function highlightSignature(
  signature: string,
  tokens: SignatureToken[] = [],
  matched: TextRange[] = [],
): Tree[] {
  const colour = (range: TextRange): Tree[] =>
    wrap(signature, range, tokens, ({ role, query }, { start, end }) => {
      const text = signature.slice(start, end);
      if (!query) return tree(`span.${role}`, {}, text);
      return tree(
        `a.${role}`,
        { role: 'link', tabindex: '0', title: `Search for ${query}`, 'data-query': query },
        text,
      );
    });
  const marks = matched.toSorted((a, b) => a.start - b.start || b.end - a.end);
  return wrap(
    signature,
    { start: 0, end: signature.length },
    marks,
    (_, range) => tree('mark', {}, ...colour(range)),
    colour,
  );
}

/** Covers `whole` with `inside` for what each of the ordered parts holds of it, and with `outside` for the rest. */
function wrap<Part extends TextRange>(
  text: string,
  whole: TextRange,
  parts: Part[],
  inside: (part: Part, range: TextRange) => Tree,
  outside = ({ start, end }: TextRange): Tree[] => plain(text.slice(start, end)),
): Tree[] {
  const trees: Tree[] = [];
  let at = whole.start;
  for (const part of parts) {
    const range = { start: Math.max(part.start, at), end: Math.min(part.end, whole.end) };
    if (range.start >= range.end) continue;
    if (range.start > at) trees.push(...outside({ start: at, end: range.start }));
    trees.push(inside(part, range));
    at = range.end;
  }
  return at < whole.end ? [...trees, ...outside({ start: at, end: whole.end })] : trees;
}

/** Code may break before a `.` and after a `(`, and never within `->` or `()`. */
function plain(code: string): Tree[] {
  return code.split(/(->|\(\)?|\.)/).flatMap((part) => {
    if (part === '->') return [tree('span.arrow', {}, part)];
    return part === '(' ? [part, tree('wbr')] : part === '.' ? [tree('wbr'), part] : [part];
  });
}
