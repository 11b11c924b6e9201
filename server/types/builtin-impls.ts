// The impls that the compiler provides, and that no crate's table holds.
import { Head } from './heads';
import { canonical, findBinding } from './inference';
import type { Progress, Solver } from './solver';
import {
  ClosureKind,
  contains,
  Holds,
  Indirection,
  NO_TERMS,
  predicate,
  substitute,
  Tag,
  type Term,
  tuple,
  withoutReferences,
} from './term';
import type { TypeWorld } from './world';

type Rule = () => Progress | undefined;

export function isUnsized(world: TypeWorld, { tag, head }: Term): boolean {
  if (tag !== Tag.Named) return tag === Tag.Slice || tag === Tag.Dyn;
  if (head < Head.FirstDefinition) return head === Head.Str;
  // rustdoc shows an unsized struct by a negative impl, and nothing has a positive one.
  return world.impls(world.lang.sized, head).length > 0;
}

/** Whether a value of the type may hold a borrow. */
export function mayBorrow(world: TypeWorld, type: Term): boolean {
  return contains(
    type,
    ({ tag, head }) =>
      (tag === Tag.Reference && !(head & Indirection.Static)) || (tag === Tag.Named && world.borrows(head)),
  );
}

/** Like `mayBorrow`, but takes nothing on trust: unification may have put `'static` on any reference. */
export function hasLifetime(world: TypeWorld, type: Term): boolean {
  if (type.holds & Holds.Reference) return true;
  return contains(
    type,
    ({ tag, head }) => tag === Tag.Opaque || tag === Tag.Closure || (tag === Tag.Named && world.borrows(head)),
  );
}

/** The traits that a type may have with no impl in the table. */
export function hasBuiltinImpls(world: TypeWorld, trait: number): boolean {
  const { lang } = world;
  if (trait === lang.sized || trait === lang.metaSized || trait === lang.pointeeSized || trait === lang.destruct)
    return true;
  return (
    trait === lang.tuple ||
    trait === lang.copy ||
    trait === lang.clone ||
    world.isAutoTrait(trait) ||
    world.isTraitAlias(trait)
  );
}

/** How the compiler settles a goal, or undefined if it is a matter for the impl table. */
export function builtinRule(solver: Solver, goal: Term): Rule | undefined {
  const { world } = solver;
  const { lang } = world;
  const [self, bound] = goal.args;
  const given =
    (holds: boolean): Rule =>
    () =>
      holds ? solver.settle(NO_TERMS) : undefined;
  const needed: Rule = () => ({ stuck: NO_TERMS, needs: [canonical(goal)], usesAssumption: false });
  const ofEach =
    (parts: readonly Term[]): Rule =>
    () =>
      solver.settle(parts.map((part) => predicate(part, bound)));

  if (bound.tag === Tag.Static) {
    const isOpen = contains(self, ({ tag }) => tag === Tag.Rigid || tag === Tag.Closure || tag === Tag.Opaque);
    return isOpen || mayBorrow(world, self) ? needed : given(true);
  }
  switch (bound.head) {
    case lang.sized:
      return given(!isUnsized(world, self));
    case lang.metaSized:
    case lang.pointeeSized:
    case lang.destruct:
      return given(true);
    case lang.tuple:
      return given(self.tag === Tag.Tuple);
    case lang.fnPtr:
      return given(self.tag === Tag.FnPointer);
    case lang.copy:
    case lang.clone:
      if (self.tag === Tag.Tuple) return ofEach(self.args);
      if (self.tag === Tag.Closure) return needed;
      return self.tag === Tag.FnPointer ? given(true) : undefined;
    case lang.fn:
    case lang.fnMut:
    case lang.fnOnce:
      return self.tag === Tag.Closure || self.tag === Tag.FnPointer ? () => call(solver, goal) : undefined;
  }
  if (world.isTraitAlias(bound.head)) {
    const parts = world.definition(bound.head).body;
    return () => solver.settle(parts.map((part) => predicate(self, substitute(part, [self, ...bound.args]))));
  }
  if (!world.isAutoTrait(bound.head)) return undefined;
  if (self.tag === Tag.Tuple || self.tag === Tag.Slice) return ofEach(self.args);
  if (self.tag === Tag.Array) return ofEach([self.args[0]]);
  return self.tag === Tag.Dyn ? given(false) : undefined;
}

/** A closure whose parameters differ only by a `&` is what the user meant, though not as they typed it. */
function call(solver: Solver, goal: Term): Progress | undefined {
  const { inference, world } = solver;
  const [callee, bound] = goal.args;
  const kind =
    bound.head === world.lang.fn
      ? ClosureKind.Fn
      : bound.head === world.lang.fnMut
        ? ClosureKind.FnMut
        : ClosureKind.FnOnce;
  if (callee.tag === Tag.Closure ? callee.head > kind : callee.head !== 0) return undefined;
  const output = findBinding(bound, 'Output');
  if (output && !inference.unify(output, callee.args[callee.args.length - 1])) return undefined;

  const inputs = callee.args.slice(0, -1);
  const [wanted] = bound.args;
  const mark = inference.mark();
  if (!wanted || wanted.tag === Tag.Binding || inference.unify(wanted, tuple(inputs))) return solver.settle(NO_TERMS);
  inference.rollBack(mark);
  if (callee.tag !== Tag.Closure || wanted.tag !== Tag.Tuple) return undefined;
  if (!inference.unify(tuple(wanted.args.map(withoutReferences)), tuple(inputs.map(withoutReferences))))
    return undefined;
  return { stuck: NO_TERMS, needs: [canonical(inference.resolve(goal))], usesAssumption: false };
}
