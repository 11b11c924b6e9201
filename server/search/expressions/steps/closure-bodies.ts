// What a closure may say: a smaller search from its variables, and the inputs that it captures, to its result.
import { Kind } from '../../../model/crate';
import { equal, Tag, type Term } from '../../../types/term';
import { isWrapper } from '../../calls/call-match';
import { Restriction } from '../../calls/value';
import { fieldsOf } from '../fields';
import { Frontier } from '../frontier';
import { Idea, isConversion } from '../ideas';
import { FIRST_VARIABLE, type Node } from '../node';
import { literalNode } from './literal';

export interface BodyRequest {
  variables: readonly Node[];
  /** The bits of the variables that a body must use. */
  required: number;
  captured: readonly Node[];
  result: Term;
  role: 'test' | 'key' | 'mapping';
}

const EFFORT = 60;
const MOST_CALLS = 2;
const MOST_BODIES = { test: 2, key: 2, mapping: 3 };
export const INPUT_BITS = (1 << FIRST_VARIABLE) - 1;

export function bodiesFor(frontier: Frontier, request: BodyRequest): readonly Node[] {
  const { context } = frontier;
  const { variables, captured, result, role } = request;
  const key = [
    ...variables.map((each) => `${context.valueOf(each).id}:${each.loans}`),
    context.goal(result).id,
    ...captured.map(({ used }) => used),
  ].join();
  let bodies = context.closureBodies.get(key);
  if (!bodies) {
    const isPair = result.tag === Tag.Tuple && result.args.length === 2 && variables.length === 1 && !captured.length;
    const isRecord = isPair && fieldsOf(context, variables[0].type).length > 0;
    const found = isRecord ? keyedPairs(frontier, request) : search(frontier, request);
    context.closureBodies.set(key, (bodies = found.slice(0, MOST_BODIES[role])));
  }
  return bodies;
}

/** The best first, and one spelling of each idea. */
function search(frontier: Frontier, { variables, required, captured, result, role }: BodyRequest): Node[] {
  const { context, task } = frontier;
  // A test that uses no input could be any test, and a key any key, unless the words say which.
  const isGuess = (body: Node): boolean => role !== 'mapping' && !(body.used & INPUT_BITS) && !context.foundWords(body);
  if (role !== 'mapping' && !captured.length && !context.search.words.list.length) return [];
  // The closure may run many times, so it can neither move nor change what it captures.
  const inputs = [...variables, ...captured.map(borrowedOnly)].map((input) => ({
    ...input,
    end: context.endOf(result),
  }));
  const inner = new Frontier({
    ...task,
    goal: context.goal(result),
    inputs,
    required,
    effort: EFFORT * (variables.length > 1 ? 1.5 : 1),
    mostCalls: MOST_CALLS,
    bestCost: Infinity,
    isInClosure: true,
  });
  const isOnlyWrapped = (body: Node): boolean => body.isWrapped && isWrapper(context.knowledge.types, body.type);
  const found = inner.run().filter((body) => body.used > INPUT_BITS && !isOnlyWrapped(body) && !isGuess(body));
  const rank = (body: Node): number => body.cost.total + frontier.lacking(body.used, body.words);
  found.sort((a, b) => rank(a) - rank(b));
  // Beside a plain conversion, or a body that needs no further bounds, the others are only guesses.
  const [best] = found;
  const isRival = (body: Node): boolean =>
    body.needs.length <= best.needs.length &&
    (!best.idea.every(isPlain) ||
      body.idea.every(isConversion) ||
      body === best ||
      body.used !== best.used ||
      context.foundWords(body) !== 0);
  const rivals = found.filter(isRival);
  const ideas = rivals.map(({ idea }) => idea.join());
  return rivals.filter((_, at) => ideas.indexOf(ideas[at]) === at);
}

/** A map's entries, made of a struct: one of its fields, with the struct itself or another field. `|x| (x.id, x)`. */
function keyedPairs(frontier: Frontier, request: BodyRequest): Node[] {
  const { index } = frontier.context.knowledge;
  const [variable] = request.variables;
  const isField = (step: number): boolean => step > 0 && index.kind(step) === Kind.Field;
  const partsOf = (result: Term): Node[] =>
    search(frontier, { ...request, variables: [borrowedOnly(variable)], result }).filter(
      ({ idea, trail }) =>
        idea.every((step, at) => isPlain(step) || (at === 0 && isField(trail[0]))) && idea.length <= 2,
    );
  const [keyType, valueType] = request.result.args;
  const keys = partsOf(keyType).filter(({ trail }) => isField(trail[0]));
  const values = equal(valueType, variable.type) ? [variable] : keys.length ? partsOf(valueType) : [];
  return keys.flatMap((key) =>
    values
      .filter(({ trail }) => trail[0] !== key.trail[0])
      .map((value) => literalNode('tuple', [key, value], request.result)),
  );
}

const borrowedOnly = (node: Node): Node => ({ ...node, restrictions: Restriction.NoMove | Restriction.NoMutation });

const isPlain = (idea: number): boolean => isConversion(idea) || idea === Idea.Borrow;
