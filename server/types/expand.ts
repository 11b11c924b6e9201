// Aliases and default arguments, written out: `io::Result<Vec<u8>>` is `Result<Vec<u8, Global>, io::Error>`.
import { Head } from './heads';
import type { Lang } from './lang';
import { type Definition, EMPTY_DEFINITION, type Generics } from './records';
import {
  contains,
  Holds,
  Indirection,
  mapArgs,
  ParamFlag,
  positionalCount,
  substitute,
  Tag,
  type Term,
  UNKNOWN,
} from './term';
import type { Scheme } from './world';

export interface WrittenDefinitions {
  readonly lang: Lang;
  isAlias(head: number): boolean;
  writtenDefinition(head: number): Definition;
}

/** Real aliases nest a few deep; cyclic ones are cut off here. */
const MAX_EXPANSION_DEPTH = 24;

export class Expander {
  private readonly expanded = new Map<Term, Term>();
  private readonly active: number[] = [];

  constructor(private readonly source: WrittenDefinitions) {}

  /** A type or a predicate. */
  expand(term: Term): Term {
    if (term.tag === Tag.Named ? term.head < Head.FirstDefinition : term.args.length === 0) return term;
    let result = this.expanded.get(term);
    if (!result) {
      result = this.expandAnew(term);
      if (!this.active.length) this.expanded.set(term, result);
    }
    return result;
  }

  /** A bound's defaults may name Self, as `PartialEq<Rhs = Self>` does. */
  bound(bound: Term, self: Term): Term {
    if (bound.tag !== Tag.Trait) return bound;
    const trait = mapArgs(bound, (arg) => this.expand(arg));
    const count = positionalCount(trait);
    const given = [self, ...trait.args.slice(0, count)];
    const filled = this.withDefaults(trait.head, given);
    return filled === given ? trait : trait.withArgs([...filled.slice(1), ...trait.args.slice(count)]);
  }

  /** Adds the defaults for the arguments left off, as far as there are any. */
  withDefaults(head: number, given: readonly Term[]): readonly Term[] {
    const { params } = this.source.writtenDefinition(head).generics;
    if (given.length >= params.length) return given;
    const args = given.slice();
    for (let at = given.length; at < params.length && params[at].args.length; at++)
      args.push(substitute(this.inside(head, params[at].args[0]), args));
    return args;
  }

  /** Bounds that every type meets are left out. */
  scheme(outer: Generics, own: Generics = EMPTY_DEFINITION.generics): Scheme {
    const paramCount = outer.params.length + own.params.length;
    const sized: number[] = [];
    for (let at = 0; at < paramCount; at++) {
      const { head } = outer.params[at] ?? own.params[at - outer.params.length];
      if (!(head & (ParamFlag.Const | ParamFlag.MaybeSized))) sized.push(at);
    }
    const predicates: Term[] = [];
    const { metaSized, pointeeSized, destruct } = this.source.lang;
    for (const each of outer.predicates.concat(own.predicates)) {
      const { tag, head } = each.args[1];
      if (tag !== Tag.Trait || (head !== metaSized && head !== pointeeSized && head !== destruct))
        predicates.push(this.expand(each));
    }
    return { paramCount, predicates, sized };
  }

  forget(): void {
    this.expanded.clear();
  }

  private expandAnew(term: Term): Term {
    switch (term.tag) {
      case Tag.Named: {
        const type = mapArgs(term, (arg) => this.expand(arg));
        const args = this.withDefaults(type.head, type.args);
        const target = this.source.isAlias(type.head) ? this.source.writtenDefinition(type.head).body[0] : undefined;
        if (target) return substitute(this.inside(type.head, target), args);
        return args === type.args ? type : type.withArgs(args);
      }
      case Tag.Predicate:
      case Tag.Projection: {
        const self = this.expand(term.args[0]);
        return term.withArgs([
          self,
          this.bound(term.args[1], self),
          ...term.args.slice(2).map((arg) => this.expand(arg)),
        ]);
      }
      case Tag.Dyn:
      case Tag.Opaque:
        return mapArgs(term, (bound) => this.bound(bound, UNKNOWN));
      default:
        return mapArgs(term, (arg) => this.expand(arg));
    }
  }

  /** Expands a part of a definition, unless that definition is what is being expanded. */
  private inside(head: number, part: Term): Term {
    const known = this.expanded.get(part);
    if (known) return known;
    if (this.active.includes(head) || this.active.length >= MAX_EXPANSION_DEPTH) return UNKNOWN;
    this.active.push(head);
    const result = this.expand(part);
    this.active.pop();
    this.expanded.set(part, result);
    return result;
  }
}

export function holdsStaticReference(type: Term): boolean {
  return (type.holds & Holds.Reference) !== 0 && contains(type, isStaticReference);
}

const isStaticReference = ({ tag, head }: Term): boolean => tag === Tag.Reference && (head & Indirection.Static) !== 0;
