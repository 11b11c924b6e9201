// Just enough of Rust's lexical grammar to tell an item's name from the same word in a comment,
// a string, a lifetime, an attribute or a visibility path.

export interface CodeToken {
  /** A word without its `r#`, or one character of punctuation. */
  text: string;
  offset: number;
  isRaw: boolean;
}

const TOKEN =
  /\s+|\/\/.*|(\/\*)|[bc]?r(#*)"[^]*?"\2|[bc]?(")|b?'(?:\\.[^']*|[^\\])'|'\p{XID_Continue}+|(r#)?(\p{XID_Continue}+|[^])/uy;

/** The words and punctuation between two offsets, less attributes and what follows `pub` in parentheses. */
export function* codeTokens(source: string, start: number, end: number): Generator<CodeToken> {
  let previous = '';
  let skipped: { opener: string; closer: string; depth: number } | undefined;
  for (const token of allTokens(source, start, end)) {
    const { text } = token;
    if (previous === '#' && text === '[') skipped ??= { opener: '[', closer: ']', depth: 0 };
    if (previous === 'pub' && text === '(') skipped ??= { opener: '(', closer: ')', depth: 0 };
    if (!(previous === '#' && text === '!')) previous = token.isRaw ? '' : text;
    if (!skipped) {
      if (previous !== '#') yield token;
    } else if (text === skipped.opener) {
      skipped.depth++;
    } else if (text === skipped.closer && --skipped.depth === 0) {
      skipped = undefined;
    }
  }
}

function* allTokens(source: string, start: number, end: number): Generator<CodeToken> {
  for (let offset = start; offset < end;) {
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(source);
    if (!match) return;
    const [, comment, , quote, raw, text] = match as (string | undefined)[];
    offset = TOKEN.lastIndex;
    if (comment) offset = commentEnd(source, offset);
    else if (quote) offset = stringEnd(source, offset);
    else if (text) yield { text, offset: offset - text.length, isRaw: raw !== undefined };
  }
}

/** Block comments nest. */
function commentEnd(source: string, start: number): number {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = start;
  for (let depth = 1; depth > 0;) {
    const match = mark.exec(source);
    if (!match) return source.length;
    depth += match[0] === '/*' ? 1 : -1;
  }
  return mark.lastIndex;
}

function stringEnd(source: string, start: number): number {
  let offset = start;
  while (offset < source.length && source[offset] !== '"') offset += source[offset] === '\\' ? 2 : 1;
  return offset + 1;
}
