// The features of one function's match with the query: how its arguments are passed, and what the match lacks.
import type { Knowledge } from '../index/knowledge';
import type { QueryPattern } from '../query/resolve-pattern';
import { type CallMatch, Delivery } from '../search/calls/call-match';
import { traitOf } from '../search/calls/callable';
import { usesSlot, type WrittenMatch } from '../search/written/written-match';
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { innerHead, substitute, Tag, type Term, withoutReferences } from '../types/term';
import { Slot, type Written } from '../types/written';
import type { Cost } from './cost';

/** An open query names no result or no inputs, so it hardly means that there is nothing more to pass. */
export function addMissing(cost: Cost, missing: number, isOpenQuery: boolean): void {
  if (isOpenQuery) cost.add('further arguments', missing);
  else if (missing) cost.add('missing argument').add('further missing arguments', missing - 1);
}

export function addCallFeatures(
  cost: Cost,
  call: CallMatch,
  name: string,
  { index, types }: Knowledge,
  hasWildcards: boolean,
): void {
  const { delivery, progress, callable, missing } = call;
  call.arguments.forEach((argument, at) => {
    if (!argument) return;
    // An iterator is there to be advanced, so borrowing it mutably is nothing unusual.
    if (at > 0 || traitOf(callable) !== types.lang.iterator) cost.add('passing', argument.adjustment.cost);
    cost.add('dereferenced argument', at > 0 && argument.adjustment.place.isOverloaded);
    const isReceiver = at === 0 && (callable.signature.flags & SignatureFlag.Receiver) !== 0;
    const isGeneric = withoutReferences(callable.inputs[at]).tag === Tag.Param;
    cost.add('explicit dereference', !isReceiver && isGeneric && argument.adjustment.place.isOverloaded);
  });
  cost.add(call.arguments.some(Boolean) ? 'wrapped result' : 'wrapped product', (delivery & Delivery.Wrapped) !== 0);
  cost.add('discarded result', (delivery & Delivery.Discarded) !== 0);
  cost.add('passing', (delivery & Delivery.Reborrowed) !== 0);
  addForm(cost, callable.signature.form);
  cost.add('further bounds', Math.min(progress.needs.length, 2));
  if (progress.stuck.length) {
    const trait = traitOf(callable);
    // Nothing says which impl of the trait is meant.
    cost.add('unproved', !call.impl && progress.stuck.some(({ args }) => args[1].head === trait));
    if (!missing) cost.add(hasWildcards ? 'further bounds' : 'unproved');
  }
  cost.add('undetermined', call.isUndetermined && !missing);

  const receiver = call.arguments.at(0);
  if (receiver?.adjustment.place.isOverloaded) {
    const passed = receiver.value.places.filter(({ derefs }) => derefs < receiver.adjustment.place.derefs);
    // `Ref::clone` takes no `self`, so that it does not hide the content's.
    const hides = (type: Term): boolean =>
      !!types
        .inherentMembers(innerHead(type))
        .get(name)
        ?.some((member) => index.takesSelf(member));
    cost.add(
      'shadowed',
      passed.some(({ type }) => hides(type)),
    );
  }
  if (!missing) return;
  const result = innerHead(delivery & Delivery.Wrapped ? call.output.args[0] : call.output);
  const isWanted = (input: Term, at: number): boolean =>
    !call.arguments[at] && innerHead(substitute(input, call.typeArguments)) === result;
  cost.add('takes what it returns', result >= Head.FirstDefinition && callable.inputs.some(isWanted));
}

export interface WrittenShape {
  missing: number;
  /** The query names something inside the result or an argument, and not the thing itself. */
  isWrapped: boolean;
}

export function addWrittenFeatures(cost: Cost, match: WrittenMatch, query: QueryPattern): WrittenShape {
  const { form, matched, opened } = match;
  for (let at = 0; at < matched.length; at++) {
    const { node, pattern } = matched[at];
    cost.add('meaning', pattern.heads?.get(node.head) ?? 0);
  }
  let isWrapped = false;
  for (let at = 0; at < opened.length; at++) {
    const { head, variable, slot } = opened[at];
    if (variable >= 0 || head === Head.Opaque) {
      cost.add('bound opened');
    } else if (head === Head.Reference) {
      cost.add(slot === Slot.Output ? 'result reference left off' : 'reference left off');
    } else {
      cost.add(
        slot === Slot.Output ? (query.inputs.length ? 'wrapped result' : 'wrapped product') : 'wrapped argument',
      );
      isWrapped = true;
    }
  }
  addForm(cost, form.signature.form);
  let missing = 0;
  for (let slot = 0; slot < form.signature.inputs.length; slot++) if (!usesSlot(match, slot)) missing++;
  addMissing(cost, missing, !query.inputs.length || !query.outputs.length);
  return { missing, isWrapped };
}

/** Matches as written come in rustdoc's order, the smallest signatures first. */
export function addSignatureSize(cost: Cost, { form, matched }: WrittenMatch): void {
  const size = (nodes: readonly Written[]): number => nodes.reduce((sum, { contents }) => sum + 1 + size(contents), 0);
  cost.add('signature size', Math.max(0, size(form.inputs) + size(form.outputs) - matched.length));
}

function addForm(cost: Cost, form: Form): void {
  cost.add('constant', form === Form.Value).add('field', form === Form.Field);
}
