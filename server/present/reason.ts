// Why a result fits, or what it lacks, in a few words.
import type { Knowledge } from '../index/knowledge';
import type { SearchResult } from '../protocol';
import { Flag } from '../rustdoc/model';
import { Delivery, type Fit } from '../search/calls/call-match';
import type { Hit } from '../search/hit';
import { Head } from '../types/heads';
import { equal, Holds, ParamFlag, Tag, type Term, withoutReferences } from '../types/term';
import { Slot } from '../types/written';
import { typeText } from './type-text';

type Bindings = SearchResult['bindings'];

export function bindingsOf(
  { index, types }: Knowledge,
  { item, steps, written, match }: Hit,
  variables: readonly string[],
): Bindings {
  const fit = steps?.at(-1)?.fit;
  if (written && (match === 'exact' || !fit)) {
    const paired = written.matched.filter(({ pattern }) => pattern.variable >= 0);
    const byName = new Map(
      paired.map(({ pattern, node }) => [variables[pattern.variable], typeText(types, node.term)]),
    );
    if (byName.size || !fit) return Array.from(byName, ([name, type]) => ({ name, type }));
  }
  if (!fit) return [];
  const { outer, own } = fit.callable.signature;
  const bindings: Bindings = [];
  const self = fit.callable.signature.self;
  [...outer.params, ...own.params].forEach(({ name, head }, at) => {
    const value = fit.values[at];
    const isTold =
      head & ParamFlag.Synthetic || value.tag === Tag.Variable || value.tag === Tag.Closure || value.name === name;
    // An impl's member is shown with its trait's parameters filled in.
    const isFilledIn = at < outer.params.length && index.flags(item) & Flag.InTraitImpl;
    if (!isTold && !isFilledIn && !isDefault(self, at, value)) bindings.push({ name, type: typeText(types, value) });
  });
  return bindings;

  /** `A = Global` says nothing. */
  function isDefault({ tag, head, args }: Term, param: number, value: Term): boolean {
    const place = tag === Tag.Named ? args.findIndex((arg) => arg.tag === Tag.Param && arg.head === param) : -1;
    const fallback = place < 0 ? undefined : types.expander.withDefaults(head, args.slice(0, place))[place];
    return fallback !== undefined && equal(fallback, value);
  }
}

export function reasonOf(knowledge: Knowledge, hit: Hit, bindings: Bindings): string {
  const { index, types } = knowledge;
  const { steps, written, item } = hit;
  const parts = hit.note ? [hit.note] : [];
  const text = (type: Term): string => typeText(types, type);
  if (steps && steps.length > 1) parts.push(`by way of ${text(steps[0].fit.output)}`);
  else
    parts.push(
      ...traitReason(knowledge, hit),
      ...bindings
        .filter(({ name, type }) => name !== type && name !== 'Self')
        .map(({ name, type }) => `${name} = ${type}`),
    );
  for (const { fit } of steps ?? []) parts.push(...fitReasons(fit, text));

  const signature = steps?.at(-1)?.fit.callable.signature ?? written?.form.signature;
  const given = steps?.at(-1)?.fit.arguments;
  const used = (at: number): boolean =>
    given
      ? given[at] !== undefined
      : [...(written?.opened ?? []), ...(written?.matched ?? []).map(({ node }) => node)].some(
          ({ slot }) => slot === at,
        );
  if (signature && hit.match === 'partial' && !hit.note) {
    const names = index.parameterNames(item);
    const lacking = signature.inputs.flatMap((type, at) =>
      used(at) ? [] : names[at] && names[at] !== 'self' ? `${names[at]}: ${text(type)}` : text(type),
    );
    if (lacking.length) parts.push(`also takes ${lacking.join(', ')}`);
    const isWrapped =
      !steps &&
      written?.opened.some(({ slot, head, variable }) => slot === Slot.Output && variable < 0 && head !== Head.Opaque);
    if (isWrapped) parts.push(`returns ${text(signature.output)}`);
  }
  return [...new Set(parts)].join(', ');
}

/** How a type comes to have a trait's method, where no impl writes it for that type by name. */
function traitReason({ index, types }: Knowledge, { steps, item }: Hit): string[] {
  const fit = steps?.[0].fit;
  const scheme = fit?.impl?.scheme();
  if (!fit || !scheme || index.flags(item) & Flag.InImpl) return [];
  const [self, trait] = [typeText(types, fit.values[0]), index.name(index.owner(item))];
  if (withoutReferences(scheme.self).tag !== Tag.Param) return [`${self}: ${trait}`];
  const conditions = scheme.predicates.filter(({ args }) => equal(args[0], scheme.self) && !args[1].args.length);
  return [`by the blanket impl of ${trait}`, ...conditions.map(({ args }) => `${self}: ${typeText(types, args[1])}`)];
}

function fitReasons(
  { arguments: given, delivery, output, progress, missing, isUndetermined }: Fit,
  text: (type: Term) => string,
): string[] {
  const reasons: string[] = [];
  for (const argument of given) {
    const place = argument?.view.place;
    if (place?.isOverloaded) reasons.push(`through Deref to ${text(withoutReferences(place.type))}`);
    else if (place?.isUnsized) reasons.push(`as the slice ${text(place.type)}`);
  }
  if (delivery & Delivery.Awaited) reasons.push('once awaited');
  if (delivery & (Delivery.Wrapped | Delivery.Discarded)) reasons.push(`returns ${text(output)}`);
  const needs = [...new Set(progress.needs.map(text))];
  if (needs.length) reasons.push(`needs ${needs.join(', ')}`);
  else if (!missing && (isUndetermined || progress.stuck.some(({ holds }) => !(holds & Holds.Variable))))
    reasons.push('not proved to fit');
  return reasons;
}
