// What a match costs: the steps it takes, and how little the signature says about the query's types.
import type { ItemId } from '../index/linked-crate';
import type { LinkedIndex } from '../index/linked-index';
import { foldName } from '../index/name-table';
import type { QueryPattern } from '../query/resolve-pattern';
import { Head } from '../types/heads';
import { Form } from '../types/records';
import { contains, innerHead, Tag, type Term, withoutReferences } from '../types/term';
import type { TypeWorld } from '../types/world';
import { Slot } from '../types/written';
import { Delivery, type Fit } from './call-match';
import type { Cost } from './cost';
import type { WrittenMatch } from './written-match';

const COSTS = {
  firstMissing: 2.6,
  furtherMissing: 1.2,
  /** Where the query names no result or no inputs, it hardly means that there is nothing more to pass. */
  missingFromOpenQuery: 0.7,
  wrapped: 1.5,
  discarded: 1.2,
  reborrowed: 1,
  awaited: 0.3,
  need: 0.5,
  unproved: 2,
  undetermined: 4,
  reordered: 0.1,
  notFunction: 0.4,
  /** A generic position, by how little is asked of it. */
  boundedInput: 0.5,
  unboundedInput: 3,
  boundedOutput: 0.5,
  conjuredOutput: 9,
  /** No part of the signature is any of the query's types. */
  fitsEverything: 1.2,
  referenceLeftOff: 0.15,
  resultReferenceLeftOff: 0.8,
  inputOpened: 2.5,
  boundsOpened: 0.1,
};
const CONVERSION_BONUS = 0.2;
/** `from`, `to_string`, `as_path`: a name that says nothing but "convert". */
const PLAIN_CONVERSION_BONUS = 0.9;
const CONVERSION = /^(?:try_)?(?:from|into|to|as)(?:_|$)/;

export function addMissingCost(cost: Cost, missing: number, isOpenQuery: boolean): void {
  if (missing)
    cost.add(
      'missing arguments',
      isOpenQuery ? missing * COSTS.missingFromOpenQuery : COSTS.firstMissing + (missing - 1) * COSTS.furtherMissing,
    );
}

export function addFitCosts(cost: Cost, fit: Fit, world: TypeWorld, hasWildcards: boolean): void {
  const { delivery, progress, callable } = fit;
  let passing = 0;
  let previous = -1;
  for (const argument of fit.arguments) {
    if (!argument) continue;
    passing += argument.view.cost + (argument.input < previous ? COSTS.reordered : 0);
    previous = argument.input;
  }
  cost.add('passing', passing);
  if (delivery & Delivery.Wrapped) cost.add('wrapped result', COSTS.wrapped);
  if (delivery & Delivery.Discarded) cost.add('discarded result', COSTS.discarded);
  if (delivery & Delivery.Reborrowed) cost.add('passing', COSTS.reborrowed);
  if (delivery & Delivery.Awaited) cost.add('awaited', COSTS.awaited);
  if (callable.signature.form !== Form.Function) cost.add('not a function', COSTS.notFunction);
  cost.add('further bounds', COSTS.need * Math.min(progress.needs.length, 2));
  if (progress.stuck.length && !fit.missing) cost.add('unproved', hasWildcards ? COSTS.need : COSTS.unproved);
  if (fit.isUndetermined && !fit.missing) cost.add('unproved', COSTS.undetermined);
  cost.add('generality', generality(fit, world));
}

/** A position is pinned if the signature, or the impl that the call goes to, names its type. */
function generality(fit: Fit, world: TypeWorld): number {
  const { callable, impl } = fit;
  const scheme = impl?.scheme();
  const looseParam = (type: Term): Term | undefined => {
    const param = withoutReferences(type);
    if (param.tag !== Tag.Param) return undefined;
    const inImpl =
      scheme &&
      param.head < callable.signature.outer.params.length &&
      (param.head ? scheme.trait.args[param.head - 1] : scheme.self);
    return inImpl && withoutReferences(inImpl).tag !== Tag.Param ? undefined : param;
  };
  const holds = (type: Term, param: Term): boolean =>
    contains(type, ({ tag, head }) => tag === Tag.Param && head === param.head);
  const isBounded = (param: Term): boolean =>
    callable.predicates.some(
      ({ args: [subject, bound] }) =>
        bound.tag === Tag.Trait &&
        bound.head !== world.lang.sized &&
        !world.isAutoTrait(bound.head) &&
        (holds(subject, param) || holds(bound, param)),
    );

  const given = callable.inputs.filter((_, at) => fit.arguments[at]);
  const pinned = [...given, callable.output].filter((type) => !looseParam(type));
  const isInPinned = (param: Term): boolean => pinned.some((type) => type.tag !== Tag.Projection && holds(type, param));
  let total = 0;
  let concrete = 0;
  callable.inputs.forEach((input, at) => {
    const offered = fit.arguments[at]?.offer.type;
    const param = looseParam(input);
    if (!offered || !param) return;
    const { tag } = withoutReferences(offered);
    const isConcrete = tag !== Tag.Rigid && tag !== Tag.Opaque && tag !== Tag.Closure && tag !== Tag.Variable;
    if (isConcrete) concrete++;
    if (given.some((other) => other !== input && !looseParam(other) && holds(other, param))) return;
    if (!isBounded(param))
      total += isInPinned(param) ? COSTS.boundedInput : tag === Tag.Rigid ? COSTS.boundedInput : COSTS.unboundedInput;
    else if (isConcrete) total += COSTS.boundedInput;
  });
  const result = looseParam(callable.output);
  if (result && !given.some((input) => holds(input, result))) {
    const comesFromMissing = callable.inputs.some((input) => holds(input, result));
    total += isBounded(result) ? COSTS.boundedOutput : comesFromMissing ? COSTS.unboundedInput : COSTS.conjuredOutput;
  }
  return total + (concrete && !pinned.length ? COSTS.fitsEverything : 0);
}

export function addConversionBonus(
  cost: Cost,
  index: LinkedIndex,
  item: ItemId,
  { arguments: given, missing, output, delivery }: Fit,
): void {
  const name = index.name(item);
  const prefix = given.length === 1 && !missing ? CONVERSION.exec(name)?.[0] : undefined;
  if (prefix === undefined) return;
  const rest = name.slice(prefix.length);
  const types = [delivery & Delivery.Wrapped ? output.args[0] : output, given[0]?.type ?? output].map((type) =>
    foldName(index.name(innerHead(type))),
  );
  const isPlain = rest === '' || types.includes(foldName(rest));
  cost.add('conversion', -(isPlain ? PLAIN_CONVERSION_BONUS : CONVERSION_BONUS));
}

export interface WrittenShape {
  missing: number;
  /** The query names something inside the result or an argument, and not the thing itself. */
  isWrapped: boolean;
}

export function addWrittenCosts(
  cost: Cost,
  { form, matched, opened }: WrittenMatch,
  query: QueryPattern,
): WrittenShape {
  const used = new Set<number>();
  for (const { node, pattern } of matched) {
    used.add(node.slot);
    cost.add('meaning', pattern.heads?.get(node.head) ?? 0);
  }
  let isWrapped = false;
  for (const { head, variable, slot } of opened) {
    used.add(slot);
    if (variable >= 0 || head === Head.Opaque) {
      cost.add('passing', COSTS.boundsOpened);
    } else if (head === Head.Reference) {
      cost.add('passing', slot === Slot.Output ? COSTS.resultReferenceLeftOff : COSTS.referenceLeftOff);
    } else {
      cost.add(
        slot === Slot.Output ? 'wrapped result' : 'wrapped argument',
        slot === Slot.Output ? COSTS.wrapped : COSTS.inputOpened,
      );
      isWrapped = true;
    }
  }
  if (form.signature.form !== Form.Function) cost.add('not a function', COSTS.notFunction);
  const missing = form.signature.inputs.filter((_, slot) => !used.has(slot)).length;
  addMissingCost(cost, missing, !query.inputs.length || !query.outputs.length);
  return { missing, isWrapped };
}
