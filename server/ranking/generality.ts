// Once generics may be instantiated, `into`, `transmute` and `default` fit nearly any query. A signature tells
// the user something only where it pins a type: where it, or the impl that the call goes to, names that type.
import { SignatureFlag } from '../types/records';
import { equal, Holds, Tag, type Term, withoutReferences } from '../types/term';
import type { ImplScheme, TypeWorld } from '../types/world';
import { Delivery, type Fit } from '../search/calls/call-match';

const COSTS = {
  boundedInput: 0.5,
  unboundedInput: 3,
  /** `Some`, `Box::new`, `iter::once`: the result only holds the value. */
  wrapping: 1.5,
  /** `Option<T>` says less of an `Option<Option<u8>>` than `Option<Option<T>>` does. */
  instantiation: 0.7,
  boundedResult: 0.5,
  /** Any type at all can be had from `transmute`, or from `Option::expect` given the right `Option`. */
  conjuredResult: 12,
  /** `Err` gives a `Result` of any type. Where the error was left open, it is no answer at all. */
  conjuredPart: 6,
  /** An `Iter<T>` comes from whatever holds a `T` already. */
  partFromMissing: 2,
  /** No part of the signature is any of the query's types. */
  fitsEverything: 1.5,
  /** A blanket impl gives the type that it is given, as `into` and `try_from` may. */
  changesNothing: 4,
};

export function generality(fit: Fit, world: TypeWorld, hasWildcards: boolean): number {
  return fit.callable.paramCount ? new Generality(fit, world, hasWildcards).total() : 0;
}

class Generality {
  private readonly impl: ImplScheme | undefined;
  private readonly given: Term[];
  /** The part of the result that the query asked for. */
  private readonly result: Term;

  constructor(
    private readonly fit: Fit,
    private readonly world: TypeWorld,
    private readonly hasWildcards: boolean,
  ) {
    const { inputs, output } = fit.callable;
    const isWrapper = output.head === world.lang.option || output.head === world.lang.result;
    this.impl = fit.impl?.scheme();
    this.given = inputs.filter((_, at) => fit.arguments[at]);
    this.result = fit.delivery & Delivery.Wrapped && isWrapper ? output.args[0] : output;
  }

  total(): number {
    const { fit, given, result } = this;
    let total = this.resultCost();
    let hasConcrete = false;
    let isInstantiated = false;
    fit.callable.inputs.forEach((input, at) => {
      const offered = fit.arguments[at]?.offer.type;
      if (!offered) return;
      const param = this.looseParam(input);
      const isConcrete = !isAbstract(withoutReferences(offered));
      hasConcrete ||= isConcrete;
      // Boxing an iterator gives an iterator, but that is not what anyone asks.
      if (param && offered.tag === Tag.Opaque && fit.callable.isWrapping) total += COSTS.unboundedInput;
      else if (param) total += this.looseInputCost(input, param, isConcrete);
      else
        isInstantiated ||= isInstance(
          withoutReferences(this.inImpl(input) ?? input),
          withoutReferences(fit.arguments[at]?.view.type ?? offered),
        );
    });
    if (isInstantiated) total += COSTS.instantiation;
    if (hasConcrete && this.looseParam(result) && given.every((type) => this.looseParam(type)))
      total += COSTS.fitsEverything;
    return this.changesNothing() ? total + COSTS.changesNothing : total;
  }

  private changesNothing(): boolean {
    const { arguments: given, output } = this.fit;
    const argument = given.length === 1 ? given[0] : undefined;
    if (!argument || !this.impl || !this.looseParam(this.given[0])) return false;
    const isResult = output.tag === Tag.Named && output.head === this.world.lang.result && output.args.length > 0;
    return equal(argument.view.type, isResult ? output.args[0] : output);
  }

  private looseInputCost(input: Term, param: Term, isConcrete: boolean): number {
    // The `T` of `push(&mut Vec<T>, T)` is as good as named.
    if (this.given.some((other) => other !== input && !this.looseParam(other) && holds(other, param))) return 0;
    if (this.isBounded(param)) return isConcrete ? COSTS.boundedInput : 0;
    if (!isConcrete) return COSTS.boundedInput;
    return !this.looseParam(this.result) && holds(this.result, param) ? COSTS.wrapping : COSTS.unboundedInput;
  }

  /** For the parameters in the result that only the wanted type says anything of. */
  private resultCost(): number {
    const { fit, result } = this;
    const { callable, delivery, values } = fit;
    const known = callable.inputs.filter((_, at) => fit.arguments[at]?.offer.heads);
    const isAwaited =
      delivery & Delivery.Awaited && !(callable.signature.flags & SignatureFlag.Async) && result.tag === Tag.Named;
    const isWhole = isAwaited || this.looseParam(result);
    let worst = 0;
    eachParam(result, (param) => {
      if (
        values[param.head].tag === Tag.Variable ||
        !this.looseParam(param) ||
        known.some((input) => holds(input, param))
      )
        return;
      const sources = callable.inputs.filter((input) => holds(input, param));
      const isFree = sources.length > 0 || !this.isBounded(param);
      if (isWhole) worst = Math.max(worst, isFree ? COSTS.conjuredResult : COSTS.boundedResult);
      else if (sources.some((input) => !this.looseParam(input))) worst = Math.max(worst, COSTS.partFromMissing);
      else if (!sources.length && callable.isWrapping && !isAbstract(values[param.head]))
        worst = Math.max(worst, this.hasWildcards ? COSTS.conjuredResult : COSTS.conjuredPart);
    });
    return worst;
  }

  /** What the impl has in place of a type that is one of its trait's parameters. */
  private inImpl(type: Term): Term | undefined {
    const { tag, head } = withoutReferences(type);
    if (!this.impl || tag !== Tag.Param || head >= this.fit.callable.signature.outer.params.length) return undefined;
    return head === 0 ? this.impl.self : this.impl.trait.args[head - 1];
  }

  /** The parameter that a type is, unless the impl pins it. */
  private looseParam(type: Term): Term | undefined {
    const param = withoutReferences(type);
    return param.tag === Tag.Param && withoutReferences(this.inImpl(type) ?? param).tag === Tag.Param
      ? param
      : undefined;
  }

  /** Whether a bound that few types meet has a say in it. */
  private isBounded(param: Term): boolean {
    const { world, impl } = this;
    const { predicates } = this.fit.callable;
    const { sized, clone, copy } = world.lang;
    const restrict = (among: readonly Term[], target: Term): boolean =>
      among.some(({ args: { 0: subject, 1: bound } }) => {
        const isWeak =
          bound.tag !== Tag.Trait || [sized, clone, copy].includes(bound.head) || world.isAutoTrait(bound.head);
        return !isWeak && (holds(subject, target) || holds(bound, target));
      });
    const own = this.inImpl(param);
    return impl && own
      ? restrict(impl.predicates, withoutReferences(own)) || restrict(predicates.slice(1), param)
      : restrict(predicates, param);
  }
}

/** Whether the type's first argument is spelt out where the template has a parameter. */
function isInstance(template: Term, type: Term): boolean {
  return template.args[0]?.tag === Tag.Param && type.args.length > 0 && !isAbstract(type.args[0]);
}

function isAbstract({ tag }: Term): boolean {
  return tag === Tag.Rigid || tag === Tag.Opaque || tag === Tag.Closure || tag === Tag.Variable;
}

function eachParam(type: Term, visit: (param: Term) => void): void {
  if (type.tag === Tag.Param) visit(type);
  else if (type.holds & Holds.Param && type.tag !== Tag.Projection) for (const arg of type.args) eachParam(arg, visit);
}

function holds(type: Term, param: Term): boolean {
  if (!(type.holds & Holds.Param)) return false;
  if (type.tag === Tag.Param) return type.head === param.head;
  for (let at = 0; at < type.args.length; at++) if (holds(type.args[at], param)) return true;
  return false;
}
