// One type, in rustdoc's search grammar or in Rust's. Each method reads nothing and gives null where
// its form does not start; past a fault it gives what it has, with `_` for a part that is missing.
import type { TextRange } from '../protocol';
import type { Cursor } from './cursor';
import type { Token } from './lexer';
import { patternLength, pointerQualifiers } from './lookahead';
import { extendPath, filterAhead, parseBlock, parseLiteral, parsePathName, pathOf } from './parse-name';
import type { FunctionSyntax, KindFilter, PathSyntax, PredicateSyntax, TypeSyntax } from './syntax';

const CLOSURE_TRAITS = new Map<string, FunctionSyntax['form']>([
  ['fn', 'Fn'],
  ['fnmut', 'FnMut'],
  ['fnonce', 'FnOnce'],
]);

const VARIABLE = /^\p{Lu}\d*$/u;

interface Context {
  /** The type ends before a `+`: in `Fn() -> u8 + Send`, `Send` is no bound on `u8`. */
  tight?: boolean;
  /** A keyword that ends a path here. */
  stopWord?: string;
}

const ANYWHERE: Context = {};

export class TypeParser {
  /** Grows by the bounds written in place, as in `Vec<T: Ord>`. */
  readonly predicates: PredicateSyntax[] = [];

  constructor(private readonly cursor: Cursor) {}

  type(context = ANYWHERE): TypeSyntax | null {
    const { cursor } = this;
    const first = cursor.peek();
    const type = this.single(context);
    if (!type || context.tight || !cursor.at('+') || !isBound(type)) return type;
    cursor.next();
    const bounds = [type, ...this.bounds()];
    return bounds.length > 1 ? { kind: 'impl', bounds, ...cursor.rangeFrom(first) } : type;
  }

  required(context = ANYWHERE): TypeSyntax {
    return this.type(context) ?? this.missing('a type');
  }

  /** A list's element: a type, `name: Type`, or a variable with its bounds. */
  element(): TypeSyntax | null {
    const { cursor } = this;
    const name = cursor.peek();
    if (!(cursor.atName() || cursor.at('_')) || !cursor.at(':', 1) || filterAhead(cursor)) return this.type();
    if (cursor.atEnd(2) && !VARIABLE.test(name.text)) return this.type();
    cursor.index += 2;
    if (VARIABLE.test(name.text)) {
      const subject = pathOf([name.text], name);
      this.predicate(subject);
      return subject;
    }
    if (!cursor.peek().spaced) {
      cursor.report(
        `Unknown kind \`${name.text}\`: try \`fn:\`, \`struct:\` or \`trait:\`, or \`::\` for a path`,
        name,
      );
    }
    return this.required();
  }

  /** Reads the bounds after `subject:`. */
  predicate(subject: TypeSyntax): void {
    const bounds = this.bounds();
    if (bounds.length > 0) this.predicates.push({ subject, bounds });
  }

  /** `A + B`, without the bounds that say nothing about which types fit. */
  bounds(context = ANYWHERE): TypeSyntax[] {
    const { cursor } = this;
    const bounds: TypeSyntax[] = [];
    do {
      if (cursor.peek().kind === 'lifetime') {
        cursor.next();
      } else if (cursor.at('use') && cursor.at('<', 1)) {
        cursor.next();
        cursor.skipGroup();
      } else {
        const relaxed = cursor.eat('?');
        this.skipConstness();
        const bound = this.single({ ...context, tight: true });
        if (!bound) cursor.expected('a trait');
        else if (!isBound(bound)) cursor.report(`Expected a trait, found \`${cursor.source(bound)}\``, bound);
        else if (!relaxed) bounds.push(bound);
      }
    } while (!context.tight && cursor.eat('+'));
    return bounds;
  }

  /** A function's parameters, from `(` to `)`. An arrow among them, as in `fn(A -> B)`, starts the output. */
  parameters(): Pick<FunctionSyntax, 'inputs' | 'output'> {
    const { cursor } = this;
    return cursor.bracketed(() => {
      const inputs: TypeSyntax[] = [];
      cursor.list(['->'], () => {
        this.skipAttributes();
        cursor.index += patternLength(cursor);
        if (cursor.eat('...')) return;
        const input = this.receiver() ?? this.type();
        if (input) inputs.push(input);
        else if (cursor.at(':', -1)) inputs.push(this.missing('a type'));
      });
      return { inputs, output: cursor.eat('->') ? this.outputs() : null };
    });
  }

  skipAttributes(): void {
    while (this.cursor.at('#') && this.cursor.at('[', 1)) {
      this.cursor.next();
      this.cursor.skipGroup();
    }
  }

  /** Passes over `for<'a>`. */
  skipBinder(): void {
    if (!this.cursor.at('for') || !this.cursor.at('<', 1)) return;
    this.cursor.next();
    this.cursor.skipGroup();
  }

  private single(context: Context): TypeSyntax | null {
    const { cursor } = this;
    return cursor.counted(() => {
      const first = cursor.peek();
      const startsQuery = cursor.index === 0;
      const filter = filterAhead(cursor);
      if (!filter) return this.unfiltered(context, startsQuery);
      cursor.index += 2;
      const type = cursor.atName() ? this.path(context, startsQuery) : this.unfiltered(context, startsQuery);
      if (type) return this.filtered(type, filter, cursor.rangeFrom(first));
      cursor.expected('a name');
      return null;
    });
  }

  private filtered(type: TypeSyntax, filter: KindFilter, range: TextRange): TypeSyntax {
    if (type.kind === 'path' && (type.filter ?? filter) === filter) {
      type.filter = filter;
      type.start = range.start;
      type.end = range.end;
      return type;
    }
    if (type.kind === 'function' && (filter === 'primitive' || filter === 'trait')) {
      if (filter === 'primitive' && (type.form === 'any' || type.form === 'Fn')) return { ...type, form: 'pointer' };
      return filter === 'trait' && type.form === 'pointer' ? { ...type, form: 'Fn' } : type;
    }
    if (filter !== 'primitive' || type.kind === 'path') {
      this.cursor.report(`\`${this.cursor.source(type)}\` cannot be of the kind \`${filter}\``, range);
    }
    return type;
  }

  private unfiltered(context: Context, startsQuery: boolean): TypeSyntax | null {
    const { cursor } = this;
    this.skipBinder();
    cursor.index += pointerQualifiers(cursor);
    const first = cursor.peek();
    if (cursor.at('&') || (cursor.at('*') && cursor.atAny(['const', 'mut'], 1))) return this.indirection(context);
    if (cursor.atAny(['_', '*', '...'])) return wildcard(cursor.next());
    if (cursor.at('[')) return this.slice();
    if (cursor.at('(')) return this.parenthesized();
    if (cursor.at('<')) return this.qualified();
    if (cursor.atAny(['impl', 'dyn']) && !cursor.at('::', 1) && !(startsQuery && cursor.atEnd(1))) {
      const kind = cursor.next().text === 'dyn' ? 'dyn' : 'impl';
      const bounds = this.bounds(context);
      return bounds.length > 0 ? { kind, bounds, ...cursor.rangeFrom(first) } : wildcard(cursor.rangeFrom(first));
    }
    if (cursor.at('where') && !startsQuery) return null;
    return parseLiteral(cursor) ?? this.path(context, startsQuery);
  }

  private indirection(context: Context): TypeSyntax {
    const { cursor } = this;
    const first = cursor.next();
    const kind = first.text === '&' ? 'reference' : 'pointer';
    if (cursor.peek().kind === 'lifetime') cursor.next();
    const mutable = cursor.eat('mut');
    if (kind === 'pointer' && !mutable) cursor.eat('const');
    const target = this.receiver() ?? this.type(context);
    const { start, end } = cursor.rangeFrom(first);
    return { kind, mutable, target, start, end };
  }

  private receiver(): TypeSyntax | null {
    const { cursor } = this;
    if (cursor.at('mut') && cursor.at('self', 1)) cursor.next();
    return cursor.at('self') && !cursor.at('::', 1) ? pathOf(['Self'], cursor.next()) : null;
  }

  private slice(): TypeSyntax {
    const { cursor } = this;
    const first = cursor.peek();
    const slice = cursor.bracketed(() => {
      const elements = this.elements([';', '->']).types;
      return { elements, length: cursor.eat(';') ? this.arrayLength() : null };
    });
    return this.member({ kind: 'slice', ...slice, ...cursor.rangeFrom(first) }, first);
  }

  private arrayLength(): TypeSyntax {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.atEnd() || cursor.atAny([']', '->'])) return this.missing('a length');
    if (cursor.atAny([']', '->'], 1) || cursor.atEnd(1)) return this.required();
    while (!cursor.atEnd() && !cursor.atAny([']', '->'])) {
      if (cursor.atAny(['[', '(', '{'])) cursor.skipGroup();
      else cursor.next();
    }
    const range = cursor.rangeFrom(first);
    return { kind: 'const', text: cursor.source(range), ...range };
  }

  private parenthesized(): TypeSyntax {
    const { cursor } = this;
    const first = cursor.peek();
    const { types, hasComma, output } = cursor.bracketed(() => ({
      ...this.elements(['->']),
      output: cursor.eat('->') ? this.outputs() : undefined,
    }));
    const range = cursor.rangeFrom(first);
    if (output !== undefined) return { kind: 'function', form: 'any', inputs: types, output, ...range };
    return types.length === 1 && !hasComma ? types[0] : { kind: 'tuple', elements: types, ...range };
  }

  /** What follows the arrow in `(A -> B, C)`: several types are one tuple. */
  private outputs(): TypeSyntax | null {
    const first = this.cursor.peek();
    const { types } = this.elements(['->']);
    return types.length > 1 ? { kind: 'tuple', elements: types, ...this.cursor.rangeFrom(first) } : (types[0] ?? null);
  }

  elements(stops: readonly string[]): { types: TypeSyntax[]; hasComma: boolean } {
    const types: TypeSyntax[] = [];
    const hasComma = this.cursor.list(stops, () => {
      const type = this.element();
      if (type) types.push(type);
    });
    return { types, hasComma };
  }

  /** `<T as Trait>::Name`, or `<[T]>::len`. */
  private qualified(): TypeSyntax {
    const { cursor } = this;
    const first = cursor.peek();
    if (!cursor.at('::', cursor.afterGroup()) && !cursor.at('as', 2)) {
      cursor.report('`<` needs a name before it, as in `Vec<u8>`', first);
    }
    const [self, trait] = cursor.bracketed(() => [
      this.required({ stopWord: 'as' }),
      cursor.eat('as') ? this.required() : null,
    ]);
    if (trait?.kind !== 'path') {
      if (trait) cursor.report(`Expected a trait, found \`${cursor.source(trait)}\``, trait);
      return this.member(self, first);
    }
    if (!cursor.eat('::') || !cursor.atName()) return this.missing('the name of an associated type');
    const name = cursor.next().text;
    if (cursor.at('<')) cursor.skipGroup();
    return { kind: 'projection', self, trait, name, ...cursor.rangeFrom(first) };
  }

  /** `[T]::len` is the path `slice::len`. */
  private member(owner: TypeSyntax, first: Token): TypeSyntax {
    const { cursor } = this;
    if (!cursor.at('::') || !cursor.atName(1)) return owner;
    if (owner.kind === 'path') return extendPath(cursor, pathOf(owner.segments, first));
    if (owner.kind === 'slice') return extendPath(cursor, pathOf([owner.length ? 'array' : 'slice'], first));
    cursor.report('Only a named type, a slice or an array can start a path', owner);
    return owner;
  }

  private path(context: Context, startsQuery: boolean): TypeSyntax | null {
    const { cursor } = this;
    const path = parsePathName(cursor, context.stopWord);
    if (!path || path.filter) return path;
    while (cursor.at('<') || (cursor.at('::') && cursor.at('<', 1))) {
      cursor.eat('::');
      this.genericArguments(path);
      if (!cursor.at('::') || !cursor.atName(1)) return this.ended(path, startsQuery);
      // Only the last segment's arguments count: `Vec::<u8>::new` is `Vec::new`.
      Object.assign(extendPath(cursor, path, context.stopWord), { args: [], bindings: [] });
    }
    if (cursor.at('!') && !cursor.peek().spaced) return this.macro(path);
    return cursor.at('(') ? this.called(path) : this.ended(path, startsQuery);
  }

  /** A path that ends in `::` asks for the members of its owner, if it is the whole query. */
  private ended(path: PathSyntax, startsQuery: boolean): TypeSyntax {
    const { cursor } = this;
    if (!cursor.eat('::')) return path;
    const range = cursor.rangeFrom(path);
    if (!startsQuery || !cursor.atEnd()) return { ...this.missing('a name'), ...range };
    return pathOf([...path.segments, ''], range, { start: range.end, end: range.end });
  }

  private macro(path: PathSyntax): PathSyntax {
    const { cursor } = this;
    const bang = cursor.next();
    if (cursor.at('::')) cursor.report('A macro has no members: `!` must end the path', bang);
    if (cursor.atAny(['(', '[']) && !cursor.peek().spaced) cursor.skipGroup();
    return { ...path, filter: 'macro', end: bang.end };
  }

  /** `fn(A) -> B`, `FnMut(A) -> B`, and any other name written that way. `len()` is just the name. */
  private called(path: PathSyntax): TypeSyntax {
    const { cursor } = this;
    const name = path.segments[path.segments.length - 1];
    const form = name === 'fn' ? 'pointer' : CLOSURE_TRAITS.get(name.toLowerCase());
    if (!form && cursor.peek().spaced) return path;
    const { inputs, output: inner } = this.parameters();
    const output = inner ?? (cursor.eat('->') ? this.required({ tight: true }) : null);
    const range = cursor.rangeFrom(path);
    if (form) return { kind: 'function', form, inputs, output, ...range };
    const bindings = output ? [{ name: 'Output', args: [], type: output, start: output.start, end: output.end }] : [];
    return { ...path, args: inputs, bindings, ...range };
  }

  private genericArguments(path: PathSyntax): void {
    const { cursor } = this;
    cursor.bracketed(() => cursor.list(['->'], () => this.genericArgument(path)));
    path.end = cursor.rangeFrom(path).end;
  }

  private genericArgument(path: PathSyntax): void {
    const { cursor } = this;
    const first = cursor.peek();
    if (first.kind === 'lifetime') {
      cursor.next();
    } else if (cursor.atName() && cursor.at(':', 1) && /^\p{Lu}\p{Ll}/u.test(first.text) && !filterAhead(cursor)) {
      cursor.index += 2;
      const bounds = this.bounds();
      const range = cursor.rangeFrom(first);
      const type: TypeSyntax = bounds.length > 0 ? { kind: 'impl', bounds, ...range } : wildcard(range);
      path.bindings.push({ name: first.text, args: [], type, ...range });
    } else {
      const type = this.constArgument() ?? this.element();
      if (type?.kind === 'path' && type.segments.length === 1 && cursor.eat('=')) {
        const value = this.constArgument() ?? this.required();
        path.bindings.push({ name: type.segments[0], args: type.args, type: value, ...cursor.rangeFrom(first) });
      } else if (type) {
        path.args.push(type);
      }
    }
  }

  private constArgument(): TypeSyntax | null {
    const { cursor } = this;
    if (cursor.at('{')) return parseBlock(cursor);
    if (!cursor.atAny(['true', 'false'])) return null;
    const { text, start, end } = cursor.next();
    return { kind: 'const', text, start, end };
  }

  /** std's sources have bounds such as `[const] Ord`, and had `~const Ord`. */
  private skipConstness(): void {
    const { cursor } = this;
    if (cursor.at('[') && cursor.at('const', 1) && cursor.at(']', 2)) cursor.index += 3;
    else if (cursor.at('~') && cursor.at('const', 1)) cursor.index += 2;
    else if (cursor.at('const') && cursor.atName(1)) cursor.next();
  }

  private missing(wanted: string): TypeSyntax {
    this.cursor.expected(wanted);
    const { end } = this.cursor.peek(-1);
    return wildcard({ start: end, end });
  }
}

function wildcard({ start, end }: TextRange): TypeSyntax {
  return { kind: 'wildcard', start, end };
}

function isBound(type: TypeSyntax): boolean {
  return type.kind === 'path' || type.kind === 'function';
}
