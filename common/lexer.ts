import type { TextRange } from '../server/protocol';

export interface Token extends TextRange {
  kind: 'name' | 'keyword' | 'lifetime' | 'string' | 'number' | 'comment' | 'punctuation';
  text: string;
}

const KEYWORDS = new Set(
  `as async await break const continue crate dyn else enum extern false fn for if impl in let loop match mod move mut
   pub ref return self static struct super trait true type unsafe use where while`.split(/\s+/),
);

/** Tried in order. `<` and `>` always stand alone, since `>>` and `>=` may end a list of type arguments. */
const PATTERNS: [Token['kind'], RegExp][] = [
  ['comment', /\/\/[^\r\n]*|\/\*/],
  ['string', /[bc]?r#*"|[bc]?"|b?'(?:\\.[^'\n]{0,9}|[^'\\\n])'/],
  ['lifetime', /'[\p{XID_Start}_]\p{XID_Continue}*/u],
  ['name', /(?:r#)?[\p{XID_Start}_]\p{XID_Continue}*/u],
  ['number', /\d\w*(?:\.\d\w*)?/],
  ['punctuation', /::|->|=>|==|\S/],
];
const TOKEN = new RegExp(`\\s*(?:${PATTERNS.map(([, pattern]) => `(${pattern.source})`).join('|')})`, 'yu');

/** Splits any text, well formed or not, into Rust's tokens. An unclosed string or comment runs to the end. */
export function lex(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    let group = 1;
    while (match[group] === undefined) group++;
    const opening = match[group];
    const kind = KEYWORDS.has(opening) ? 'keyword' : PATTERNS[group - 1][0];
    let end = TOKEN.lastIndex;
    const start = end - opening.length;
    if (opening === '/*') end = endOfBlockComment(text, end);
    else if (kind === 'string' && opening.endsWith('"')) end = endOfString(text, end, opening);
    tokens.push({ kind, text: text.slice(start, end), start, end });
    TOKEN.lastIndex = end;
  }
  return tokens;
}

function endOfBlockComment(text: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text);
    if (!mark) return text.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}

function endOfString(text: string, from: number, opening: string): number {
  const isRaw = opening.includes('r');
  const closing = '"' + opening.replace(/[^#]/g, '');
  for (let at = from; at < text.length; at++) {
    if (!isRaw && text[at] === '\\') at++;
    else if (text.startsWith(closing, at)) return at + closing.length;
  }
  return text.length;
}
