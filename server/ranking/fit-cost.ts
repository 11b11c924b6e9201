// What a match costs: the steps it takes, and how little the signature says about the query's types.
import type { ItemId } from '../index/linked-crate';
import type { TypeTable } from '../index/type-table';
import type { LinkedIndex } from '../index/linked-index';
import { foldName } from '../index/name-table';
import type { QueryPattern } from '../query/resolve-pattern';
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { innerHead, substitute, Tag, type Term } from '../types/term';
import { Slot, type Written } from '../types/written';
import { Delivery, type Fit } from '../search/calls/call-match';
import type { Cost } from './cost';
import { generality } from './generality';
import { usesSlot, type WrittenMatch } from '../search/written/written-match';

const COSTS = {
  firstMissing: 2.6,
  furtherMissing: 1.2,
  /** Where the query names no result or no inputs, it hardly means that there is nothing more to pass. */
  missingFromOpenQuery: 0.7,
  wrapped: 1.9,
  discarded: 1.6,
  reborrowed: 1,
  awaited: 0.3,
  need: 0.5,
  unproved: 2,
  undetermined: 4,
  reordered: 0.1,
  /** People lean on `Deref` for a receiver more readily than for an argument. */
  derefOfArgument: 0.4,
  field: 0.4,
  constant: 1.5,
  /** A trait's method, with nothing to say which impl is meant. */
  anyImpl: 2,
  /** Through `Deref`, past a method of the same name. */
  shadowed: 4,
  /** It wants one more value, of the very type that is being looked for. */
  circular: 3,
  referenceLeftOff: 0.15,
  resultReferenceLeftOff: 0.8,
  inputOpened: 2.5,
  boundsOpened: 0.1,
  unmatchedPart: 1.5,
};
const CONVERSION_BONUS = 0.2;
/** By convention `as_` and `into_` keep the value as it is, where `to_` may compute a new one. */
const CHEAP_CONVERSION_BONUS = 0.75;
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

export function addFitCosts(cost: Cost, fit: Fit, name: string, world: TypeTable, hasWildcards: boolean): void {
  const { delivery, progress, callable } = fit;
  let passing = 0;
  let previous = -1;
  for (let at = 0; at < fit.arguments.length; at++) {
    const argument = fit.arguments[at];
    if (!argument) continue;
    passing += argument.view.cost + (argument.input < previous ? COSTS.reordered : 0);
    if (argument.view.place.isOverloaded && argument !== fit.arguments[0]) passing += COSTS.derefOfArgument;
    previous = argument.input;
  }
  cost.add('passing', passing);
  if (delivery & Delivery.Wrapped) cost.add('wrapped result', COSTS.wrapped);
  if (delivery & Delivery.Discarded) cost.add('discarded result', COSTS.discarded);
  if (delivery & Delivery.Reborrowed) cost.add('passing', COSTS.reborrowed);
  if (delivery & Delivery.Awaited) cost.add('awaited', COSTS.awaited);
  addFormCost(cost, callable.signature.form);
  if (
    callable.signature.flags & SignatureFlag.InTrait &&
    !fit.impl &&
    progress.stuck.some(({ args }) => args[1].head === callable.predicates[0].args[1].head)
  )
    cost.add('unproved', COSTS.anyImpl);
  cost.add('further bounds', COSTS.need * Math.min(progress.needs.length, 2));
  if (progress.stuck.length && !fit.missing) cost.add('unproved', hasWildcards ? COSTS.need : COSTS.unproved);
  if (fit.isUndetermined && !fit.missing) cost.add('unproved', COSTS.undetermined);
  cost.add('generality', generality(fit, world, hasWildcards));

  const receiver = fit.arguments.at(0);
  if (receiver?.view.place.isOverloaded) {
    const passed = receiver.offer.places.filter(({ derefs }) => derefs < receiver.view.place.derefs);
    if (passed.some(({ type }) => world.inherentMembers(innerHead(type)).has(name)))
      cost.add('shadowed', COSTS.shadowed);
  }
  const result = innerHead(delivery & Delivery.Wrapped ? fit.output.args[0] : fit.output);
  const isWanted = (input: Term, at: number): boolean =>
    !fit.arguments[at] && innerHead(substitute(input, fit.values)) === result;
  if (fit.missing && result >= Head.FirstDefinition && callable.inputs.some(isWanted))
    cost.add('takes what it returns', COSTS.circular);
}

export function addConversionBonus(
  cost: Cost,
  index: LinkedIndex,
  item: ItemId,
  { arguments: given, missing, output, delivery, impl }: Fit,
): void {
  const name = index.name(item);
  const prefix =
    given.length === 1 && !missing && given[0]?.type.tag !== Tag.Rigid ? CONVERSION.exec(name)?.[0] : undefined;
  if (prefix === undefined) return;
  const rest = name.slice(prefix.length);
  const types = [delivery & Delivery.Wrapped ? output.args[0] : output, given[0]?.type ?? output].map((type) =>
    foldName(index.name(innerHead(type))),
  );
  const isPlain = rest === '' || types.includes(foldName(rest));
  cost.add(
    'conversion',
    -(isPlain
      ? PLAIN_CONVERSION_BONUS
      : /^(?:into|as)_/.test(name) && !impl
        ? CHEAP_CONVERSION_BONUS
        : CONVERSION_BONUS),
  );
}

export interface WrittenShape {
  missing: number;
  /** The query names something inside the result or an argument, and not the thing itself. */
  isWrapped: boolean;
}

export function addWrittenCosts(cost: Cost, match: WrittenMatch, query: QueryPattern): WrittenShape {
  const { form, matched, opened } = match;
  for (let at = 0; at < matched.length; at++) {
    const { node, pattern } = matched[at];
    cost.add('meaning', pattern.heads?.get(node.head) ?? 0);
  }
  let isWrapped = false;
  for (let at = 0; at < opened.length; at++) {
    const { head, variable, slot } = opened[at];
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
  addFormCost(cost, form.signature.form);
  let missing = 0;
  for (let slot = 0; slot < form.signature.inputs.length; slot++) if (!usesSlot(match, slot)) missing++;
  addMissingCost(cost, missing, !query.inputs.length || !query.outputs.length);
  return { missing, isWrapped };
}

/** Who asks for matches as written expects them in rustdoc's order: the smallest signatures first. */
export function addSizeCost(cost: Cost, { form, matched }: WrittenMatch): void {
  const size = (nodes: readonly Written[]): number => nodes.reduce((sum, { contents }) => sum + 1 + size(contents), 0);
  cost.add(
    'signature size',
    COSTS.unmatchedPart * Math.max(0, size(form.inputs) + size(form.outputs) - matched.length),
  );
}

function addFormCost(cost: Cost, form: Form): void {
  if (form === Form.Value) cost.add('not a function', COSTS.constant);
  else if (form === Form.Field) cost.add('not a function', COSTS.field);
}
