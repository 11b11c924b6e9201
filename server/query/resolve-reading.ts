// A query as whole types, for asking what the compiler would accept. A query with ambiguous names has
// several readings. Its variables are fixed, unknown types; what it leaves off is inferred.
import type { Knowledge } from '../index/knowledge';
import { isUnsized } from '../types/builtin-impls';
import { Head } from '../types/heads';
import { mapVariables, variable } from '../types/inference';
import {
  binding,
  bound,
  ClosureKind,
  contains,
  Holds,
  Indirection,
  mapArgs,
  named,
  NO_TERMS,
  predicate,
  reference,
  slice,
  Tag,
  Term,
  tuple,
  UNIT,
  UNKNOWN,
} from '../types/term';
import type { Meaning, NameResolver } from './resolve-names';
import type { FunctionSyntax, IndirectionSyntax, PathSyntax, QuerySyntax, TypeSyntax } from './syntax';

export interface Reading {
  inputs: Term[];
  /** A variable where the query wants a trait, or anything. */
  output: Term;
  /** The traits wanted of the output's variables. */
  goals: Term[];
  /** The bounds on the query's own variables. */
  assumptions: Term[];
  /** Its inference variables are those in the slots below this. */
  variableCount: number;
  cost: number;
  /** By input, whether it is written with `'static` as its only lifetime. */
  staticInputs: boolean[];
  /** The output is written with `'static`, so it may borrow from nothing. */
  wantsStatic: boolean;
  /** It takes the query for more than it says, so no call is promised to have the query's type. */
  isLoose: boolean;
  /** The aliases that the query writes, by which the answer can name their types too. */
  aliases: AliasUse[];
}

export interface AliasUse {
  /** The alias with its arguments. */
  written: Term;
  type: Term;
}

const MAX_READINGS = 6;
/** A less likely meaning than this is matched as written only. */
export const MAX_MEANING_COST = 2.2;
const MAX_PATHS_COMPARED = 20;
const LOOSE_COST = 1.5;
const STATIC = /'static\b/;
const OTHER_LIFETIME = /&(?!\s*'static\b)|'(?!static\b)/;
const FIRST_CHOICES: ReadonlyMap<string, number> = new Map();

/** Thrown where a choice of meanings makes no type, as with too many arguments. */
class Meaningless extends Error {}
const MEANINGLESS = new Meaningless();

/** The likeliest first. */
export function toReadings(query: QuerySyntax, names: NameResolver, knowledge: Knowledge): Reading[] {
  if ((query.outputs?.length ?? 0) > 1) return [];
  const readings: Reading[] = [];
  const open = [{ choices: FIRST_CHOICES, cost: 0 }];
  const seen = new Set<string>();
  for (let tried = 0; open.length && tried < MAX_READINGS; tried++) {
    const { choices, cost } = open.splice(0, 1)[0];
    const reader = new Reader(names, knowledge, choices);
    try {
      readings.push(reader.read(query, cost));
    } catch (error) {
      if (error !== MEANINGLESS) throw error;
    }
    for (const [key, meanings] of reader.ambiguous) {
      const chosen = choices.get(key) ?? 0;
      const next = new Map(choices).set(key, chosen + 1);
      const stamp = [...next].sort().join();
      if (chosen + 1 >= meanings.length || seen.has(stamp)) continue;
      seen.add(stamp);
      open.push({ choices: next, cost: cost + meanings[chosen + 1].cost - meanings[chosen].cost });
    }
    if (open.length > 1) open.sort((a, b) => a.cost - b.cost);
  }
  const loose = readings.length ? loosen(readings[0]) : undefined;
  return loose ? [...readings, loose] : readings;
}

/** In `&str -> Result<i32, E>`, `E` is surely "whatever the error is". */
function loosen(reading: Reading): Reading | undefined {
  if (!(reading.output.holds & Holds.Rigid) && !reading.goals.length) return undefined;
  const elsewhere = reading.inputs.concat(reading.assumptions);
  const slots = new Map<number, Term>();
  const free = (term: Term): Term => {
    if (term.tag !== Tag.Rigid) return mapArgs(term, free);
    if (elsewhere.some((each) => contains(each, ({ tag, head }) => tag === Tag.Rigid && head === term.head)))
      return term;
    if (!slots.has(term.head)) slots.set(term.head, variable(reading.variableCount + slots.size));
    return slots.get(term.head) ?? term;
  };
  const output = mapArgs(reading.output, free);
  const goals = reading.goals.map(free);
  if (!slots.size) return undefined;
  return {
    ...reading,
    output,
    goals,
    variableCount: reading.variableCount + slots.size,
    cost: reading.cost + LOOSE_COST,
    isLoose: true,
  };
}

class Reader {
  /** The names met so far that have more than one meaning. */
  readonly ambiguous = new Map<string, Meaning[]>();
  private readonly goals: Term[] = [];
  private readonly assumptions: Term[] = [];
  private readonly aliases: AliasUse[] = [];
  private variableCount = 0;
  private opaqueCount = 0;
  private self: Term | undefined;
  private inOutput = false;
  private text = '';

  constructor(
    private readonly names: NameResolver,
    private readonly knowledge: Knowledge,
    private readonly choices: ReadonlyMap<string, number>,
  ) {}

  read(query: QuerySyntax, cost: number): Reading {
    this.text = query.text;
    for (const { subject, bounds } of query.predicates) {
      const type = this.type(subject);
      for (const each of bounds) {
        const required = predicate(type, this.bound(each, type));
        if (type.tag === Tag.Variable) this.goals.push(required);
        else this.assumptions.push(mapVariables(required, () => UNKNOWN));
      }
    }
    const inputs = query.inputs.map((input) => this.value(input));
    this.inOutput = true;
    const output = query.outputs?.length ? this.value(query.outputs[0]) : this.fresh();
    const { goals, assumptions, variableCount, aliases } = this;
    const textOf = ({ start, end }: TypeSyntax): string => query.text.slice(start, end);
    const staticInputs = query.inputs.map((input) => STATIC.test(textOf(input)) && !OTHER_LIFETIME.test(textOf(input)));
    const wantsStatic = query.outputs?.some((each) => STATIC.test(textOf(each))) ?? false;
    return {
      inputs,
      output,
      goals,
      assumptions,
      variableCount,
      cost,
      staticInputs,
      wantsStatic,
      isLoose: false,
      aliases,
    };
  }

  /** Nobody holds a `str` or a `Path` but by reference. */
  private value(syntax: TypeSyntax): Term {
    const type = this.type(syntax);
    return isUnsized(this.knowledge.types, type) ? reference(type, false) : type;
  }

  private fresh(): Term {
    return variable(this.variableCount++);
  }

  private optional(syntax: TypeSyntax | null | undefined): Term {
    return syntax ? this.type(syntax) : this.fresh();
  }

  private type(syntax: TypeSyntax): Term {
    switch (syntax.kind) {
      case 'path':
        return this.path(syntax);
      case 'reference':
        return this.reference(syntax);
      case 'pointer':
        return new Term(Tag.Pointer, syntax.mutable ? Indirection.Mutable : 0, '', [this.optional(syntax.target)]);
      case 'slice': {
        if (syntax.elements.length > 1) throw MEANINGLESS;
        const element = this.optional(syntax.elements[0]);
        return syntax.length ? new Term(Tag.Array, 0, '', [element, this.type(syntax.length)]) : slice(element);
      }
      case 'tuple':
        return tuple(syntax.elements.map((element) => this.type(element)));
      case 'function':
        if (syntax.form === 'pointer') return new Term(Tag.FnPointer, 0, '', this.callParts(syntax));
        if (this.inOutput) return this.someType([syntax]);
        return new Term(Tag.Closure, closureKind(syntax), '', this.callParts(syntax));
      case 'impl':
        return syntax.bounds.length === 1 && syntax.bounds[0].kind === 'function'
          ? this.type(syntax.bounds[0])
          : this.someType(syntax.bounds);
      case 'dyn':
        return new Term(
          Tag.Dyn,
          0,
          '',
          syntax.bounds.map((each) => this.bound(each, UNKNOWN)),
        );
      case 'projection': {
        const self = this.type(syntax.self);
        return this.projection(self, this.bound(syntax.trait, self), syntax.name);
      }
      case 'const':
        return new Term(Tag.Const, 0, syntax.text, NO_TERMS);
      case 'wildcard':
        return this.fresh();
    }
  }

  /** Unification ignores lifetimes. `'static` is kept for what a collection of such references may be given. */
  private reference({ target, mutable, start }: IndirectionSyntax): Term {
    const isStatic = !this.inOutput && /^&\s*'static\b/.test(this.text.slice(start));
    const bits = (mutable ? Indirection.Mutable : 0) | (isStatic ? Indirection.Static : 0);
    return new Term(Tag.Reference, bits, '', [this.optional(target)]);
  }

  private callParts({ form, inputs, output }: FunctionSyntax): Term[] {
    const parts = inputs.map((input) => this.type(input));
    return [...parts, output || form === 'any' ? this.optional(output) : UNIT];
  }

  /** What the user has is some one type with these bounds; what they want is any. */
  private someType(bounds: TypeSyntax[]): Term {
    if (!this.inOutput)
      return new Term(
        Tag.Opaque,
        ++this.opaqueCount,
        '',
        bounds.map((each) => this.bound(each, undefined)),
      );
    const type = this.fresh();
    for (const each of bounds) this.goals.push(predicate(type, this.bound(each, type)));
    return type;
  }

  private path(path: PathSyntax): Term {
    const { types } = this.knowledge;
    const resolution = this.names.resolve(path);
    if (resolution.kind === 'variable') return new Term(Tag.Rigid, resolution.number, resolution.name, NO_TERMS);
    if (resolution.kind === 'self') return (this.self ??= this.fresh());
    if (resolution.kind === 'projection') return this.shortProjection(this.path(resolution.owner), resolution.name);

    const head = this.choose(path, false);
    if (types.isTrait(head)) return this.someType([path]);
    const args = path.args.map((arg) => this.type(arg));
    if (head < Head.FirstDefinition) return this.builtin(head, args);
    const { params } = types.writtenDefinition(head).generics;
    for (let at = args.length; at < params.length; at++) if (!params[at].args.length) args.push(this.fresh());
    // A default argument may be a projection of the others, which is worked out once they are known.
    const written = named(head, args);
    const expanded = types.expander.expand(written);
    const { solver } = this.knowledge;
    const scope = { variableCount: this.variableCount, assumptions: NO_TERMS };
    const type = expanded.holds & Holds.Projection ? solver.session(scope, () => solver.normalize(expanded)) : expanded;
    if (types.isAlias(head)) this.aliases.push({ written, type });
    return type;
  }

  private builtin(head: Head, args: Term[]): Term {
    const first = (): Term => args[0] ?? this.fresh();
    if (head === Head.Unit || head === Head.Tuple)
      return head === Head.Tuple && !args.length ? this.fresh() : tuple(args);
    if (head === Head.Slice) return slice(first());
    if (head === Head.Array) return new Term(Tag.Array, 0, '', [first(), args[1] ?? this.fresh()]);
    if (head === Head.Reference) return reference(args.at(-1) ?? this.fresh(), args.length > 1);
    if (head === Head.Pointer) return new Term(Tag.Pointer, 0, '', [first()]);
    if (head === Head.FnPointer || args.length) throw MEANINGLESS;
    return named(head);
  }

  /** The meaning chosen for this reading, of those that could take the path's arguments. */
  private choose(path: PathSyntax, mustBeTrait: boolean): number {
    const { types } = this.knowledge;
    const resolution = this.names.resolve(path);
    if (resolution.kind !== 'types') throw MEANINGLESS;
    const possible = this.spelledOut(path, resolution.meanings).filter(({ head }) => {
      if (types.isTrait(head)) return true;
      const takesArguments = head < Head.FirstDefinition || !types.isIndexed(head);
      return (
        !mustBeTrait &&
        !path.bindings.length &&
        (takesArguments || path.args.length <= types.writtenDefinition(head).generics.params.length)
      );
    });
    if (possible.length === 1) return possible[0].head;
    // `Result<String>` with its error left open already covers `io::Result<String>`.
    const covered = ({ head }: Meaning): boolean =>
      types.isAlias(head) && types.definition(head).body[0]?.head === possible[0].head;
    const meanings = possible.filter(
      (meaning, at) => !at || (meaning.cost - possible[0].cost <= MAX_MEANING_COST && !covered(meaning)),
    );
    const key = `${resolution.key} ${path.args.length} ${types.isTrait(meanings[0]?.head ?? 0) && mustBeTrait}`;
    if (meanings.length > 1) this.ambiguous.set(key, meanings);
    const meaning = meanings[Math.min(this.choices.get(key) ?? 0, meanings.length - 1)];
    if (!meaning) throw MEANINGLESS;
    return meaning.head;
  }

  /** `regex::Regex` is the whole path of one type, and only a part of `regex::bytes::Regex`. */
  private spelledOut({ segments }: PathSyntax, meanings: Meaning[]): Meaning[] {
    if (segments.length < 2 || meanings.length < 2) return meanings;
    const typed = `::${segments.join('::')}`;
    const exact = meanings
      .slice(0, MAX_PATHS_COMPARED)
      .filter(({ head }) => `::${this.knowledge.paths.of(head).text}`.endsWith(typed));
    return exact.length ? exact.map(({ head, cost }) => ({ head, cost: cost - exact[0].cost })) : meanings;
  }

  /** Without a `self` to fill defaults from, whatever is left off is a wildcard. */
  private bound(syntax: TypeSyntax, self: Term | undefined): Term {
    const { types, solver } = this.knowledge;
    const { lang } = types;
    if (syntax.kind === 'function' && syntax.form !== 'pointer') {
      const parts = this.callParts(syntax);
      const trait =
        syntax.form === 'any' && this.inOutput ? lang.fnOnce : [lang.fn, lang.fnMut, lang.fnOnce][closureKind(syntax)];
      return bound(trait, [tuple(parts.slice(0, -1)), binding('Output', parts[parts.length - 1])]);
    }
    if (syntax.kind !== 'path') throw MEANINGLESS;

    const trait = this.choose(syntax, true);
    const params = types.writtenDefinition(trait).generics.params.slice(1);
    const given = syntax.args.map((arg) => this.type(arg));
    if (params[0]?.name === 'Args' && syntax.bindings.length) given.splice(0, given.length, tuple(given.slice()));
    const args = given.splice(0, types.isIndexed(trait) ? params.length : given.length);
    for (const param of params.slice(args.length)) if (!self || !param.args.length) args.push(this.fresh());

    // `Iterator<u32>`: arguments past the trait's own fill its associated types in order.
    const associated = [...solver.supertraits.closure(trait)].flatMap((each) => types.associatedTypes(each));
    for (const { name } of associated) {
      const written = syntax.bindings.find((each) => each.name.toLowerCase() === name.toLowerCase());
      const value = written ? this.type(written.type) : given.shift();
      if (value) args.push(binding(name, value));
      else if (!self && associated.length === 1) args.push(binding(name, this.fresh()));
    }
    const isBound = ({ name }: { name: string }): boolean =>
      associated.some((each) => each.name.toLowerCase() === name.toLowerCase());
    if (given.length || (types.isIndexed(trait) && !syntax.bindings.every(isBound))) throw MEANINGLESS;
    return self ? types.expander.bound(bound(trait, args), self) : bound(trait, args);
  }

  /** `I::Item`, where one of the bounds on `I` must say which trait's. */
  private shortProjection(self: Term, name: string): Term {
    const { supertraits } = this.knowledge.solver;
    for (const { args } of this.assumptions) {
      const trait = args[0].hash === self.hash ? supertraits.declaring(args[1].head, name) : undefined;
      if (trait !== undefined) return this.projection(self, supertraits.implied(self, args[1], trait)[0], name);
    }
    return this.fresh();
  }

  private projection(self: Term, trait: Term, name: string): Term {
    const known = trait.args.find((arg) => arg.tag === Tag.Binding && arg.name === name);
    if (known) return known.args[0];
    const bare = trait.withArgs(trait.args.filter(({ tag }) => tag !== Tag.Binding));
    if (self.tag === Tag.Rigid) return new Term(Tag.Projection, 0, name, [self, bare]);
    const value = this.fresh();
    this.goals.push(predicate(self, bare.withArgs([...bare.args, binding(name, value)])));
    return value;
  }
}

function closureKind({ form }: FunctionSyntax): ClosureKind {
  return form === 'FnOnce' ? ClosureKind.FnOnce : form === 'FnMut' ? ClosureKind.FnMut : ClosureKind.Fn;
}
