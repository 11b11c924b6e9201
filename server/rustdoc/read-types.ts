// JSON types, bounds and generics, as terms.
import { builtinHead, Head } from '../types/heads';
import { Indirection, ParamFlag, Tag } from '../types/term';
import type { StringTable, TermId, TermTable } from '../types/term-table';
import type { RawArgs, RawBound, RawGenerics, RawId, RawPath, RawType, RawTypeVariants } from './format';
import { Kind } from '../model/crate';

/** Parts of a type nested deeper than this are read as unknown. */
const MAX_TYPE_DEPTH = 64;

/** The generic parameters that a type may name, and those being declared. */
export class GenericScope {
  readonly declarations: TermId[] = [];
  readonly predicates: TermId[] = [];
  // Most scopes declare nothing, so these are made when first needed.
  private params: Map<string, TermId> | undefined;
  /** By parameter name and trait id, the bound that a projection such as `I::Output` takes its trait's arguments from. */
  private bounds: Map<string, RawPath | TermId> | undefined;
  /** What `Self` means, or 0. */
  self: TermId;
  private readonly firstIndex: number;

  constructor(readonly outer?: GenericScope) {
    this.self = outer?.self ?? 0;
    this.firstIndex = outer?.nextIndex ?? 0;
  }

  get nextIndex(): number {
    return this.firstIndex + this.declarations.length;
  }

  noteParam(name: string, param: TermId): void {
    (this.params ??= new Map()).set(name, param);
  }

  noteBound(subject: string, trait: RawId, bound: RawPath | TermId): void {
    (this.bounds ??= new Map()).set(`${subject} ${trait}`, bound);
  }

  noteBounds(subject: string, bounds: RawBound[]): void {
    for (const { trait_bound: bound } of bounds)
      if (bound?.trait.args) this.noteBound(subject, bound.trait.id, bound.trait);
  }

  namedParams(): TermId[] {
    return [...(this.params?.values() ?? [])];
  }

  find(name: string): TermId | undefined {
    return this.params?.get(name) ?? this.outer?.find(name);
  }

  findBound(subject: string | undefined, trait: RawId): RawPath | TermId | undefined {
    return this.bounds?.get(`${subject} ${trait}`) ?? this.outer?.findBound(subject, trait);
  }
}

/** Terms keep no lifetimes, so the reader notes which kinds it meets. */
export const enum LifetimeKind {
  /** Left out, or `'_`. */
  Elided = 1,
  /** `'static` as an argument of a type or trait. */
  StaticArgument = 2,
  /** An `impl Trait` result, which may capture any lifetime. */
  Captured = 4,
}

export const isElided = (lifetime: string | null): boolean => lifetime === null || lifetime === "'_";

const NONE: readonly TermId[] = [];

export class TypeReader {
  readonly unit: TermId;
  readonly unknown: TermId;
  /** While set, `impl Trait` declares a parameter, as it does among a function's inputs. */
  private inArguments = false;
  /** The kinds of lifetime met since `takeLifetimes` was last called. */
  private lifetimes = 0;
  private depth = 0;
  private noGenerics: TermId = 0;

  constructor(
    private readonly terms: TermTable,
    private readonly strings: StringTable,
    private readonly headOfPath: (path: RawPath, assumedKind: Kind) => number,
  ) {
    this.unit = this.make(Tag.Tuple, 0, NONE);
    this.unknown = this.make(Tag.Unknown, 0, NONE);
  }

  make(tag: Tag, head: number, args: readonly TermId[], name?: string): TermId {
    return this.terms.add(tag, head, name ? this.strings.add(name) : 0, args);
  }

  takeLifetimes(): number {
    const met = this.lifetimes;
    this.lifetimes = 0;
    return met;
  }

  list(members: readonly TermId[], head = 0): TermId {
    return this.make(Tag.List, head, members);
  }

  /** The stored form of what a scope declares. */
  generics(scope: GenericScope | undefined): TermId {
    if (scope && scope.declarations.length + scope.predicates.length > 0)
      return this.list([this.list(scope.declarations), this.list(scope.predicates)]);
    return (this.noGenerics ||= this.list([this.list(NONE), this.list(NONE)]));
  }

  declare(scope: GenericScope, name: string, flags: number, fallback: readonly TermId[] = NONE): TermId {
    const param = this.make(Tag.Param, scope.nextIndex, NONE, name);
    scope.declarations.push(this.make(Tag.Declaration, flags, fallback, name));
    if (name) scope.noteParam(name, param);
    return param;
  }

  /** Declares the parameters. Their bounds are read apart, since they may name a `Self` that is made of them. */
  declareAll({ params, where_predicates: clauses }: RawGenerics, scope: GenericScope): void {
    for (const { bound_predicate: clause } of clauses) {
      const subject = clause && (clause.type as RawTypeVariants).generic;
      if (subject) scope.noteBounds(subject, clause.bounds);
    }
    for (const { name, kind } of params) {
      if (kind.type) scope.noteBounds(name, kind.type.bounds);
      if (kind.const) {
        const fallback = kind.const.default;
        this.declare(scope, name, ParamFlag.Const, fallback ? [this.constant(fallback, scope)] : NONE);
      } else if (kind.type && !kind.type.is_synthetic) {
        const maybeSized =
          relaxesSized(kind.type.bounds) ||
          clauses.some(
            ({ bound_predicate: clause }) =>
              clause && (clause.type as RawTypeVariants).generic === name && relaxesSized(clause.bounds),
          );
        const fallback = kind.type.default ? [this.type(kind.type.default, scope)] : NONE;
        this.declare(scope, name, maybeSized ? ParamFlag.MaybeSized : 0, fallback);
      }
    }
  }

  readBounds({ params, where_predicates: clauses }: RawGenerics, scope: GenericScope): void {
    for (const { name, kind } of params) {
      if (kind.type?.is_synthetic === false) this.require(scope.find(name) ?? this.unknown, kind.type.bounds, scope);
    }
    for (const { bound_predicate: clause } of clauses) {
      if (clause) this.require(this.type(clause.type, scope), clause.bounds, scope);
    }
  }

  argument(type: RawType, scope: GenericScope): TermId {
    this.inArguments = true;
    const term = this.type(type, scope);
    this.inArguments = false;
    return term;
  }

  type(type: RawType | null, scope: GenericScope): TermId {
    if (type === null) return this.unit;
    if (typeof type === 'string' || this.depth >= MAX_TYPE_DEPTH) return this.unknown;
    this.depth++;
    const term = this.variant(type, scope);
    this.depth--;
    return term;
  }

  bounds(bounds: RawBound[], scope: GenericScope): TermId[] {
    const terms: TermId[] = [];
    for (const { trait_bound: bound, outlives } of bounds) {
      if (bound && bound.modifier !== 'maybe') terms.push(this.trait(bound.trait, scope));
      else if (outlives === "'static") terms.push(this.make(Tag.Static, 0, NONE));
    }
    return terms;
  }

  trait(path: RawPath, scope: GenericScope, bindings: readonly TermId[] = NONE): TermId {
    return this.make(Tag.Trait, this.headOfPath(path, Kind.Trait), this.args(path.args, scope).concat(bindings));
  }

  private require(subject: TermId, bounds: RawBound[], scope: GenericScope): void {
    for (const bound of this.bounds(bounds, scope))
      scope.predicates.push(this.make(Tag.Predicate, 0, [subject, bound]));
  }

  private variant(type: RawTypeVariants, scope: GenericScope): TermId {
    if (type.resolved_path) {
      const path = type.resolved_path;
      return this.make(Tag.Named, this.headOfPath(path, Kind.Struct), this.args(path.args, scope));
    }
    if (type.generic !== undefined)
      return (type.generic === 'Self' ? scope.self : scope.find(type.generic)) || this.unknown;
    if (type.borrowed_ref) {
      const { is_mutable: mutable, lifetime, type: target } = type.borrowed_ref;
      if (isElided(lifetime)) this.lifetimes |= LifetimeKind.Elided;
      const bits = (mutable ? Indirection.Mutable : 0) | (lifetime === "'static" ? Indirection.Static : 0);
      return this.make(Tag.Reference, bits, [this.type(target, scope)]);
    }
    if (type.primitive) {
      const head = builtinHead(type.primitive);
      if (head === Head.Unit) return this.unit;
      return head === undefined ? this.unknown : this.make(Tag.Named, head, NONE);
    }
    if (type.tuple) return this.make(Tag.Tuple, 0, this.each(type.tuple, scope));
    if (type.slice) return this.make(Tag.Slice, 0, [this.type(type.slice, scope)]);
    if (type.array)
      return this.make(Tag.Array, 0, [this.type(type.array.type, scope), this.constant(type.array.len, scope)]);
    if (type.raw_pointer) {
      return this.make(Tag.Pointer, type.raw_pointer.is_mutable ? Indirection.Mutable : 0, [
        this.type(type.raw_pointer.type, scope),
      ]);
    }
    if (type.qualified_path) {
      const { name, args, self_type: self, trait } = type.qualified_path;
      if (!trait) return this.unknown;
      const parts = [this.type(self, scope), this.projectedTrait(self, trait, scope), ...this.args(args, scope)];
      return this.make(Tag.Projection, (self as RawTypeVariants).generic === 'Self' ? 1 : 0, parts, name);
    }
    if (type.impl_trait) {
      if (!this.inArguments) {
        this.lifetimes |= LifetimeKind.Captured;
        return this.make(Tag.Opaque, 0, this.bounds(type.impl_trait, scope));
      }
      const param = this.declare(
        scope,
        '',
        ParamFlag.Synthetic | (relaxesSized(type.impl_trait) ? ParamFlag.MaybeSized : 0),
      );
      this.require(param, type.impl_trait, scope);
      return param;
    }
    if (type.dyn_trait) {
      if (type.dyn_trait.lifetime === "'_") this.lifetimes |= LifetimeKind.Elided;
      const traits = type.dyn_trait.traits.map(({ trait }) => this.trait(trait, scope));
      return traits.length ? this.make(Tag.Dyn, 0, traits) : this.unknown;
    }
    if (type.function_pointer) {
      const { sig, header } = type.function_pointer;
      const parts = this.each([...sig.inputs.map(([, input]) => input), sig.output], scope);
      return this.make(Tag.FnPointer, header.is_unsafe ? 1 : 0, parts);
    }
    return type.pat ? this.type(type.pat.type, scope) : this.unknown;
  }

  private each(types: (RawType | null)[], scope: GenericScope): TermId[] {
    return types.map((type) => this.type(type, scope));
  }

  /** `I::Output` names its trait without arguments, which are those of the bound on `I`. */
  private projectedTrait(self: RawType, trait: RawPath, scope: GenericScope): TermId {
    const bound = trait.path || trait.name ? undefined : scope.findBound((self as RawTypeVariants).generic, trait.id);
    if (typeof bound === 'number') return bound;
    if (!bound || typeof bound.args === 'string') return this.trait(trait, scope);
    const { angle_bracketed: angled, parenthesized } = bound.args ?? {};
    const args = parenthesized ? [{ type: { tuple: parenthesized.inputs } }] : (angled?.args ?? []);
    return this.trait({ ...bound, args: { angle_bracketed: { args, constraints: [] } } }, scope);
  }

  private constant(text: string, scope: GenericScope): TermId {
    return scope.find(text) ?? this.make(Tag.Const, 0, NONE, text.replace(/^(\d+)_?[iu]size$/, '$1'));
  }

  private args(args: RawArgs | null, scope: GenericScope): readonly TermId[] {
    if (!args || typeof args === 'string') return NONE;
    if (args.parenthesized) {
      const inputs = args.parenthesized.inputs.map((input) => this.type(input, scope));
      const output = this.type(args.parenthesized.output, scope);
      return [this.make(Tag.Tuple, 0, inputs), this.make(Tag.Binding, 0, [output], 'Output')];
    }
    const terms: TermId[] = [];
    for (const arg of args.angle_bracketed?.args ?? []) {
      if (typeof arg === 'string') terms.push(this.unknown);
      else if (arg.type) terms.push(this.type(arg.type, scope));
      else if (arg.const) terms.push(this.constant(arg.const.expr, scope));
      else if (arg.lifetime === "'_") this.lifetimes |= LifetimeKind.Elided;
      else if (arg.lifetime === "'static") this.lifetimes |= LifetimeKind.StaticArgument;
    }
    for (const { name, args: own, binding } of args.angle_bracketed?.constraints ?? []) {
      const value = binding.constraint
        ? this.make(Tag.Opaque, 0, this.bounds(binding.constraint, scope))
        : this.type(binding.equality?.type ?? 'infer', scope);
      terms.push(this.make(Tag.Binding, binding.constraint ? 1 : 0, [value, ...this.args(own, scope)], name));
    }
    return terms;
  }
}

/** `?Sized`, or one of the weaker size bounds that std is written with. */
function relaxesSized(bounds: RawBound[]): boolean {
  return bounds.some(
    ({ trait_bound: bound }) =>
      bound &&
      (bound.modifier === 'maybe' || /(?:Pointee|Meta)Sized$/.test(bound.trait.path ?? bound.trait.name ?? '')),
  );
}
