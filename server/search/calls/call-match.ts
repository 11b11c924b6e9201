// Asks of one function what rustc would: can it be called with these values, to get that type?
import { mayBorrow } from '../../types/builtin-impls';
import { Head } from '../../types/heads';
import { findBinding, mayUnify } from '../../types/inference';
import { Form, SignatureFlag } from '../../types/records';
import { PROVED, type Progress, type Solver } from '../../types/solver';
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
  UNKNOWN,
  withoutReferences,
} from '../../types/term';
import type { ImplCandidate, TypeWorld } from '../../types/world';
import { type Callable, isTraitArgument, unseenParams } from './callable';
import type { Adjustment, Value } from './value';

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
  /** Its place among the values that were offered. */
  input: number;
  value: Value;
  adjustment: Adjustment;
  /** The value's type, with what the call inferred of it. */
  type: Term;
}

/** Its terms are resolved. A variable in them that is not one of the query's stands for a type not yet known. */
export interface CallMatch {
  callable: Callable;
  /** By parameter; undefined where no value was offered for it. */
  arguments: (Argument | undefined)[];
  missing: number;
  /** The parameters' types, if an argument is missing. */
  parameters: readonly Term[];
  /** What each generic parameter stood for. */
  typeArguments: Term[];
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
  /** Whether a result that is wrapped, discarded or has to be awaited will do. */
  isLenient: boolean;
}

/** Whatever the function returns. */
export const ANY_RESULT: Wanted = { type: UNKNOWN, goals: NO_TERMS, isLenient: false };

export interface CallRequest {
  values: readonly Value[];
  wanted: Wanted;
  /** By value, the parameter that it must go to. Where there is none, each parameter is tried. */
  slots?: readonly (number | undefined)[];
  /** A generic parameter's type, as a turbofish would give it. Its variables stand for any types. */
  preset?: { param: number; type: Term };
}

/** rustc would take this call as it stands, lifetimes aside. */
export function isProved(call: CallMatch): boolean {
  return isWhole(call) && !call.progress.needs.length;
}

/** Like `isProved`, but the call may need bounds that the query does not give. */
export function isWhole({ missing, delivery, progress, isUndetermined, callable }: CallMatch): boolean {
  const lacksNothing = missing === 0 && !(delivery & (Delivery.Wrapped | Delivery.Discarded));
  return lacksNothing && !progress.stuck.length && !isUndetermined && !callable.isDoubtful;
}

/** Arguments tried for one signature, however many parameters it has. */
const MAX_ATTEMPTS = 120;

export class CallMatcher {
  /** The work that the last match took. */
  attempts = 0;
  private callable!: Callable;
  private request!: CallRequest;
  private delivery: number = Delivery.Direct;
  private output!: Term;
  private typeArguments: Term[] = [];
  private parameters: Term[] = [];
  private selfGoal: Term | undefined;
  private chosen: ({ input: number; adjustment: Adjustment } | undefined)[] = [];
  private firstOwnSlot = 0;
  private best: CallMatch | undefined;

  constructor(private readonly solver: Solver) {}

  match(callable: Callable, request: CallRequest): CallMatch | undefined {
    const { values } = request;
    this.attempts = 0;
    for (let at = 0; at < values.length; at++) if (!mayPass(callable.inputs, values[at])) return undefined;
    this.callable = callable;
    this.request = request;
    this.best = undefined;
    this.firstOwnSlot = this.solver.inference.variableCount;
    const deliveries = this.deliveries();
    for (let at = 0; at < deliveries.length && !this.best; at++) this.solver.scoped(() => this.attempt(deliveries[at]));
    return this.best;
  }

  /** The ways that the result might give the wanted type, judged by its outline alone. */
  private deliveries(): number[] {
    const { output, signature, inputs } = this.callable;
    const { wanted } = this.request;
    const { type, goals, isLenient } = wanted;
    const { world } = this.solver;
    if (wanted === ANY_RESULT) return [signature.form === Form.Field ? Delivery.Borrowed : Delivery.Direct];
    const isAsync = (signature.flags & SignatureFlag.Async) !== 0;
    const wantsFuture = goals.length > 0 && isWantedAs(wanted, world.lang.future);
    if (isAsync && (wantsFuture || !isLenient)) return [Delivery.Direct];
    if (output.tag === Tag.Named && output.head === Head.Never && type.tag !== Tag.Variable)
      return mayUnify(output, type) ? [Delivery.Direct] : [];

    const base = isAsync ? Delivery.Awaited : Delivery.Direct;
    const deliveries: number[] = [];
    if (mayUnify(output, type)) deliveries.push(base);
    else if (isReference(output, true) && isReference(type, false)) deliveries.push(base | Delivery.Reborrowed);
    if (signature.form === Form.Field && isReference(type, false) && mayUnify(output, type.args[0]))
      deliveries.push(Delivery.Borrowed);
    if (!isLenient) return deliveries;
    // Awaiting `ready(value)` only gives the value back.
    if (!isAsync && !wantsFuture && this.isFuture(output) && !this.callable.isWrapping)
      deliveries.push(Delivery.Awaited, Delivery.Awaited | Delivery.Wrapped);
    if (isWrapper(world, output) && mayUnify(output.args[0], type) && this.isWorthUnwrapping(output.args[0]))
      deliveries.push(base | Delivery.Wrapped);
    // A function that returns a borrow of its argument is called for that borrow.
    const mayDiscard = isUnit(type) && inputs.length > 0 && isReference(inputs[0], true);
    if (mayDiscard && output.tag !== Tag.Pointer && !mayBorrow(world, output))
      deliveries.push(base | Delivery.Discarded);
    return deliveries;
  }

  /** Not `try_into`, which repeats `try_from`, nor `Err`, which holds no value of the wanted type. */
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

  private attempt(delivery: number): void {
    const { solver, callable } = this;
    const { wanted, preset } = this.request;
    const { inference } = solver;
    const goals: Term[] = [];
    this.attempts++;
    const typeArguments = (this.typeArguments = inference.freshList(callable.paramCount));
    if (preset) inference.unify(typeArguments[preset.param], inference.freshen(preset.type));
    let output = inference.instantiate(callable.output, typeArguments, goals);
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
      if (!isWrapper(solver.world, output)) return;
      given = output.args[0];
    }
    if (wanted !== ANY_RESULT && !(delivery & Delivery.Discarded) && !inference.unify(given, wanted.type)) return;

    const { inputs, predicates } = callable;
    this.delivery = delivery;
    this.output = output;
    this.parameters = new Array<Term>(inputs.length);
    this.chosen = new Array<undefined>(inputs.length).fill(undefined);
    for (let at = 0; at < inputs.length; at++)
      this.parameters[at] = inference.instantiate(inputs[at], typeArguments, goals);
    for (let at = 0; at < predicates.length; at++) {
      const goal = inference.instantiate(predicates[at], typeArguments, goals);
      if (at === 0) this.selfGoal = goal;
      goals.push(goal);
    }
    this.assign(0, wanted.goals.length ? goals.concat(wanted.goals) : goals, PROVED);
  }

  /** Finds a parameter for each value from `input` on. Gives true once there is no need to look further. */
  private assign(input: number, goals: readonly Term[], before: Progress): boolean {
    const { solver, chosen, callable } = this;
    const { values, slots } = this.request;
    if (input === values.length) {
      const progress = input === 0 ? solver.settle(goals, before) : before;
      return progress !== undefined && this.finish(progress);
    }
    const { adjustments } = values[input];
    const slot = slots?.[input];
    for (let turn = 0; turn < chosen.length; turn++) {
      // The order typed is tried first.
      const at = (input + turn) % chosen.length;
      if (chosen[at] || (slot !== undefined && slot !== at)) continue;
      for (let each = 0; each < adjustments.length; each++) {
        const adjustment = adjustments[each];
        if (!mayTake(callable.inputs[at], adjustment)) continue;
        if (adjustment.isContrived && solver.inference.shallow(this.parameters[at]).tag === Tag.Variable) continue;
        // Method lookup never turns a receiver into `dyn Trait`.
        if (!at && callable.signature.flags & SignatureFlag.Receiver && isUnsizing(callable.inputs[0], adjustment.type))
          continue;
        if (++this.attempts > MAX_ATTEMPTS) return true;
        chosen[at] = { input, adjustment };
        const isDone = solver.scoped(() => this.tryArgument(adjustment, at, input, goals, before));
        chosen[at] = undefined;
        if (isDone) return true;
      }
    }
    return false;
  }

  private tryArgument(how: Adjustment, at: number, input: number, goals: readonly Term[], before: Progress): boolean {
    const { solver } = this;
    const more = this.pass(how, this.parameters[at]);
    if (!more || !solver.areSized(this.callable, this.typeArguments)) return false;
    const progress = solver.settle(more.length ? goals.concat(more) : goals, before);
    return progress !== undefined && this.assign(input + 1, NO_TERMS, progress);
  }

  /** Gives the goals that passing the value adds, or undefined if it cannot be passed. */
  private pass({ type }: Adjustment, parameter: Term): readonly Term[] | undefined {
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
    const { solver, callable, delivery, output } = this;
    const { values } = this.request;
    const { inference } = solver;
    if (!solver.areSized(callable, this.typeArguments) || this.saysNothing()) return false;
    if (delivery & Delivery.Discarded && !this.chosen[0]) return false;
    const doubts = progress.stuck.length + progress.needs.length;
    if (this.best && doubts >= this.best.progress.stuck.length + this.best.progress.needs.length) return false;

    const resolve = (term: Term): Term => inference.resolve(term);
    const typeArguments = this.typeArguments.map(resolve);
    const missing = callable.inputs.length - values.length;
    const isTraitMember = (callable.signature.flags & SignatureFlag.InTrait) !== 0;
    this.best = {
      callable,
      arguments: this.chosen.map(
        (each) =>
          each && {
            input: each.input,
            value: values[each.input],
            adjustment: each.adjustment,
            type: resolve(values[each.input].type),
          },
      ),
      missing,
      parameters: missing ? this.parameters.map(resolve) : NO_TERMS,
      typeArguments,
      output: resolve(output),
      delivery,
      progress: progress.stuck.length ? { ...progress, stuck: progress.stuck.map(resolve) } : progress,
      isUndetermined: callable.signature.form !== Form.Field && typeArguments.some((type) => this.isUndetermined(type)),
      impl: isTraitMember && this.selfGoal ? solver.implFor(this.selfGoal) : undefined,
    };
    return doubts === 0;
  }

  /** Whether the call fits only because a type is unknown: some type's `add` may give a `Duration`, but whose? */
  private saysNothing(): boolean {
    const { values, wanted } = this.request;
    if (wanted === ANY_RESULT || values.some(({ heads }) => !heads)) return false;
    const { inference } = this.solver;
    if (wanted.goals.some(({ args }) => withoutReferences(inference.resolve(args[0])).tag === Tag.Variable))
      return true;
    const isTraitMember = (this.callable.signature.flags & SignatureFlag.InTrait) !== 0;
    return isTraitMember && inference.shallow(this.typeArguments[0]).tag === Tag.Variable;
  }

  /** Whether it holds a variable that is not a part of one of the query's own wildcards. */
  private isUndetermined(typeArgument: Term): boolean {
    if (!(typeArgument.holds & Holds.Variable)) return false;
    const { inference } = this.solver;
    const { wanted, values } = this.request;
    const query = [wanted.type, ...wanted.goals, ...values.map(({ type }) => type)].map((type) =>
      inference.resolve(type),
    );
    const isFree = (part: Term): boolean =>
      part.tag === Tag.Variable &&
      part.head >= this.firstOwnSlot &&
      !query.some((type) => contains(type, (each) => each === part));
    return contains(typeArgument, isFree);
  }
}

/** An `Option` or a `Result`. */
export function isWrapper({ lang }: TypeWorld, { tag, head, args }: Term): boolean {
  return tag === Tag.Named && args.length > 0 && (head === lang.option || head === lang.result);
}

function isWantedAs({ type, goals }: Wanted, trait: number): boolean {
  return type.tag === Tag.Variable && goals.some(({ args }) => args[0] === type && args[1].head === trait);
}

const futureOf = ({ lang }: TypeWorld, output: Term): Term => bound(lang.future, [binding('Output', output)]);

export const isReference = (type: Term, mutable: boolean): boolean =>
  type.tag === Tag.Reference && isMutable(type) === mutable;

/** `&T` for `&dyn Trait`. */
function isUnsizing(parameter: Term, type: Term): boolean {
  if (parameter.tag !== Tag.Reference || parameter.args[0].tag !== Tag.Dyn || !isReference(type, isMutable(parameter)))
    return false;
  return type.args[0].tag !== Tag.Dyn && type.args[0].tag !== Tag.Variable;
}

function mayTake(parameter: Term, { type }: Adjustment): boolean {
  return (
    mayUnify(parameter, type) ||
    isUnsizing(parameter, type) ||
    (type.tag === Tag.Closure && parameter.tag === Tag.FnPointer)
  );
}

export function mayPass(parameters: readonly Term[], { adjustments }: Value): boolean {
  for (let at = 0; at < parameters.length; at++)
    for (let each = 0; each < adjustments.length; each++) if (mayTake(parameters[at], adjustments[each])) return true;
  return false;
}
