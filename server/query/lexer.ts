// Text to tokens. What differs between a clean query and one pasted from a web page, a chat or a
// compiler message ends here. Nothing fails here: a stray character is a symbol that no rule wants.
import type { TextRange } from '../protocol';

export interface Token extends TextRange {
  /** A `word` may be a keyword; a `raw` one (`r#where`) never is. */
  kind: 'word' | 'raw' | 'lifetime' | 'character' | 'quoted' | 'symbol' | 'end';
  /** In its plain spelling: `->` for `→`, and without `r#` or quotes. */
  text: string;
  /** White space stands before it. */
  spaced: boolean;
}

export interface CrateFilter extends TextRange {
  /** Empty in a half-typed `crate:`. */
  name: string;
}

export interface LexedQuery {
  /** The last one, and no other, is of kind `end`. */
  tokens: Token[];
  crateFilters: CrateFilter[];
  showsDoubtful: boolean;
  /** From a `//` comment that ends the query. */
  words: string[];
}

// Besides white space: invisible characters, Markdown's code marks, and the signs beside a signature in rustdoc's pages.
const BLANK = /(?:```(?:rust|rs)\b|[\s`\u00ad\u200b\u200e\u200f\u2060§ⓘ]|\/\*[^]*?\*\/)+/uy;
// Most queries need only these, which are much quicker to compile and to run than the patterns for all of Unicode.
const PLAIN_BLANK = / *(?=[\w&,:<>()[\]*-]|$)/y;
const PLAIN_WORD = /[a-z]\w*(?=[ ,:<>()[\]]|$)/iy;
const PLAIN_SYMBOL = /->|::|[&,:<>()[\]]/y;

const COMMENT = /\/\/[^\r\n]*/y;
const CRATE_FILTER = /crate\s*:(?!:)\s*((?:\p{XID_Continue}|-(?!>))*)/iuy;
export const SHOW_DOUBTFUL = 'show:doubtful';
const SHOW_FILTER = /show:doubtful(?!\p{XID_Continue})/uy;
const RAW_WORD = /r#(\p{XID_Continue}+)/uy;
/** A macro's `$crate` is `crate`. */
const WORD = /(?:\$(?=crate\b))?(\p{XID_Continue}+)/uy;
const CHARACTER = /'(?:[^'\\]|\\[^']+|\\')'(?!\p{XID_Continue})/uy;
const LIFETIME = /['‘’]\p{XID_Continue}+/uy;
const QUOTED = /["“”„]([^"“”]*)["“”]/y;
const ARROW = /[-=‐‑–—−]+>|[→⟶⇒⟹➔➜➝➞↦]\ufe0f?/y;
const ELLIPSIS = /\.{2,3}|…/y;
const PLACEHOLDER = /\{(integer|float|unknown)\}/y;
const SYMBOL = /::|[^]/uy;
const QUOTED_SIGNATURE = /^(\s*)["“'‘]([^"“”]*(?:[-=]>|→)[^"“”]*)["”'’](\s*)$/;

/** What rustc and rust-analyzer print for a type that is not settled, and what it would settle to. */
const PLACEHOLDER_TYPES: Record<string, string> = { integer: 'i32', float: 'f64', unknown: '_' };

export function lex(query: string): LexedQuery {
  return new Lexer(query.replace(QUOTED_SIGNATURE, '$1 $2 $3')).run();
}

class Lexer {
  private offset = 0;
  private readonly openBrackets: string[] = [];

  constructor(private readonly text: string) {}

  run(): LexedQuery {
    const lexed: LexedQuery = { tokens: [], crateFilters: [], showsDoubtful: false, words: [] };
    let previousEnd = 0;
    for (this.skipBlank(); this.offset < this.text.length; this.skipBlank()) {
      const start = this.offset;
      const first = this.text[start];
      const comment = first === '/' ? this.take(COMMENT) : null;
      const filter =
        (first === 'c' || first === 'C') && this.text.slice(start, start + 5).toLowerCase() === 'crate'
          ? this.take(CRATE_FILTER)
          : null;
      if (comment) {
        lexed.words = comment[0].normalize().match(/\p{XID_Continue}+/gu) ?? [];
      } else if (first === 's' && this.skip(SHOW_FILTER)) {
        lexed.showsDoubtful = true;
      } else if (filter) {
        lexed.crateFilters.push({ name: filter[1].normalize().replaceAll('-', '_'), start, end: this.offset });
      } else {
        const { 0: kind, 1: text } = this.token();
        lexed.tokens.push({ kind, text, start, end: this.offset, spaced: start > previousEnd });
        // A comment with code after it is part of what was pasted, and says nothing of what is wanted.
        lexed.words = [];
        previousEnd = this.offset;
      }
    }
    lexed.tokens.push({ kind: 'end', text: '', start: previousEnd, end: previousEnd, spaced: false });
    return lexed;
  }

  private skipBlank(): void {
    if (!this.skip(PLAIN_BLANK)) this.skip(BLANK);
  }

  private token(): [Token['kind'], string] {
    const start = this.offset;
    if (this.skip(PLAIN_WORD)) return ['word', this.text.slice(start, this.offset)];
    if (this.skip(PLAIN_SYMBOL)) return ['symbol', this.noted(this.text.slice(start, this.offset))];
    let match: RegExpExecArray | null;
    if ((match = this.take(RAW_WORD))) return ['raw', match[1].normalize()];
    if ((match = this.take(WORD))) return match[0] === '_' ? ['symbol', '_'] : ['word', match[1].normalize()];
    if ((match = this.take(CHARACTER))) return ['character', match[0]];
    if ((match = this.take(LIFETIME))) return ['lifetime', match[0]];
    if ((match = this.take(QUOTED))) return ['quoted', match[1].normalize()];
    if ((match = this.take(PLACEHOLDER)))
      return [match[1] === 'unknown' ? 'symbol' : 'word', PLACEHOLDER_TYPES[match[1]]];
    if (this.skip(ELLIPSIS)) return ['symbol', '...'];
    // The `=>` of a half-typed `Iterator<Item=>` is no arrow.
    const inBinding = this.openBrackets.at(-1) === '<' && this.text[this.offset] === '=';
    if (!inBinding && this.skip(ARROW)) return ['symbol', '->'];
    return ['symbol', this.symbol()];
  }

  private symbol(): string {
    const typed = this.take(SYMBOL)?.[0] ?? '';
    // Input methods for Chinese and Japanese give full-width punctuation.
    return this.noted(/[！-～]/.test(typed) ? typed.normalize('NFKC') : typed.replace(/[“”„]/, '"'));
  }

  private noted(symbol: string): string {
    if ('<(['.includes(symbol)) this.openBrackets.push(symbol);
    if ('>)]'.includes(symbol)) this.openBrackets.pop();
    return symbol;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const isFound = pattern.test(this.text);
    if (isFound) this.offset = pattern.lastIndex;
    return isFound;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }
}
