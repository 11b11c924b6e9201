// Why a result fits, or what it lacks, in a few words.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import type { TypeTable } from '../index/type-table';
import type { SearchResult } from '../protocol';
import { Flag } from '../model/crate';
import { Delivery, type CallMatch } from '../search/calls/call-match';
import type { Node } from '../search/expressions/node';
import type { Hit } from '../search/hit';
import { usesSlot } from '../search/written/written-match';
import { Head } from '../types/heads';
import { equal, Holds, isUnit, ParamFlag, Tag, type Term, withoutReferences } from '../types/term';
import { Slot } from '../types/written';
import { typeText } from './type-text';

type Bindings = SearchResult['bindings'];

export function bindingsOf(
  { index, types }: Knowledge,
  { item, call, written, match }: Hit,
  variables: readonly string[],
): Bindings {
  const bindings: Bindings = [];
  if (written && variables.length && (match === 'exact' || !call)) {
    for (const { pattern, node } of written.matched) {
      const name = pattern.variable >= 0 ? variables[pattern.variable] : undefined;
      if (name !== undefined && !bindings.some((each) => each.name === name))
        bindings.push({ name, type: typeText(types, node.term) });
    }
  }
  if (!call || bindings.length) return bindings;
  const { outer, own, self } = call.callable.signature;
  // An impl's member is shown with its trait's parameters filled in.
  const outerCount = outer.params.length;
  for (let at = index.flags(item) & Flag.InTraitImpl ? outerCount : 0; at < call.typeArguments.length; at++) {
    const { name, head } = at < outerCount ? outer.params[at] : own.params[at - outerCount];
    const value = call.typeArguments[at];
    const isTold =
      head & ParamFlag.Synthetic || value.tag === Tag.Variable || value.tag === Tag.Closure || value.name === name;
    if (!isTold && !isDefault(types, self, at, value)) bindings.push({ name, type: typeText(types, value) });
  }
  return bindings;
}

/** `A = Global` says nothing. */
function isDefault(types: TypeTable, { tag, head, args }: Term, param: number, value: Term): boolean {
  const place = tag === Tag.Named ? args.findIndex((arg) => arg.tag === Tag.Param && arg.head === param) : -1;
  const fallback = place < 0 ? undefined : types.expander.withDefaults(head, args.slice(0, place)).at(place);
  return fallback !== undefined && equal(fallback, value);
}

export function reasonOf(knowledge: Knowledge, hit: Hit, bindings: Bindings): string {
  const { types } = knowledge;
  const { call, node, note } = hit;
  const parts = note ? [note] : [];
  if (node && !call) {
    const way = typesOnTheWay(types, node);
    if (way.length) parts.push(`by way of ${way.join(', ')}`);
    if (node.needs.length) parts.push(`needs ${needsOf(types, node).join(', ')}`);
    if (node.hasGap) parts.push('with a closure for you to write');
    return parts.join(', ');
  }
  if (call) addTraitReason(parts, knowledge, hit.item, call);
  bindings.forEach(({ name, type }) => name !== type && name !== 'Self' && parts.push(`${name} = ${type}`));
  if (call) addCallReasons(parts, types, call);
  if (hit.match === 'partial' && !note) addShortfalls(parts, knowledge, hit);
  return parts.filter((part, at) => parts.indexOf(part) === at).join(', ');
}

export function needsOf(types: TypeTable, { needs }: Node): string[] {
  return [...new Set(needs.map((need) => typeText(types, need)))];
}

/** The types between the input and the result. Iterators are left out, since their names say little. */
function typesOnTheWay(types: TypeTable, { parent }: Node): string[] {
  if (!parent?.parent) return [];
  const isPlain = parent.type.tag !== Tag.Opaque && !isUnit(parent.type);
  return [...typesOnTheWay(types, parent), ...(isPlain ? [typeText(types, parent.type)] : [])];
}

function addShortfalls(parts: string[], { index, types }: Knowledge, { item, call, written }: Hit): void {
  const signature = call?.callable.signature ?? written?.form.signature;
  if (!signature) return;
  const lacking: string[] = [];
  signature.inputs.forEach((type, at) => {
    if (call ? call.arguments[at] : written && usesSlot(written, at)) return;
    const name = index.parameterNames(item).at(at);
    lacking.push(name && name !== 'self' ? `${name}: ${typeText(types, type)}` : typeText(types, type));
  });
  if (lacking.length) parts.push(`also takes ${lacking.join(', ')}`);
  const isWrapped =
    !call &&
    written?.opened.some(({ slot, head, variable }) => slot === Slot.Output && variable < 0 && head !== Head.Opaque);
  if (isWrapped) parts.push(`returns ${typeText(types, signature.output)}`);
}

/** How a type comes to have a trait's method, where no impl writes it for that type by name. */
function addTraitReason(parts: string[], { index, types }: Knowledge, item: ItemId, call: CallMatch): void {
  const scheme = call.impl?.scheme();
  if (!scheme || index.flags(item) & Flag.InImpl) return;
  const self = typeText(types, call.typeArguments[0]);
  const trait = index.name(index.owner(item));
  if (withoutReferences(scheme.self).tag !== Tag.Param) return void parts.push(`${self}: ${trait}`);
  parts.push(`by the blanket impl of ${trait}`);
  for (const { args } of scheme.predicates)
    if (equal(args[0], scheme.self) && !args[1].args.length) parts.push(`${self}: ${typeText(types, args[1])}`);
}

function addCallReasons(parts: string[], types: TypeTable, call: CallMatch): void {
  const { arguments: given, delivery, output, progress, missing, isUndetermined } = call;
  for (let at = 0; at < given.length; at++) {
    const place = given[at]?.adjustment.place;
    if (place?.isOverloaded) parts.push(`through Deref to ${typeText(types, withoutReferences(place.type))}`);
    else if (place?.isUnsized) parts.push(`as the slice ${typeText(types, place.type)}`);
  }
  if (delivery & Delivery.Awaited) parts.push('once awaited');
  if (delivery & (Delivery.Wrapped | Delivery.Discarded)) parts.push(`returns ${typeText(types, output)}`);
  if (progress.needs.length)
    parts.push(`needs ${[...new Set(progress.needs.map((need) => typeText(types, need)))].join(', ')}`);
  else if (!missing && (isUndetermined || progress.stuck.some(({ holds }) => !(holds & Holds.Variable))))
    parts.push('not proved to fit');
}
