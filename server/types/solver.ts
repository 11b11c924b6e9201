// The trait solver. A goal is a predicate such as `u32: ToString` or `Chars: Iterator<Item = ?0>`.
//
// Like rustc, it never guesses a Self type, and commits to an impl only when the trait's arguments
// leave no other. So what it infers, rustc infers too, and a call built on a yes compiles.
import { builtinRule, hasBuiltinImpls, isUnsized } from './builtin-impls';
import { ImplFinder, mayAnyBind } from './impl-finder';
import { canonical, findBinding, hasVariableFrom, Inference, mapVariables } from './inference';
import { Supertraits } from './supertraits';
import {
  binding,
  bound as traitBound,
  equal,
  headOf,
  Holds,
  isNominal,
  NO_TERMS,
  positionalCount,
  predicate,
  substitute,
  Tag,
  Term,
  TermMap,
  UNKNOWN as UNKNOWN_TYPE,
} from './term';
import type { ImplCandidate, Scheme, TypeWorld } from './world';

/** How far a list of goals has come. With nothing stuck and nothing needed, it is proved. */
export interface Progress {
  /** Goals that may or may not hold. */
  stuck: readonly Term[];
  /** Goals that would hold had the query said more, as `T: Clone` of its variable `T`. */
  needs: readonly Term[];
  /** Whether one of the query's own bounds was called on. */
  usesAssumption: boolean;
}

/** What a query brings to the solver. */
export interface Premises {
  /** Its inference variables are those in the slots below this. */
  variableCount: number;
  /** The bounds on its own type variables. */
  assumptions: readonly Term[];
}

export const PROVED: Progress = { stuck: NO_TERMS, needs: NO_TERMS, usesAssumption: false };

interface Answer {
  holds: 'yes' | 'no' | 'unknown';
  needs: readonly Term[];
  usesAssumption: boolean;
  /** The goal with what was inferred of its variables, in canonical form. */
  solution: Term | undefined;
  impl: ImplCandidate | undefined;
}

function plainAnswer(holds: Answer['holds'], needs = NO_TERMS): Answer {
  return { holds, needs, usesAssumption: false, solution: undefined, impl: undefined };
}

const NO = plainAnswer('no');
const UNKNOWN = plainAnswer('unknown');
const YES = plainAnswer('yes');

const MAX_DEPTH = 12;
/** Impls tried for one outermost goal. Real goals take a few dozen. */
const MAX_TRIALS = 1500;
const MAX_ROUNDS = 8;
const MAX_REMEMBERED = 2000;

export class Solver {
  readonly inference = new Inference();
  readonly supertraits: Supertraits;
  readonly impls: ImplFinder;
  private assumptions: readonly Term[] = NO_TERMS;
  private readonly remembered = new TermMap<Answer>();
  /** For goals about the query's variables, whose answers depend on its bounds. */
  private readonly rememberedForQuery = new TermMap<Answer>();
  private readonly active: Term[] = [];
  private trials = 0;
  /** Rises whenever an answer is cut short, and so must not be remembered apart from the goal that led to it. */
  private cuts = 0;

  constructor(readonly world: TypeWorld) {
    this.supertraits = new Supertraits(world);
    this.impls = new ImplFinder(world, this.supertraits);
  }

  get hasAssumptions(): boolean {
    return this.assumptions.length > 0;
  }

  /** Runs `work` with a query's inference variables in place, and with its bounds taken as true. */
  session<Result>({ variableCount, assumptions }: Premises, work: () => Result): Result {
    if (this.inference.variableCount) throw new Error('A solver session cannot start inside another');
    this.assume(assumptions);
    try {
      return this.scoped(() => {
        this.inference.freshList(variableCount);
        return work();
      });
    } finally {
      this.assume(NO_TERMS);
    }
  }

  /** Runs `work`, then undoes every variable that it made or bound. Resolve any term that is to outlive it. */
  scoped<Result>(work: () => Result): Result {
    const mark = this.inference.mark();
    try {
      return work();
    } finally {
      this.inference.rollBack(mark);
    }
  }

  /** The type with its projections worked out: `<Vec<u8> as IntoIterator>::Item` is `u8`. Unchanged if one cannot be. */
  normalize(type: Term): Term {
    if (!(type.holds & Holds.Projection)) return type;
    return this.scoped(() => {
      const { inference } = this;
      const firstNew = inference.variableCount;
      const goals: Term[] = [];
      const open = inference.instantiate(type, NO_TERMS, goals);
      const solved = this.settle(goals) && inference.resolve(open);
      return solved && !hasVariableFrom(solved, firstNew) ? solved : type;
    });
  }

  /** The value of one of a trait's associated types, or undefined if the type is not proved to have the trait. */
  project(self: Term, trait: number, name: string): Term | undefined {
    return this.scoped(() => {
      const { inference } = this;
      const firstNew = inference.variableCount;
      const value = inference.fresh();
      const progress = this.settle([predicate(self, traitBound(trait, [binding(name, value)]))]);
      const resolved = inference.resolve(value);
      if (!progress || progress.needs.length || resolved === value) return undefined;
      return mapVariables(resolved, (variable) => (variable.head < firstNew ? variable : UNKNOWN_TYPE));
    });
  }

  /** Works on the goals until none moves, binding variables as it goes. Undefined if one is false. */
  settle(goals: readonly Term[], before: Progress = PROVED): Progress | undefined {
    let { needs, usesAssumption } = before;
    let pending = before.stuck.length ? before.stuck.concat(goals) : goals;
    for (let round = 0, moved = true; moved && pending.length && round < MAX_ROUNDS; round++) {
      const stuck: Term[] = [];
      moved = false;
      for (let at = 0; at < pending.length; at++) {
        const goal = pending[at];
        const answer = this.prove(goal);
        if (answer.holds === 'no') return undefined;
        // What was inferred can only help goals that are already stuck.
        if (answer.solution && stuck.length) moved = true;
        if (answer.holds === 'unknown') stuck.push(goal);
        else if (answer.needs.length) needs = needs.concat(answer.needs);
        usesAssumption ||= answer.usesAssumption;
      }
      pending = stuck;
    }
    return pending.length || needs.length || usesAssumption ? { stuck: pending, needs, usesAssumption } : PROVED;
  }

  /** Whether a goal holds outright. Binds no variable. */
  holds(self: Term, bound: Term): boolean {
    const mark = this.inference.mark();
    const answer = this.prove(predicate(self, bound));
    this.inference.rollBack(mark);
    return answer.holds === 'yes' && answer.needs.length === 0;
  }

  /** Whether a goal is not false. Binds no variable. */
  mayHold(self: Term, bound: Term): boolean {
    const mark = this.inference.mark();
    const { holds } = this.prove(predicate(self, bound));
    this.inference.rollBack(mark);
    return holds !== 'no';
  }

  /** The traits that the bounds on a type, or the language, give it. */
  declaredTraits(self: Term): number[] {
    const { lang } = this.world;
    if (self.tag === Tag.Closure || self.tag === Tag.FnPointer) return [lang.fn, lang.fnMut, lang.fnOnce];
    return this.boundsOn(self).flatMap(({ tag, head }) =>
      tag === Tag.Trait ? [...this.supertraits.closure(head)] : [],
    );
  }

  /** The impl that a goal is settled by, if it is settled by one. */
  implFor(goal: Term): ImplCandidate | undefined {
    return this.prove(goal).impl;
  }

  areSized({ sized }: Scheme, values: readonly Term[]): boolean {
    for (let at = 0; at < sized.length; at++)
      if (isUnsized(this.world, this.inference.shallow(values[sized[at]]))) return false;
    return true;
  }

  private assume(assumptions: readonly Term[]): void {
    if (assumptions.length || this.assumptions.length || this.rememberedForQuery.size > MAX_REMEMBERED) {
      this.rememberedForQuery.clear();
    }
    if (this.remembered.size > MAX_REMEMBERED) this.remembered.clear();
    this.assumptions = assumptions;
    this.active.length = 0;
  }

  private prove(unresolved: Term): Answer {
    const { inference, active } = this;
    // Most goals are settled by their outline, before anything is copied or remembered.
    const bound = unresolved.args[1];
    let inner = inference.shallow(unresolved.args[0]);
    while (inner.tag === Tag.Reference) inner = inference.shallow(inner.args[0]);
    if (inner.tag === Tag.Variable) return this.isAlwaysMet(bound) ? YES : UNKNOWN;
    const isByImpl = isNominal(inner) && bound.tag === Tag.Trait && !this.impls.isOpenToAll(bound.head);
    if (isByImpl && !this.world.impls(bound.head, headOf(inner)).length) return NO;

    const goal = inference.resolve(unresolved);
    const key = canonical(goal);
    const memory = goal.holds & Holds.Rigid ? this.rememberedForQuery : this.remembered;
    let answer = memory.get(key);
    if (!answer) {
      if (!active.length) this.trials = 0;
      const isCycle = this.isActive(key);
      if (isCycle || active.length >= MAX_DEPTH || this.trials > MAX_TRIALS) {
        this.cuts++;
        if (!isCycle) return UNKNOWN;
        return bound.tag === Tag.Trait && this.world.isAutoTrait(bound.head) ? YES : NO;
      }
      const cuts = this.cuts;
      active.push(key);
      answer = this.solve(goal, key);
      active.pop();
      if (this.cuts === cuts || !active.length) memory.add(key, answer);
    }
    if (answer.solution) inference.unify(goal, inference.freshen(answer.solution));
    return answer;
  }

  private isActive(key: Term): boolean {
    for (let at = 0; at < this.active.length; at++) if (equal(this.active[at], key)) return true;
    return false;
  }

  private isAlwaysMet({ tag, head }: Term): boolean {
    const { sized, metaSized, pointeeSized, destruct } = this.world.lang;
    return tag === Tag.Trait && (head === sized || head === metaSized || head === pointeeSized || head === destruct);
  }

  private solve(goal: Term, key: Term): Answer {
    const { world } = this;
    const { 0: self, 1: bound } = goal.args;
    if (self.tag === Tag.Unknown) return UNKNOWN;

    const assumed = bound.tag === Tag.Trait && !isNominal(self) ? this.solveByBounds(goal, key) : NO;
    if (assumed.holds !== 'no') return assumed;
    const isBuiltin =
      bound.tag !== Tag.Trait ||
      self.tag === Tag.Closure ||
      self.tag === Tag.FnPointer ||
      hasBuiltinImpls(world, bound.head);
    const rule = isBuiltin ? builtinRule(this, goal) : undefined;
    if (rule)
      return this.select(goal, key, [rule], (apply) => ({
        impl: undefined,
        before: apply(),
        after: (progress) => progress,
      }));

    const impls = this.impls.likely(self, bound);
    if (isBuiltin && world.isAutoTrait(bound.head)) {
      if (!impls.length) return isOpen(self) ? plainAnswer('yes', [key]) : YES;
      if (impls.some(isNegative)) return NO;
    }
    const positive = impls.some(isNegative) ? impls.filter((impl) => !isNegative(impl)) : impls;
    const answer = mayAnyBind(positive, self, bound)
      ? this.select(goal, key, positive, (impl) => this.tryImpl(goal, impl))
      : NO;
    if (answer.holds !== 'no') return answer;
    if (!world.isIndexed(bound.head)) return UNKNOWN;
    return positive.length || isNominal(self) ? NO : this.asMissingBound(goal, key);
  }

  /** People leave bounds off their variables: `&[T] -> Vec<T>` means `to_vec`, though that needs `T: Clone`. */
  private asMissingBound(goal: Term, key: Term): Answer {
    const { 0: self, 1: bound } = goal.args;
    if (self.tag !== Tag.Rigid && self.tag !== Tag.Projection) return NO;
    if (bound.args.every((arg) => equal(arg, self))) return plainAnswer('yes', [key]);
    // The bound that they would add is `T: PartialEq`, whose argument is `Self` by default.
    const fallback = this.world.definition(bound.head).generics.params.at(1)?.args.at(0);
    if (bound.args.length !== 1 || bound.args[0].tag !== Tag.Variable || fallback?.tag !== Tag.Param) return NO;
    const solution = predicate(self, bound.withArgs([self]));
    return { ...plainAnswer('yes', [solution]), solution };
  }

  private solveByBounds(goal: Term, key: Term): Answer {
    const { 0: self, 1: bound } = goal.args;
    let declared = NO_TERMS;
    for (const each of this.boundsOn(self))
      declared = declared.concat(this.supertraits.implied(self, each, bound.head));
    const answer = declared.length ? this.select(goal, key, declared, (given) => this.tryBound(goal, given)) : NO;
    if (self.tag === Tag.Rigid && answer !== NO && answer !== UNKNOWN) answer.usesAssumption = true;
    return answer;
  }

  /** What the query, or a type's own declaration, says of a type that has no impls of its own. */
  private boundsOn(self: Term): readonly Term[] {
    if (self.tag === Tag.Opaque || self.tag === Tag.Dyn) return self.args;
    if (self.tag !== Tag.Rigid && self.tag !== Tag.Projection) return NO_TERMS;
    const assumed = this.assumptions.filter(({ args }) => equal(args[0], self)).map(({ args }) => args[1]);
    if (self.tag === Tag.Rigid) return assumed;
    const [owner, trait] = self.args;
    const declared = this.world.associatedTypes(trait.head).find(({ name }) => name === self.name)?.bounds ?? NO_TERMS;
    return [...assumed, ...declared.map((each) => substitute(each, [owner, ...trait.args]))];
  }

  /**
   * Tries each way to meet a goal. `before` is how far a way gets on the trait's arguments, and `after`
   * goes on to the goal's bindings, which may rule a goal out but never choose among ways.
   */
  private select<Way>(goal: Term, key: Term, ways: readonly Way[], attempt: (way: Way) => Attempt): Answer {
    const { inference } = this;
    const isKnown = isGround(goal);
    let viable = 0;
    let best: Answer | undefined;
    for (let at = 0; at < ways.length; at++) {
      this.trials++;
      const mark = inference.mark();
      const { before, after, impl } = attempt(ways[at]);
      const progress = before && after(before);
      if (before) viable++;
      if (
        progress &&
        (!best || rank(progress.stuck.length > 0, progress.needs) < rank(best.holds !== 'yes', best.needs))
      ) {
        const solution = goal.holds & Holds.Variable ? canonical(inference.resolve(goal)) : key;
        best = {
          holds: progress.stuck.length ? 'unknown' : 'yes',
          needs: progress.needs,
          usesAssumption: progress.usesAssumption,
          solution: equal(solution, key) ? undefined : solution,
          impl,
        };
      }
      inference.rollBack(mark);
      if (isKnown && best?.holds === 'yes' && !best.needs.length) return best;
      if (!isKnown && best && viable > 1) return UNKNOWN;
    }
    return best ?? NO;
  }

  private tryBound(goal: Term, given: Term): Attempt {
    const { 0: self, 1: bound } = goal.args;
    return {
      impl: undefined,
      before: this.inference.unifyArguments(given, bound) ? PROVED : undefined,
      after: (progress) =>
        this.meetBindings(goal, progress, (name) => {
          const value = findBinding(given, name);
          if (value || this.supertraits.declaring(given.head, name) !== given.head) return value;
          return new Term(Tag.Projection, 0, name, [self, given.withArgs(given.args.slice(0, positionalCount(given)))]);
        }),
    };
  }

  private tryImpl(goal: Term, impl: ImplCandidate): Attempt {
    const { inference } = this;
    const { 0: self, 1: bound } = goal.args;
    const scheme = impl.scheme();
    const goals: Term[] = [];
    const values = inference.freshList(scheme.paramCount);
    let fits = inference.unify(inference.instantiate(scheme.self, values, goals), self);
    const count = Math.min(positionalCount(bound), positionalCount(scheme.trait));
    for (let at = 0; fits && at < count; at++) {
      fits = inference.unify(inference.instantiate(scheme.trait.args[at], values, goals), bound.args[at]);
    }
    if (!fits || !this.areSized(scheme, values)) return FAILED;
    const { predicates } = scheme;
    for (let at = 0; at < predicates.length; at++) goals.push(inference.instantiate(predicates[at], values, goals));
    const needs = scheme.needsStatic ? [predicate(self, STATIC)] : NO_TERMS;
    return {
      impl,
      before: this.settle(goals, needs.length ? { stuck: NO_TERMS, needs, usesAssumption: false } : PROVED),
      after: (progress) => {
        const met = this.meetBindings(goal, progress, (name, more) => {
          const value = findBinding(scheme.trait, name);
          return value && inference.instantiate(value, values, more);
        });
        if (!met?.stuck.length || scheme.paramCount) return met;
        // An impl without parameters was checked in full when its crate was compiled, so its projections hold, even
        // where their proof is type-level arithmetic that goes too deep for us.
        return {
          ...met,
          stuck: met.stuck.filter((each) => each === goal || inference.resolve(each).holds & Holds.Variable),
        };
      },
    };
  }

  private meetBindings(
    goal: Term,
    progress: Progress,
    valueOf: (name: string, goals: Term[]) => Term | undefined,
  ): Progress | undefined {
    const { 0: self, 1: bound } = goal.args;
    const count = positionalCount(bound);
    if (count === bound.args.length) return progress;
    const goals: Term[] = [];
    for (let at = count; at < bound.args.length; at++) {
      const wanted = bound.args[at];
      const value = valueOf(wanted.name, goals);
      if (!value) {
        const owner = this.supertraits.declaring(bound.head, wanted.name);
        const bare = bound.withArgs([...bound.args.slice(0, count), wanted]);
        const above =
          owner === undefined || owner === bound.head ? undefined : this.supertraits.implied(self, bare, owner)[0];
        if (!above) return { stuck: [goal], needs: progress.needs, usesAssumption: progress.usesAssumption };
        goals.push(predicate(self, above));
      } else if (wanted.head === 1) {
        for (const required of wanted.args[0].args) goals.push(predicate(value, required));
      } else if (!this.inference.unify(value, wanted.args[0])) {
        return undefined;
      }
    }
    return this.settle(goals, progress);
  }
}

interface Attempt {
  impl: ImplCandidate | undefined;
  before: Progress | undefined;
  after: (progress: Progress) => Progress | undefined;
}

const FAILED: Attempt = { impl: undefined, before: undefined, after: () => undefined };
const STATIC = new Term(Tag.Static, 0, '', NO_TERMS);

const rank = (isUnknown: boolean, needs: readonly Term[]): number => (isUnknown ? 100 : needs.length);

/** A type whose make-up is not known, so that only the query could say whether it is `Send`. */
function isOpen({ tag }: Term): boolean {
  return tag === Tag.Rigid || tag === Tag.Projection || tag === Tag.Closure || tag === Tag.Opaque;
}

const isNegative = (impl: ImplCandidate): boolean => impl.scheme().negative;

/** Whether a goal's self type and its trait's arguments are all known, whatever its bindings are. */
function isGround({ args }: Term): boolean {
  if (args[0].holds & Holds.Variable) return false;
  for (let at = positionalCount(args[1]); at-- > 0;) if (args[1].args[at].holds & Holds.Variable) return false;
  return true;
}
