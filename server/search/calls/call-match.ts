// Asks of one function what rustc would: can it be called with these values, to get that type?
import { mayBorrow } from '../../types/builtin-impls';
import { findBinding, mayUnify } from '../../types/inference';
import { Form, SignatureFlag } from '../../types/records';
import { PROVED, type Progress, type Solver } from '../../types/solver';
import { Head } from '../../types/heads';
import {
  binding,
  bound,
  contains,
  Holds,
  isMutable,
  isUnit,
  NO_TERMS,
  predicate,
  reference,
  Tag,
  Term,
  withoutReferences,
} from '../../types/term';
import type { ImplCandidate, TypeWorld } from '../../types/world';
import type { Budget } from '../budget';
import { type Callable, isTraitArgument, unseenParams } from './callable';
import type { Offer, View } from './offer';

/** How the function's result gives what is wanted. */
export const enum Delivery {
  Direct = 0,
  Awaited = 1,
  /** Inside an `Option` or a `Result`. */
  Wrapped = 2,
  /** `()` is wanted of a function that changes its argument and returns something else. */
  Discarded = 4,
  /** `&mut T` for `&T`. */
  Reborrowed = 8,
  /** `&value.field`. */
  Borrowed = 16,
}

export interface Argument {
  /** Its place among the offers. */
  input: number;
  offer: Offer;
  view: View;
  /** The offer's type, with what the call inferred of it. */
  type: Term;
}

export interface Fit {
  callable: Callable;
  /** By parameter; undefined where the query has nothing for it. */
  arguments: (Argument | undefined)[];
  missing: number;
  /** What each generic parameter stood for. Variables in these and in `output` are only "unknown". */
  values: Term[];
  /** What the call gives, once awaited. */
  output: Term;
  delivery: number;
  progress: Progress;
  /** Nothing says what one of its generic parameters is. */
  isUndetermined: boolean;
  /** For a trait's member, the impl that the call goes to. */
  impl: ImplCandidate | undefined;
}

export interface Wanted {
  type: Term;
  goals: readonly Term[];
  /** Whether a result that is wrapped or discarded will do. */
  isLenient: boolean;
}

/** rustc would take this call as it stands. */
export function isProved({ missing, delivery, progress, isUndetermined, callable }: Fit): boolean {
  const isWhole = missing === 0 && !(delivery & (Delivery.Wrapped | Delivery.Discarded));
  return isWhole && !progress.stuck.length && !progress.needs.length && !isUndetermined && !callable.isDoubtful;
}

/** Arguments tried for one signature, however many parameters it has. */
const MAX_ATTEMPTS = 120;

export class CallMatcher {
  private callable!: Callable;
  private offers: readonly Offer[] = [];
  private wanted!: Wanted;
  private delivery: number = Delivery.Direct;
  private output!: Term;
  private values: Term[] = [];
  private parameters: Term[] = [];
  private selfGoal: Term | undefined;
  private chosen: ({ input: number; view: View } | undefined)[] = [];
  private firstOwnSlot = 0;
  private attempts = 0;
  private best: Fit | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly budget: Budget,
  ) {}

  /** Leaves the solver's variables as it found them. */
  match(callable: Callable, offers: readonly Offer[], wanted: Wanted): Fit | undefined {
    this.budget.spend();
    for (let at = 0; at < offers.length; at++) if (!mayPass(callable.inputs, offers[at])) return undefined;
    this.callable = callable;
    this.offers = offers;
    this.wanted = wanted;
    this.best = undefined;
    this.attempts = 0;
    const { inference } = this.solver;
    this.firstOwnSlot = inference.variableCount;
    const deliveries = this.deliveries();
    for (let at = 0; at < deliveries.length && !this.best; at++) {
      const mark = inference.mark();
      this.attempt(deliveries[at]);
      inference.rollBack(mark);
    }
    this.budget.spend(this.attempts);
    return this.best;
  }

  /** The ways that the result might give the wanted type, judged by its outline alone. */
  private deliveries(): number[] {
    const { output, signature, inputs } = this.callable;
    const { type, goals, isLenient } = this.wanted;
    const { world } = this.solver;
    const isAsync = (signature.flags & SignatureFlag.Async) !== 0;
    const wantsFuture = goals.length > 0 && isWantedAs(this.wanted, world.lang.future);
    if (isAsync && wantsFuture) return [Delivery.Direct];
    if (output.tag === Tag.Named && output.head === Head.Never && type.tag !== Tag.Variable)
      return mayUnify(output, type) ? [Delivery.Direct] : [];

    const base = isAsync ? Delivery.Awaited : Delivery.Direct;
    const deliveries: number[] = [];
    if (mayUnify(output, type)) deliveries.push(base);
    else if (isReference(output, true) && isReference(type, false)) deliveries.push(base | Delivery.Reborrowed);
    if (signature.form === Form.Field && isReference(type, false) && mayUnify(output, type.args[0]))
      deliveries.push(Delivery.Borrowed);
    // Awaiting `ready(value)` only gives the value back.
    if (!isAsync && !wantsFuture && this.isFuture(output) && !this.callable.isWrapping) {
      deliveries.push(Delivery.Awaited);
      if (isLenient) deliveries.push(Delivery.Awaited | Delivery.Wrapped);
    }
    if (!isLenient) return deliveries;
    if (this.isWrapper(output) && mayUnify(output.args[0], type) && this.isWorthUnwrapping(output.args[0]))
      deliveries.push(base | Delivery.Wrapped);
    // A function that lends out its argument is called for what it lends.
    const mayDiscard = isUnit(type) && inputs.length > 0 && isReference(inputs[0], true);
    if (mayDiscard && output.tag !== Tag.Pointer && !mayBorrow(world, output))
      deliveries.push(base | Delivery.Discarded);
    return deliveries;
  }

  /** What `try_into` would give wrapped, `try_from` gives too; and an `Err` holds no value at all. */
  private isWorthUnwrapping(inside: Term): boolean {
    const { callable } = this;
    if (inside.tag !== Tag.Param) return true;
    return !isTraitArgument(callable, inside) && !(callable.isWrapping && unseenParams(callable).includes(inside.head));
  }

  private isFuture({ tag, head, args }: Term): boolean {
    const { world } = this.solver;
    if (tag === Tag.Opaque) return args.some((each) => each.head === world.lang.future);
    return (
      tag === Tag.Named &&
      head >= Head.FirstDefinition &&
      world
        .impls(world.lang.future, head)
        .some((impl) => findBinding(impl.scheme().trait, 'Output')?.tag !== Tag.Projection)
    );
  }

  private isWrapper({ tag, head, args }: Term): boolean {
    const { lang } = this.solver.world;
    return tag === Tag.Named && args.length > 0 && (head === lang.option || head === lang.result);
  }

  private attempt(delivery: number): void {
    const { solver, callable, wanted } = this;
    const { inference } = solver;
    const goals: Term[] = [];
    this.attempts++;
    const values = (this.values = inference.freshList(callable.paramCount));
    let output = inference.instantiate(callable.output, values, goals);
    const isAsync = (callable.signature.flags & SignatureFlag.Async) !== 0;
    if (isAsync && !(delivery & Delivery.Awaited)) {
      output = new Term(Tag.Opaque, 0, '', [futureOf(solver.world, output)]);
    } else if (!isAsync && delivery & Delivery.Awaited) {
      const awaited = inference.fresh();
      const goal = predicate(output, futureOf(solver.world, awaited));
      if (!solver.settle([goal])) return;
      goals.push(goal);
      output = inference.shallow(awaited);
    }

    if (delivery & Delivery.Borrowed) output = reference(output, false);
    let given = output;
    if (delivery & Delivery.Reborrowed) given = reference(output.args[0], false);
    if (delivery & Delivery.Wrapped) {
      if (!this.isWrapper(output)) return;
      given = output.args[0];
    }
    if (!(delivery & Delivery.Discarded) && !inference.unify(given, wanted.type)) return;

    const { inputs, predicates } = callable;
    this.delivery = delivery;
    this.output = output;
    this.parameters = new Array<Term>(inputs.length);
    this.chosen = new Array<undefined>(inputs.length).fill(undefined);
    for (let at = 0; at < inputs.length; at++) this.parameters[at] = inference.instantiate(inputs[at], values, goals);
    for (let at = 0; at < predicates.length; at++) {
      const goal = inference.instantiate(predicates[at], values, goals);
      if (at === 0) this.selfGoal = goal;
      goals.push(goal);
    }
    this.assign(0, wanted.goals.length ? goals.concat(wanted.goals) : goals, PROVED);
  }

  /** Finds a parameter for each offer from `input` on. Gives true once there is no need to look further. */
  private assign(input: number, goals: readonly Term[], before: Progress): boolean {
    const { solver, offers, chosen, callable } = this;
    if (input === offers.length) {
      const progress = input === 0 ? solver.settle(goals, before) : before;
      return progress !== undefined && this.finish(progress);
    }
    const { views } = offers[input];
    for (let turn = 0; turn < chosen.length; turn++) {
      // The order typed is tried first.
      const at = (input + turn) % chosen.length;
      if (chosen[at]) continue;
      for (let each = 0; each < views.length; each++) {
        const view = views[each];
        if (!mayTake(callable.inputs[at], view)) continue;
        if (view.isContrived && solver.inference.shallow(this.parameters[at]).tag === Tag.Variable) continue;
        // Method lookup never turns a receiver into `dyn Trait`.
        if (!at && callable.signature.flags & SignatureFlag.Receiver && isUnsizing(callable.inputs[0], view.type))
          continue;
        if (++this.attempts > MAX_ATTEMPTS) return true;
        const mark = solver.inference.mark();
        const more = this.pass(view, this.parameters[at]);
        const progress =
          more && solver.areSized(callable, this.values)
            ? solver.settle(more.length ? goals.concat(more) : goals, before)
            : undefined;
        chosen[at] = progress && { input, view };
        const isDone = progress !== undefined && this.assign(input + 1, NO_TERMS, progress);
        chosen[at] = undefined;
        solver.inference.rollBack(mark);
        if (isDone) return true;
      }
    }
    return false;
  }

  /** Gives the goals that passing the value adds, or undefined if it cannot be passed. */
  private pass({ type }: View, parameter: Term): readonly Term[] | undefined {
    const { inference, world } = this.solver;
    if (type.tag === Tag.Closure && parameter.tag === Tag.FnPointer) {
      return inference.unify(new Term(Tag.FnPointer, parameter.head, '', type.args), parameter) ? NO_TERMS : undefined;
    }
    if (isUnsizing(parameter, type)) {
      const [target] = type.args;
      return [bound(world.lang.sized), ...parameter.args[0].args].map((each) => predicate(target, each));
    }
    return inference.unify(parameter, type) ? NO_TERMS : undefined;
  }

  private finish(progress: Progress): boolean {
    const { solver, callable, wanted, offers, delivery, output } = this;
    const { inference } = solver;
    if (!solver.areSized(callable, this.values)) return false;
    // Any type at all "implements" a wanted trait until something says which type it is.
    if (
      wanted.goals.some(
        ({ args }) =>
          withoutReferences(inference.resolve(args[0])).tag === Tag.Variable && offers.every(({ heads }) => heads),
      )
    ) {
      return false;
    }
    if (delivery & Delivery.Discarded && !this.chosen[0]) return false;
    // Some type's `add` takes a `u32` and gives a `Duration`, but that is no answer until it says which.
    const isTraitMember = (callable.signature.flags & SignatureFlag.InTrait) !== 0;
    if (isTraitMember && inference.shallow(this.values[0]).tag === Tag.Variable && offers.every(({ heads }) => heads))
      return false;
    const doubts = progress.stuck.length + progress.needs.length;
    if (this.best && doubts >= this.best.progress.stuck.length + this.best.progress.needs.length) return false;

    const values = this.values.map((value) => inference.resolve(value));
    this.best = {
      callable,
      arguments: this.chosen.map(
        (each) =>
          each && {
            input: each.input,
            offer: offers[each.input],
            view: each.view,
            type: inference.resolve(offers[each.input].type),
          },
      ),
      missing: callable.inputs.length - offers.length,
      values,
      output: inference.resolve(output),
      delivery,
      progress,
      isUndetermined: callable.signature.form !== Form.Field && values.some((value) => this.isUndetermined(value)),
      impl: isTraitMember && this.selfGoal ? solver.implFor(this.selfGoal) : undefined,
    };
    return doubts === 0;
  }

  /** Whether it holds a variable that is not a part of one of the query's own wildcards. */
  private isUndetermined(value: Term): boolean {
    if (!(value.holds & Holds.Variable)) return false;
    const { inference } = this.solver;
    const query = [this.wanted.type, ...this.wanted.goals, ...this.offers.map(({ type }) => type)].map((type) =>
      inference.resolve(type),
    );
    const isFree = (part: Term): boolean =>
      part.tag === Tag.Variable &&
      part.head >= this.firstOwnSlot &&
      !query.some((type) => contains(type, (each) => each === part));
    return contains(value, isFree);
  }
}

function isWantedAs({ type, goals }: Wanted, trait: number): boolean {
  return type.tag === Tag.Variable && goals.some(({ args }) => args[0] === type && args[1].head === trait);
}

const futureOf = ({ lang }: TypeWorld, output: Term): Term => bound(lang.future, [binding('Output', output)]);

const isReference = (type: Term, mutable: boolean): boolean =>
  type.tag === Tag.Reference && isMutable(type) === mutable;

/** `&T` for `&dyn Trait`. */
function isUnsizing(parameter: Term, type: Term): boolean {
  if (parameter.tag !== Tag.Reference || parameter.args[0].tag !== Tag.Dyn || !isReference(type, isMutable(parameter)))
    return false;
  return type.args[0].tag !== Tag.Dyn && type.args[0].tag !== Tag.Variable;
}

function mayTake(parameter: Term, { type }: View): boolean {
  return (
    mayUnify(parameter, type) ||
    isUnsizing(parameter, type) ||
    (type.tag === Tag.Closure && parameter.tag === Tag.FnPointer)
  );
}

function mayPass(parameters: readonly Term[], { views }: Offer): boolean {
  for (let at = 0; at < parameters.length; at++)
    for (let view = 0; view < views.length; view++) if (mayTake(parameters[at], views[view])) return true;
  return false;
}
