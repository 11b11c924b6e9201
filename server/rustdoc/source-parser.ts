// Reads an impl from source into the shapes of rustdoc's JSON. It knows the syntax of signatures, and skips bodies.
import { builtinHead, Head } from '../types/heads';
import type {
  RawArg,
  RawArgs,
  RawBound,
  RawConstraint,
  RawFunction,
  RawGenerics,
  RawImpl,
  RawInner,
  RawItem,
  RawParam,
  RawPath,
  RawType,
} from './format';
import type { Resolver } from './source-names';
import { type Attributes, type SourceTokens, UnreadableError } from './source-tokens';

const SELF: RawType = { generic: 'Self' };

export class SourceParser {
  /** The type parameters in scope, each with the traits that bound it. */
  private params = new Map<string, RawPath[]>([['Self', []]]);

  constructor(
    private readonly tokens: SourceTokens,
    private readonly resolve: Resolver,
  ) {}

  /** Reads up to the impl's opening brace. */
  implHeader(): { raw: RawItem; impl: RawImpl } {
    const { tokens } = this;
    const attributes = tokens.attributes();
    const start = tokens.at;
    tokens.take('unsafe');
    tokens.expect('impl');
    const params = this.genericParams();
    let type = this.type();
    let trait: RawPath | null = null;
    if (tokens.take('for')) {
      if (typeof type === 'string' || !type.resolved_path) throw new UnreadableError();
      trait = type.resolved_path;
      type = this.type();
    }
    const generics = this.withWhereClause(params);
    const impl = { generics, trait, for: type, items: [], is_negative: false, is_synthetic: false, blanket_impl: null };
    tokens.expect('{');
    return { raw: this.item(null, attributes, start, 'default', { impl }), impl };
  }

  /** The functions and associated types. A function that cannot be read is left out. */
  implMembers(isTraitImpl: boolean): RawItem[] {
    const { tokens, params } = this;
    const members: RawItem[] = [];
    while (tokens.peek() && tokens.peek() !== '}') {
      const attributes = tokens.attributes();
      const start = tokens.at;
      this.params = new Map(params);
      try {
        if (!attributes.isConditional) members.push(this.member(attributes, isTraitImpl));
      } catch (error) {
        // An impl without its associated type would mislead the solver.
        if (!(error instanceof UnreadableError) || tokens.from(start).peek() === 'type') throw error;
      }
      tokens.from(start).skipItem();
    }
    return members;
  }

  private member(attributes: Attributes, isTraitImpl: boolean): RawItem {
    const { tokens } = this;
    const start = tokens.at;
    const visibility = isTraitImpl ? 'default' : this.visibility();
    if (tokens.take('type')) {
      const name = tokens.next();
      const generics = this.withWhereClause(this.genericParams());
      tokens.expect('=');
      return this.item(name, attributes, start, visibility, {
        assoc_type: { generics, bounds: [], type: this.type() },
      });
    }
    const header = { is_const: tokens.take('const'), is_async: tokens.take('async'), is_unsafe: tokens.take('unsafe') };
    tokens.expect('fn');
    const name = tokens.next().replace(/^r#/, '');
    const params = this.genericParams();
    tokens.expect('(');
    const sig = { inputs: this.list(')', () => this.parameter()), output: this.output() };
    const method: RawFunction = { sig, generics: this.withWhereClause(params), header, has_body: true };
    return this.item(name, attributes, start, visibility, { function: method });
  }

  private item(
    name: string | null,
    { attrs, docs }: Attributes,
    start: number,
    visibility: RawItem['visibility'],
    inner: RawInner,
  ): RawItem {
    const deprecation = attrs.some((attribute) => attribute.startsWith('#[deprecated')) ? {} : null;
    const span = this.tokens.spanFrom(start);
    return { id: '', crate_id: 0, name, span, visibility, docs, links: {}, attrs, deprecation, inner };
  }

  private visibility(): RawItem['visibility'] {
    const restricted = { restricted: { parent: '', path: '' } };
    if (!this.tokens.take('pub')) return restricted;
    if (this.tokens.peek() !== '(') return 'public';
    return this.tokens.skip() === '(crate)' ? 'crate' : restricted;
  }

  private parameter(): [name: string, type: RawType] {
    const { tokens } = this;
    if (tokens.take('&')) {
      const lifetime = this.lifetime();
      const borrowed = { lifetime, is_mutable: tokens.take('mut'), type: SELF };
      tokens.expect('self');
      return ['self', { borrowed_ref: borrowed }];
    }
    tokens.take('mut');
    const name = tokens.skip();
    if (name === 'self' && tokens.peek() !== ':') return [name, SELF];
    tokens.expect(':');
    return [name, this.type()];
  }

  private output(): RawType | null {
    return this.tokens.take('->') ? this.type() : null;
  }

  private genericParams(): RawParam[] {
    const { tokens } = this;
    if (!tokens.take('<')) return [];
    // A bound may name a parameter that is declared after it.
    for (let ahead = 0, depth = 1; depth > 0 && tokens.peek(ahead); ahead++) {
      const text = tokens.peek(ahead);
      if (text === '<' || text === '(') depth++;
      else if (text === '>' || text === ')') depth--;
      else if (depth === 1 && ['<', ',', 'const'].includes(tokens.peek(ahead - 1))) this.params.set(text, []);
    }
    return this.list('>', (): RawParam => {
      const isLifetime = tokens.kind === 'lifetime';
      const isConst = tokens.take('const');
      const name = tokens.next();
      if (isConst) {
        tokens.expect(':');
        this.type();
        return { name, kind: { const: { default: null } } };
      }
      const bounds = tokens.take(':') ? this.bounds() : [];
      if (isLifetime)
        return { name, kind: { lifetime: { outlives: bounds.flatMap(({ outlives }) => outlives ?? []) } } };
      this.params.set(
        name,
        bounds.flatMap(({ trait_bound: bound }) => (bound?.modifier === 'none' ? bound.trait : [])),
      );
      return { name, kind: { type: { bounds, default: null, is_synthetic: false } } };
    });
  }

  private withWhereClause(params: RawParam[]): RawGenerics {
    const { tokens } = this;
    const generics: RawGenerics = { params, where_predicates: [] };
    if (!tokens.take('where')) return generics;
    while (!['{', ';', '='].includes(tokens.peek())) {
      this.skipBinder();
      const type = this.lifetime() === null ? this.type() : undefined;
      tokens.expect(':');
      const bounds = this.bounds();
      if (type) generics.where_predicates.push({ bound_predicate: { type, bounds } });
      tokens.take(',');
    }
    return generics;
  }

  private bounds(): RawBound[] {
    const { tokens } = this;
    const bounds: RawBound[] = [];
    do {
      const outlives = this.lifetime();
      if (outlives !== null) {
        bounds.push({ outlives });
        continue;
      }
      this.skipBinder();
      const modifier = tokens.take('?') ? 'maybe' : 'none';
      bounds.push({ trait_bound: { trait: this.path(this.segments()), modifier } });
    } while (tokens.take('+'));
    return bounds;
  }

  private type(): RawType {
    const { tokens } = this;
    if (tokens.take('&')) {
      const lifetime = this.lifetime();
      return { borrowed_ref: { lifetime, is_mutable: tokens.take('mut'), type: this.type() } };
    }
    if (tokens.take('*')) return { raw_pointer: { is_mutable: tokens.next() === 'mut', type: this.type() } };
    if (tokens.take('!')) return { primitive: 'never' };
    if (tokens.take('impl')) return { impl_trait: this.bounds() };
    if (tokens.take('dyn')) return { dyn_trait: { traits: this.bounds().flatMap((each) => each.trait_bound ?? []) } };
    if (tokens.take('(')) {
      const tuple = this.list(')', () => this.type());
      return tuple.length === 1 && tokens.peek(-2) !== ',' ? tuple[0] : { tuple };
    }
    if (tokens.take('[')) {
      const type = this.type();
      const sequence = tokens.take(';') ? { array: { type, len: tokens.next() } } : { slice: type };
      tokens.expect(']');
      return sequence;
    }
    return this.namedType(this.segments());
  }

  private namedType(segments: string[]): RawType {
    const [first, name] = segments;
    const traits = this.params.get(first);
    if (!traits) {
      const isPrimitive = segments.length === 1 && (builtinHead(first) ?? Head.Any) >= Head.Bool;
      return isPrimitive ? { primitive: first } : { resolved_path: this.path(segments) };
    }
    if (segments.length === 1) return { generic: first };
    // With several bounds, nothing here says which trait `T::Item` belongs to.
    if (segments.length > 2 || traits.length !== 1) throw new UnreadableError();
    const trait = { path: '', id: traits[0].id, args: null };
    return { qualified_path: { name, args: null, self_type: { generic: first }, trait } };
  }

  private segments(): string[] {
    const { tokens } = this;
    const segments: string[] = [];
    tokens.take('::');
    do segments.push(tokens.next());
    while (tokens.take('::'));
    return segments;
  }

  private path(segments: string[]): RawPath {
    return { path: segments.join('::'), id: this.resolve(segments), args: this.args() };
  }

  private args(): RawArgs | null {
    const { tokens } = this;
    if (tokens.take('('))
      return { parenthesized: { inputs: this.list(')', () => this.type()), output: this.output() } };
    if (!tokens.take('<')) return null;
    const args: RawArg[] = [];
    const constraints: RawConstraint[] = [];
    this.list('>', () => {
      if (tokens.kind === 'lifetime') return args.push({ lifetime: tokens.next() });
      if (tokens.kind === 'number') return args.push({ const: { expr: tokens.next() } });
      if (tokens.peek(1) !== '=') return args.push({ type: this.type() });
      const name = tokens.next();
      tokens.expect('=');
      return constraints.push({ name, args: null, binding: { equality: { type: this.type() } } });
    });
    return { angle_bracketed: { args, constraints } };
  }

  private lifetime(): string | null {
    return this.tokens.kind === 'lifetime' ? this.tokens.next() : null;
  }

  /** `for<'a>` */
  private skipBinder(): void {
    if (this.tokens.take('for') && this.tokens.take('<')) this.list('>', () => this.tokens.next());
  }

  /** Elements with commas between them, up to and including `closer`. */
  private list<Element>(closer: string, read: () => Element): Element[] {
    const elements: Element[] = [];
    while (!this.tokens.take(closer)) {
      elements.push(read());
      if (this.tokens.peek() !== closer) this.tokens.expect(',');
    }
    return elements;
  }
}
