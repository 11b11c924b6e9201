// `collect`, `parse` and `from` return what their caller asks for. Mid-way nobody asks, so the search tries the types that
// lead to the wanted one.
import { Head, isNumeric } from '../../../types/heads';
import { variable } from '../../../types/inference';
import { boundsOfParam } from '../../../types/records';
import { equal, innerHead, named, Tag, type Term } from '../../../types/term';
import { type CallMatch, isWhole, isWrapper } from '../../calls/call-match';
import { paramsIn, unseenParams } from '../../calls/callable';
import { payloadOf } from '../content';
import { isKey } from '../fields';
import { type Frontier, WORDS_STILL_MISSING } from '../frontier';
import { type Target, USUAL_STEP } from '../goal';
import type { Node } from '../node';
import { type Attempt, finish } from './call';
import { isDowncast } from './worth';

const MAX_NAMED_TYPES = 4;

export function chooseResult(attempt: Attempt, { callable, typeArguments }: CallMatch): void {
  const { frontier, node, entry, values, slots, isLast } = attempt;
  const { context } = frontier;
  const open = unseenParams(callable).filter((param) => typeArguments[param].tag === Tag.Variable);
  if (isLast || open.length !== 1) return;
  const [param] = open;
  // Without a bound the type would come from nowhere, as the elements of `Vec::with_capacity` do.
  const trait = boundsOfParam(callable.signature, param).find(({ tag }) => tag === Tag.Trait)?.head;
  if (trait === undefined) return;
  // What is inside a `dyn Any` is a guess unless the query names it.
  const mustBeNamed = isDowncast(context, callable);

  const inResult = paramsIn(callable.output).includes(param);
  const targets = [...(inResult ? targetsOf(frontier) : []), ...typesNamedByWords(frontier)];
  const { lang } = context.knowledge.types;
  const isConverter = trait === lang.from || trait === lang.tryFrom;
  const hasMoreToDo = frontier.unused(node).length > 0 || context.search.words.list.length > 0;
  if (trait === lang.fromIterator && hasMoreToDo) targets.push(anyVec(frontier));
  for (const { type, cost } of targets) {
    if (mustBeNamed && !frontier.goal.parts.includes(type)) continue;
    if (!context.mayImplement(type, trait) || equal(type, node.type)) continue;
    if (isConverter && !mayConvert(frontier, trait, node, type)) continue;
    const isWorded = context.wordedType(type) !== undefined;
    // A call that can fail is asked for what is inside a wanted `Option` as soon as for the `Option` itself.
    const { types } = context.knowledge;
    const isPayload = isWrapper(types, callable.output) && equal(type, payloadOf(types, frontier.goal.wanted.type));
    frontier.later(
      node,
      attempt.estimate +
        (isPayload ? 0 : cost) -
        USUAL_STEP -
        context.wordsCost([]) * (isWorded ? WORDS_STILL_MISSING : 0),
      () => {
        const call = context.match(entry, values, undefined, { slots, preset: { param, type } });
        if (call && isWhole(call)) finish(attempt, call);
      },
    );
  }
}

/** Whether the type has an impl of its own that may take the node. The blanket ones change nothing or cannot fail. */
function mayConvert({ context }: Frontier, trait: number, node: Node, type: Term): boolean {
  const heads = context.valueOf(node).heads ?? [];
  const impls = context.knowledge.types.impls(trait, innerHead(type));
  return impls.some(({ argumentHead }) => argumentHead === Head.Any || heads.includes(argumentHead));
}

/** The goal's targets. With several inputs, a number may also have to become an index, or match another number. */
export function targetsOf({ goal, task, context }: Frontier): Target[] {
  const targets = [...goal.targets];
  if (task.inputs.length < 2 || task.isInClosure) return targets;
  const numbers = task.inputs
    .filter(({ type }) => isNumeric(innerHead(type)) && !isKey(context, type))
    .map(({ type }) => innerHead(type));
  for (const head of new Set(numbers.length ? [context.usize.head, ...numbers] : []))
    if (!targets.some(({ type }) => equal(type, named(head))))
      targets.push({ type: named(head), cost: 1.5 * USUAL_STEP });
  return targets;
}

/** A slice's methods, such as `join` and `sort`, are out of an iterator's reach until it is collected. */
function anyVec({ context }: Frontier): Target {
  const { lang, expander } = context.knowledge.types;
  return { type: expander.expand(named(lang.vec, [variable(0)])), cost: USUAL_STEP };
}

/** `// sha256` names the type whose `digest` is meant. */
function typesNamedByWords({ context }: Frontier): Target[] {
  return context.wordedTypes.slice(0, MAX_NAMED_TYPES).map(({ type }) => ({ type, cost: USUAL_STEP }));
}
