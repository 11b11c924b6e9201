// Once generics may be instantiated, `into`, `transmute` and `default` fit nearly any query. A signature tells
// the user something only where it, or the impl that the call goes to, names one of the query's types.
import { Head } from '../types/heads';
import { SignatureFlag } from '../types/records';
import { equal, Holds, innerHead, Tag, type Term, withoutReferences } from '../types/term';
import type { ImplScheme, TypeWorld } from '../types/world';
import { Delivery, type CallMatch } from '../search/calls/call-match';
import type { Cost } from './cost';
import type { Feature } from './features';

/** Gives true if the function would fit any type at all in the place of one of the query's. */
export function addGenerality(cost: Cost, call: CallMatch, world: TypeWorld, hasWildcards: boolean): boolean {
  const features = call.callable.paramCount ? new Generality(call, world, hasWildcards).features() : [];
  for (const feature of features) cost.add(feature);
  // A function that takes anything still says something if it returns a type that few others do.
  const namesResult = innerHead(call.callable.output) >= Head.FirstDefinition;
  return features.some((feature) => VAGUE.includes(feature) || (feature === 'takes anything' && !namesResult));
}

const VAGUE: Feature[] = ['part from nowhere', 'result from nowhere', 'changes nothing'];

/** The ways in which a result's type may come from the wanted type alone, the least doubtful first. */
const RESULT_FEATURES: Feature[] = ['generic result', 'part from missing', 'part from nowhere', 'result from nowhere'];

class Generality {
  private readonly impl: ImplScheme | undefined;
  private readonly given: Term[];
  /** The part of the result that the query asked for. */
  private readonly result: Term;

  constructor(
    private readonly call: CallMatch,
    private readonly world: TypeWorld,
    private readonly hasWildcards: boolean,
  ) {
    const { inputs, output } = call.callable;
    const isWrapper = output.head === world.lang.option || output.head === world.lang.result;
    this.impl = call.impl?.scheme();
    this.given = inputs.filter((_, at) => call.arguments[at]);
    this.result = call.delivery & Delivery.Wrapped && isWrapper ? output.args[0] : output;
  }

  features(): Feature[] {
    const { call, given, result } = this;
    const ofResult = this.resultFeature();
    const features = ofResult ? [ofResult] : [];
    let hasConcrete = false;
    let isInstantiated = false;
    call.callable.inputs.forEach((input, at) => {
      const offered = call.arguments[at]?.value.type;
      if (!offered) return;
      const param = this.looseParam(input);
      const isConcrete = !isAbstract(withoutReferences(offered));
      hasConcrete ||= isConcrete;
      // Boxing an iterator gives an iterator, but that is not what anyone asks.
      if (param && offered.tag === Tag.Opaque && call.callable.isWrapping) features.push('takes anything');
      else if (param) features.push(...this.ofLooseInput(input, param, isConcrete));
      else
        isInstantiated ||= isInstance(
          withoutReferences(this.inImpl(input) ?? input),
          withoutReferences(call.arguments[at]?.adjustment.type ?? offered),
        );
    });
    if (isInstantiated) features.push('instantiation');
    if (hasConcrete && this.looseParam(result) && given.every((type) => this.looseParam(type)))
      features.push('fits everything');
    if (this.changesNothing()) features.push('changes nothing');
    return features;
  }

  private changesNothing(): boolean {
    const { arguments: given, output } = this.call;
    const argument = given.length === 1 ? given[0] : undefined;
    if (!argument || !this.impl || !this.looseParam(this.given[0])) return false;
    const isResult = output.tag === Tag.Named && output.head === this.world.lang.result && output.args.length > 0;
    return equal(argument.adjustment.type, isResult ? output.args[0] : output);
  }

  private ofLooseInput(input: Term, param: Term, isConcrete: boolean): Feature[] {
    // The `T` of `push(&mut Vec<T>, T)` is as good as named.
    if (this.given.some((other) => other !== input && !this.looseParam(other) && holds(other, param))) return [];
    if (this.isBounded(param)) return isConcrete ? ['generic input'] : [];
    if (!isConcrete) return ['generic input'];
    return [!this.looseParam(this.result) && holds(this.result, param) ? 'only wraps' : 'takes anything'];
  }

  /** For the parameters in the result that only the wanted type says anything of. */
  private resultFeature(): Feature | undefined {
    const { call, result } = this;
    const { callable, delivery, typeArguments } = call;
    const known = callable.inputs.filter((_, at) => call.arguments[at]?.value.heads);
    const isAwaited =
      delivery & Delivery.Awaited && !(callable.signature.flags & SignatureFlag.Async) && result.tag === Tag.Named;
    const isWhole = isAwaited || this.looseParam(result);
    let worst = -1;
    const note = (feature: Feature): void => void (worst = Math.max(worst, RESULT_FEATURES.indexOf(feature)));
    eachParam(result, (param) => {
      if (
        typeArguments[param.head].tag === Tag.Variable ||
        !this.looseParam(param) ||
        known.some((input) => holds(input, param))
      )
        return;
      // `Ok(a0)` has no error to show, so any error type will do.
      if (result.head === this.world.lang.result && callable.isWrapping && result.args[1] === param) return;
      const sources = callable.inputs.filter((input) => holds(input, param));
      const isFree = sources.length > 0 || !this.isBounded(param);
      if (isWhole) note(isFree ? 'result from nowhere' : 'generic result');
      else if (sources.some((input) => !this.looseParam(input))) note('part from missing');
      else if (!sources.length && callable.isWrapping && !isAbstract(typeArguments[param.head]))
        note(this.hasWildcards ? 'result from nowhere' : 'part from nowhere');
    });
    return RESULT_FEATURES[worst];
  }

  /** What the impl has in place of a type that is one of its trait's parameters. */
  private inImpl(type: Term): Term | undefined {
    const { tag, head } = withoutReferences(type);
    if (!this.impl || tag !== Tag.Param || head >= this.call.callable.signature.outer.params.length) return undefined;
    return head === 0 ? this.impl.self : this.impl.trait.args[head - 1];
  }

  /** The parameter that a type is, unless the impl names a type in its place. */
  private looseParam(type: Term): Term | undefined {
    const param = withoutReferences(type);
    return param.tag === Tag.Param && withoutReferences(this.inImpl(type) ?? param).tag === Tag.Param
      ? param
      : undefined;
  }

  /** Whether a bound that few types meet restricts it. */
  private isBounded(param: Term): boolean {
    const { world, impl } = this;
    const { predicates } = this.call.callable;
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
