// A cursor over the tokens of a source file, for the few items that rustdoc's JSON leaves out.
import { lex, type Token } from '../../common/lexer';
import type { RawSpan } from './format';
import { FIRST_FORMAT_WITH_COLUMNS_FROM_1 } from './locate';

/** The source has syntax or a name that we cannot be sure of, so the item is left out. */
export class UnreadableError extends Error {}

export interface Attributes {
  attrs: string[];
  docs: string | null;
  /** Under `#[cfg]`, so it may not be compiled. */
  isConditional: boolean;
}

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export class SourceTokens {
  at = 0;
  private readonly tokens: Token[];

  constructor(
    private readonly filename: string,
    private readonly text: string,
    private readonly formatVersion: number,
  ) {
    this.tokens = lex(text).filter((token) => token.kind !== 'comment' || /^\/\/\/(?!\/)/.test(token.text));
  }

  from(at: number): this {
    this.at = at;
    return this;
  }

  /** Where the file's impls start, and the path of each name that it imports. Inline modules count too. */
  outline(): { impls: number[]; uses: Map<string, string[]> } {
    const outline = { impls: [] as number[], uses: new Map<string, string[]>() };
    for (this.at = 0; this.peek();) {
      const start = this.at;
      const { isConditional } = this.attributes();
      if (this.take('pub') && this.peek() === '(') this.skip();
      this.take('unsafe');
      if (this.peek() === 'mod' && this.peek(2) === '{' && !isConditional) this.at += 3;
      else if (this.take('use')) this.useTree([], outline.uses);
      else {
        if (this.peek() === 'impl' && !isConditional) outline.impls.push(start);
        this.skipItem();
      }
    }
    return outline;
  }

  /** The text of a token ahead, or '' past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? '';
  }

  get kind(): Token['kind'] | undefined {
    return this.tokens[this.at]?.kind;
  }

  next(): string {
    if (!this.peek()) throw new UnreadableError();
    return this.tokens[this.at++].text;
  }

  take(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.take(text)) throw new UnreadableError();
  }

  /** Passes one token, or a whole bracketed group, and gives its text. */
  skip(): string {
    const start = this.tokens[this.at]?.start;
    const open: string[] = [];
    do {
      const text = this.peek();
      const closer = CLOSERS.get(text);
      if (closer) open.push(closer);
      else if (text === open.at(-1)) open.pop();
      this.at++;
    } while (open.length && this.peek());
    return this.text.slice(start, this.tokens[this.at - 1]?.end);
  }

  /** Passes the next `;`, `{...}` or unmatched `}`. */
  skipItem(): void {
    for (let isLast = false; !isLast && this.peek(); this.skip()) isLast = [';', '{', '}'].includes(this.peek());
  }

  attributes(): Attributes {
    const attrs: string[] = [];
    const lines: string[] = [];
    while (this.kind === 'comment' || this.peek() === '#') {
      if (this.kind === 'comment') lines.push(this.next().replace(/^\/\/\/ ?/, ''));
      else if (this.take('#') && this.take('!')) this.skip();
      else attrs.push(`#${this.skip()}`);
    }
    const isConditional = attrs.some((attribute) => /^#\[cfg\s*\(/.test(attribute));
    return { attrs, docs: lines.length ? lines.join('\n') : null, isConditional };
  }

  /** The span of the tokens from `first` to the last one passed, as rustdoc would write it. */
  spanFrom(first: number): RawSpan {
    const last = this.tokens[Math.min(this.at, this.tokens.length) - 1];
    return { filename: this.filename, begin: this.place(this.tokens[first].start), end: this.place(last.end) };
  }

  private place(offset: number): [line: number, column: number] {
    let line = 1;
    let lineStart = 0;
    for (let at = 0; (at = this.text.indexOf('\n', at) + 1) > 0 && at <= offset; line++) lineStart = at;
    const column = [...this.text.slice(lineStart, offset)].length;
    return [line, column + (this.formatVersion < FIRST_FORMAT_WITH_COLUMNS_FROM_1 ? 0 : 1)];
  }

  private useTree(prefix: string[], uses: Map<string, string[]>): void {
    const path = [...prefix];
    for (; this.peek() && ![',', ';', '{', '}', 'as'].includes(this.peek()); this.at++)
      if (this.peek() !== '::' && this.peek() !== 'self') path.push(this.peek());
    if (this.take('{')) {
      do this.useTree(path, uses);
      while (this.take(',') && this.peek() !== '}');
      this.take('}');
    } else if (path.length) {
      uses.set(this.take('as') ? this.skip() : path[path.length - 1], path);
    }
  }
}
