import { lex, type Token } from '../../common/lexer';

/** Token indexes, the end excluded. */
export interface TokenSpan {
  from: number;
  to: number;
}

const OPENERS: Record<string, string | undefined> = { ')': '(', ']': '[', '}': '{' };
const ITEM_KEYWORDS = new Set(['fn', 'impl', 'trait', 'struct', 'enum', 'mod']);
/** Nothing that is read here looks further than this many tokens, so that no file makes the editor wait. */
export const LOOKAROUND = 400;

/**
 * A Rust file as tokens without comments, with its brackets paired. Code being edited seldom parses,
 * so the readers in this folder look at the tokens around one place and never at a whole tree.
 */
export class RustSource {
  readonly tokens: Token[];
  private readonly parents: Int32Array;
  private readonly closers = new Map<number, number>();

  constructor(readonly text: string) {
    this.tokens = lex(text).filter((token) => token.kind !== 'comment');
    this.parents = new Int32Array(this.tokens.length);
    const open: number[] = [];
    this.tokens.forEach(({ kind, text }, index) => {
      this.parents[index] = open.at(-1) ?? -1;
      if (kind !== 'punctuation') return;
      if ('([{'.includes(text)) open.push(index);
      // A brace also ends the parentheses left open within it.
      while (text === '}' && open.length > 0 && this.at(open[open.length - 1]) !== '{') open.pop();
      if (OPENERS[text] === this.at(open.at(-1) ?? -1)) this.closers.set(open.pop() ?? -1, index);
    });
  }

  /** A token's text; empty outside the file. */
  at(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  isName(index: number): boolean {
    return this.tokens[index]?.kind === 'name';
  }

  /** The first token that ends after `offset`. */
  tokenFrom(offset: number): number {
    let [low, high] = [0, this.tokens.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tokens[middle].end > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The token at a caret: a name that it touches, else the one it is in, else -1. */
  tokenAt(offset: number): number {
    const index = this.tokenFrom(offset);
    const isInside = index < this.tokens.length && this.tokens[index].start <= offset;
    if (isInside && this.isName(index)) return index;
    if (this.isName(index - 1) && this.tokens[index - 1].end === offset) return index - 1;
    return isInside ? index : -1;
  }

  /** The opening bracket around a token; -1 at the top level. */
  parent(index: number): number {
    return this.parents[index] ?? -1;
  }

  /** The opening brackets around a token, innermost first. */
  ancestors(index: number): number[] {
    const parents: number[] = [];
    for (let open = this.parent(index); open >= 0; open = this.parent(open)) parents.push(open);
    return parents;
  }

  isInAttribute(index: number): boolean {
    const opensAttribute = (open: number): boolean => this.at(this.at(open - 1) === '!' ? open - 2 : open - 1) === '#';
    return this.ancestors(index).some((open) => this.at(open) === '[' && opensAttribute(open));
  }

  /** The token after this one, or after all that it opens. */
  skip(index: number): number {
    return (this.closers.get(index) ?? index) + 1;
  }

  /** The token after the `>` that closes the `<` at `index`; -1 if none does. */
  skipAngles(index: number): number {
    let depth = 0;
    for (let at = index; at < index + LOOKAROUND && !/^[;)\]}]?$/.test(this.at(at)); at = this.skip(at)) {
      if (this.at(at) === '<') depth++;
      else if (this.at(at) === '>' && --depth === 0) return at + 1;
    }
    return -1;
  }

  /** The first of the given tokens in a span, outside all brackets; the span's end if there is none. */
  find({ from, to }: TokenSpan, ...texts: string[]): number {
    let at = from;
    while (at < to && !texts.includes(this.at(at))) {
      at = this.at(at) === '<' ? Math.max(this.skipAngles(at), at + 1) : this.skip(at);
    }
    return Math.min(at, to);
  }

  /** The parts of a comma-separated list. */
  split({ from, to }: TokenSpan): TokenSpan[] {
    const parts: TokenSpan[] = [];
    for (let start = from; start < to;) {
      const end = this.find({ from: start, to }, ',');
      if (end > start) parts.push({ from: start, to: end });
      start = end + 1;
    }
    return parts;
  }

  /** Where the statement or item that holds a token starts, within the token's own brackets. */
  statementStart(index: number): number {
    const parent = this.parent(index);
    let start = index;
    while (start - 1 > parent && index - start < LOOKAROUND) {
      const before = this.at(start - 1);
      if (before === ';' && this.parent(start - 1) === parent) break;
      if (before === '}' && this.parent(this.parent(start - 1)) === parent) break;
      start--;
    }
    return start;
  }

  /** The keyword (`fn`, `impl`, `trait`, `struct`, `enum`, `union`, `mod`) whose heading reaches a token; else -1. */
  itemKeyword(index: number): number {
    for (let at = this.statementStart(index); at < index; at = this.skip(at)) {
      const text = this.at(at);
      if (text === 'let' || text === '=') return -1;
      if (ITEM_KEYWORDS.has(text) || (text === 'union' && this.isName(at + 1))) return at;
    }
    return -1;
  }

  /** A span on one line, spaced as written. `replace` may give other text for a token. */
  print({ from, to }: TokenSpan, replace: (index: number) => string = (index) => this.at(index)): string {
    let text = '';
    for (let index = from; index < to; index++) {
      if (index > from && this.tokens[index].start > this.tokens[index - 1].end) text += ' ';
      text += replace(index);
    }
    return text
      .replace(/ +/g, ' ')
      .replace(/([(<[&]) /g, '$1')
      .replace(/,? ([>\]])|,(>)| (\))/g, '$1$2$3')
      .trim();
  }
}
