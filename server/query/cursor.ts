// The parser's place among the tokens, and how it gets past a fault: it notes the first one and reads on.
import type { QueryProblem, TextRange } from '../protocol';
import type { Token } from './lexer';
import { MAX_QUERY_DEPTH, MAX_QUERY_TYPES } from './limits';

const CLOSERS: Record<string, string | undefined> = { '<': '>', '(': ')', '[': ']', '{': '}' };

/** Ends the parse: a query past a limit is not searched in part. */
export class LimitError extends Error {
  constructor(readonly problem: QueryProblem) {
    super(problem.message);
  }
}

export class Cursor {
  index = 0;
  problem: QueryProblem | null = null;
  private depth = 0;
  private typeCount = 0;
  private readonly awaitedClosers: string[] = [];

  constructor(
    readonly text: string,
    private readonly tokens: Token[],
  ) {}

  /** The `end` token, off either end. */
  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  /** Whether that token is the given symbol or keyword. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'word');
  }

  atAny(texts: readonly string[], ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return (kind === 'symbol' || kind === 'word') && texts.includes(text);
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === 'word' || kind === 'raw';
  }

  atEnd(ahead = 0): boolean {
    return this.peek(ahead).kind === 'end';
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  eat(text: string): boolean {
    const found = this.at(text);
    if (found) this.index++;
    return found;
  }

  /** From `first` to the last token read. */
  rangeFrom(first: TextRange): TextRange {
    return { start: first.start, end: Math.max(first.start, this.tokens[this.index - 1]?.end ?? 0) };
  }

  source({ start, end }: TextRange): string {
    return this.text.slice(start, end);
  }

  report(message: string, { start, end }: TextRange): void {
    this.problem ??= { message, start, end };
  }

  /** Reports that `wanted` should follow the last token read. */
  expected(wanted: string): void {
    const [previous, found] = [this.tokens[this.index - 1] ?? this.peek(), this.peek()];
    const message = `Expected ${wanted} after \`${this.source(previous)}\``;
    if (found.kind === 'end') this.report(message, previous);
    else this.report(`${message}, found \`${this.source(found)}\``, found);
  }

  /** Reads one type with `read`, keeping count for the limits. */
  counted<T>(read: () => T): T {
    const { start, end } = this.peek();
    if (++this.depth > MAX_QUERY_DEPTH) {
      throw new LimitError({ message: `Types nest more than ${MAX_QUERY_DEPTH} deep`, start, end });
    }
    if (++this.typeCount > MAX_QUERY_TYPES) {
      throw new LimitError({ message: `The query has more than ${MAX_QUERY_TYPES} types`, start, end });
    }
    const result = read();
    this.depth--;
    return result;
  }

  /** Reads an opening bracket, what `read` reads, and the closing one. A missing one is reported and assumed. */
  bracketed<T>(read: () => T): T {
    const opener = this.next();
    const closer = CLOSERS[opener.text] ?? '';
    this.awaitedClosers.push(closer);
    const result = read();
    this.awaitedClosers.pop();
    if (!this.eat(closer)) this.report(`Unclosed \`${opener.text}\`: expected \`${closer}\``, opener);
    return result;
  }

  /**
   * Reads elements, parted by commas or spaces, up to one of `stops`, a bracket that closes an open one, or
   * the end. `readElement` reads nothing where no element starts. Says whether there was a comma.
   */
  list(stops: readonly string[], readElement: () => void): boolean {
    let hasComma = false;
    let parted = true;
    while (!this.atEnd() && !this.atAny(stops) && !this.atAny(this.awaitedClosers)) {
      if (this.eat(',')) {
        hasComma = parted = true;
        continue;
      }
      const first = this.peek();
      const { index } = this;
      if (!parted && !first.spaced && (first.kind !== 'symbol' || this.atAny(['&', '(', '[', '*', '_', '!']))) {
        this.expected('`,`');
      }
      readElement();
      if (this.index === index) this.skipUnexpected();
      parted = false;
    }
    return hasComma;
  }

  skipUnexpected(): void {
    const token = this.next();
    this.report(describeUnexpected(token, this.source(token)), token);
  }

  /** How far ahead the token is that follows the bracketed group starting `ahead`; the end, if it is not closed. */
  afterGroup(ahead = 0): number {
    const opener = this.peek(ahead).text;
    const closer = CLOSERS[opener] ?? '';
    let open = 0;
    do {
      if (this.at(opener, ahead)) open++;
      if (this.at(closer, ahead)) open--;
      ahead++;
    } while (open > 0 && !this.atEnd(ahead));
    return ahead;
  }

  /** Passes over a bracketed group whose content does not matter. */
  skipGroup(): void {
    const length = this.afterGroup();
    this.bracketed(() => {
      const closer = this.awaitedClosers[this.awaitedClosers.length - 1];
      for (let left = length - 1; left > 1 || (left === 1 && !this.at(closer)); left--) this.next();
    });
  }
}

function describeUnexpected(token: Token, typed: string): string {
  switch (token.kind === 'symbol' ? token.text : '') {
    case '>':
    case ')':
    case ']':
    case '}':
      return `Unexpected \`${typed}\`: there is no such bracket to close`;
    case '"':
      return 'Unclosed `"`';
    case '=':
      return 'Unexpected `=`: it belongs after the name of an associated type, as in `Iterator<Item = u8>`';
    case ':':
      return 'Unexpected `:`: it belongs after a kind, as in `struct:Vec`, and paths take `::`';
    case '-':
      return 'Unexpected `-`: the arrow is `->`, and names take `_`';
    default:
      return `Unexpected \`${typed}\``;
  }
}
