import type { TextRange } from '../../server/protocol';

export interface Token extends TextRange {
  kind: 'name' | 'keyword' | 'lifetime' | 'string' | 'number' | 'comment' | 'punctuation';
  text: string;
}

const KEYWORDS = new Set(
  `as async await break const continue crate dyn else enum extern false fn for if impl in let loop match mod move mut
   pub ref return self static struct super trait true type unsafe use where while`.split(/\s+/),
);

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>//[^\r\n]*|/\*)`,
    String.raw`(?<string>[bc]?r#*"|[bc]?"|b?'(?:\\.[^'\n]{0,9}|[^'\\\n])')`,
    String.raw`(?<lifetime>'[\p{XID_Start}_]\p{XID_Continue}*)`,
    String.raw`(?<name>(?:r#)?[\p{XID_Start}_]\p{XID_Continue}*)`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    // `<` and `>` always stand alone, since `>>` and `>=` may end a list of type arguments.
    String.raw`::|->|=>|==|\S`,
  ].join('|'),
  'gu',
);
const KINDS = ['name', 'comment', 'string', 'number', 'lifetime'] as const;

/** Splits any text, well formed or not, into Rust's tokens. An unclosed string or comment runs to the end. */
export function lex(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { groups, index: start, 0: opening } = match;
    let end = start + opening.length;
    if (opening === '/*') end = endOfBlockComment(text, end);
    else if (groups?.string?.endsWith('"')) end = endOfString(text, end, opening);
    const kind = KEYWORDS.has(opening) ? 'keyword' : (KINDS.find((name) => groups?.[name]) ?? 'punctuation');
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
