// A function argument: `.map(String::from)`, `.position(|x| x == a1)`.
// Where the types cannot say what it should do, its body is a gap.
import { WEIGHTS } from '../../../ranking/cost';
import { hasLifetime } from '../../../types/builtin-impls';
import { Head } from '../../../types/heads';
import { findBinding, hasVariableFrom, mapVariables, mayUnify } from '../../../types/inference';
import { boundsOfParam } from '../../../types/records';
import {
  ClosureKind,
  equal,
  Holds,
  innerHead,
  isUnit,
  reference,
  Tag,
  Term,
  UNIT,
  withoutReferences,
} from '../../../types/term';
import { type CallMatch, isWrapper } from '../../calls/call-match';
import { paramsIn } from '../../calls/callable';
import { Restriction } from '../../calls/value';
import { WORD_IN_PATH } from '../../words/words';
import { payloadOf } from '../content';
import type { Context } from '../context';
import { type ClosureExpression, GAP } from '../expression';
import { fieldsOf } from '../fields';
import type { Frontier } from '../frontier';
import { USUAL_STEP } from '../goal';
import { Idea } from '../ideas';
import { combine, Content, FIRST_VARIABLE, Loan, type Node, withStep } from '../node';
import type { Attempt } from './call';
import { type BodyRequest, bodiesFor, INPUT_BITS } from './closure-bodies';

export interface ClosureSignature {
  parameters: readonly Term[];
  /** It may hold variables, as the `Option<U>` of `and_then` does. */
  result: Term;
  /** By parameter, whether it is declared as a reference, which the result then must not borrow from. */
  isShortLived: readonly boolean[];
  /** What it returns ends up in the call's result, as with `map`. The key of `max_by_key` does not. */
  givesResult: boolean;
}

export function closureSignature({ reading }: Context, call: CallMatch, slot: number): ClosureSignature | undefined {
  const declared = call.callable.inputs[slot];
  const isCall = ({ tag, args }: Term): boolean => tag === Tag.Trait && args[0]?.tag === Tag.Tuple;
  const required = call.progress.stuck.find(({ args }) => args[0] === call.parameters[slot] && isCall(args[1]))
    ?.args[1];
  const result = required && findBinding(required, 'Output');
  if (declared.tag !== Tag.Param || !required || !result) return undefined;
  const parameters = required.args[0].args;
  if (!parameters.length || parameters.some((type) => hasVariableFrom(type, reading.variableCount))) return undefined;
  const written = boundsOfParam(call.callable.signature, declared.head).find(isCall);
  const isShortLived = written?.args[0].args.map(({ tag }) => tag === Tag.Reference) ?? [];
  const carriers = [declared.head, ...paramsIn((written && findBinding(written, 'Output')) ?? declared)];
  const givesResult = paramsIn(call.callable.output).some((param) => carriers.includes(param));
  return { parameters, result, isShortLived, givesResult };
}

export function fillClosure(attempt: Attempt, signature: ClosureSignature, use: (closure: Node) => void): void {
  const { frontier, node, values, estimate } = attempt;
  const { context } = frontier;
  const wanted = frontier.goal.wanted.type;
  const isOnWrapper = isWrapper(context.knowledge.types, node.type);
  const isAskedFor = context.hasWord(attempt.entry.item);
  const used = values.reduce((all, each) => all | each.used, 0);
  const captured = frontier.unused({ used }).filter(({ type }) => type.tag !== Tag.Closure);
  const isKnown = !hasVariableFrom(signature.result, context.reading.variableCount);
  const lacksInputs = (frontier.task.required & ~used) !== 0;
  const isTest = isKnown && (innerHead(signature.result) === Head.Bool || isUnit(signature.result));

  // A key, a comparison or a way to combine two elements could be anything, unless a word asks for the function.
  const isMapping = signature.givesResult && signature.parameters.length === 1;
  if (!isTest && !isMapping && !isAskedFor) return;
  // Mapping what is inside and then taking it out is the long way to take it out first.
  const keepsWrapper = isWrapper(context.knowledge.types, wanted);
  if (isOnWrapper && !keepsWrapper && !lacksInputs && used === node.used) return;
  // A closure on the error is for converting it to the error that is wanted, and not for making a value out of it.
  const error = isOnWrapper ? node.type.args.at(1) : undefined;
  const wantedError = keepsWrapper ? wanted.args.at(1) : undefined;
  const isOnError = error !== undefined && equal(signature.parameters[0], error);
  if (isOnError && isMapping && !isKnown && wantedError && isUnit(wantedError) && !isUnit(error))
    return use(unitFor(context, signature));
  const results = isKnown
    ? [signature.result]
    : isMapping
      ? resultsFor(attempt, signature)
      : keyTypes(context, signature);
  const role = isTest ? 'test' : isKnown || isMapping ? 'mapping' : 'key';
  // `map` comes before `filter_map`, and the outermost part of the wanted type before those inside it.
  const isRoundabout = !isKnown && signature.result.tag !== Tag.Variable && !isOnWrapper;
  for (const [at, result] of results.entries()) {
    const caution = attempt.caution + USUAL_STEP * (at + (isRoundabout || isTest ? 2.5 : 0));
    if (isUnit(result) || (isOnError && !(wantedError && equal(result, wantedError) && !equal(error, wantedError))))
      continue;
    if (isOnWrapper && isMapping && isCopyOf(signature.parameters[0], result) && !context.search.words.list.length)
      continue;
    // The inputs that are left belong in a test, or in the last closure that could take them.
    const visible = isTest || attempt.isLast || !lacksInputs ? captured : [];
    frontier.later(
      node,
      estimate,
      () => {
        for (const closure of closuresFor(frontier, signature, { result, captured: visible, role })) {
          if (!isKnown) closure.cost.add('unknown element type');
          use(closure);
        }
      },
      isTest && (lacksInputs || isAskedFor) ? attempt.caution : caution,
    );
  }
  if (
    isKnown &&
    !node.hasGap &&
    estimate + WEIGHTS.gap <= frontier.room(node) &&
    (isTest || isAskedFor) &&
    (attempt.isLast || isAskedFor || context.search.words.list.length > 0)
  )
    use(gapFor(context, signature));
}

/** The types that a closure might usefully return: the parts of the wanted type, in the shape that the function asks for. */
function resultsFor({ frontier, node }: Attempt, { result, parameters }: ClosureSignature): Term[] {
  const { context, goal } = frontier;
  const { types } = context.knowledge;
  const isIterator = context.memory.adapters.itemOf(node.type) !== undefined;
  const results: Term[] = [];
  for (const part of goal.parts) {
    // Elements are mapped to the collection's elements, and not to whole collections.
    const isWhole = part === goal.wanted.type && goal.parts.length > 1 && part.tag === Tag.Named;
    if (isWhole && (isIterator ? !isWrapper(types, part) || goal.parts.length > 2 : result.tag === Tag.Variable))
      continue;
    // Nor to the collection inside a wanted `Result`, or to its error.
    if (
      isIterator &&
      isWrapper(types, goal.wanted.type) &&
      goal.wanted.type.args.some((arg, at) => equal(arg, part) && (at > 0 || goal.parts.length > 3))
    )
      continue;
    const fitsAsItIs = result.tag !== Tag.Variable && mayUnify(result, part);
    const type = fitsAsItIs
      ? part
      : mapVariables(result, (each) => (each.head < context.reading.variableCount ? each : part));
    if (isCopyOf(parameters[0], type) || isCopyOf(parameters[0], payloadOf(types, type))) continue;
    if (!equal(type, parameters[0]) && !results.some((each) => equal(each, type))) results.push(type);
  }
  return results;
}

/** From `&T` to `T` is what `cloned` and `copied` do. */
const isCopyOf = (parameter: Term, result: Term): boolean =>
  parameter.tag === Tag.Reference && (equal(result, parameter.args[0]) || equal(result, withoutReferences(parameter)));

function closuresFor(
  frontier: Frontier,
  signature: ClosureSignature,
  request: Pick<BodyRequest, 'result' | 'captured' | 'role'>,
): Node[] {
  const { patterns, variables, required } = bind(frontier.context, signature);
  return bodiesFor(frontier, { ...request, variables, required }).map((body) => closureNode(signature, patterns, body));
}

/** The types of the element's fields that the words name, for `sort_by_key(|x| x.id)`. */
function keyTypes(context: Context, { parameters }: ClosureSignature): Term[] {
  const { index, types } = context.knowledge;
  return fieldsOf(context, parameters[0])
    .filter((field) => context.isNamedByWords(field))
    .flatMap((field) => index.signature(field)?.output ?? [])
    .filter(({ holds }) => !(holds & Holds.Param))
    .map((type) => types.expander.expand(type));
}

function closureNode(
  { parameters, isShortLived }: ClosureSignature,
  patterns: ClosureExpression['patterns'],
  body: Node,
): Node {
  const expression: ClosureExpression = {
    kind: 'closure',
    patterns,
    body: body.expression,
    isHigherRanked: isShortLived.some(Boolean),
  };
  const node = combine(expression, new Term(Tag.Closure, ClosureKind.Fn, '', [...parameters, body.type]), [body]);
  node.used &= INPUT_BITS;
  node.loans = (body.loans & Loan.Outside) | (node.used ? Loan.Input : 0);
  node.parent = undefined;
  node.content = Content.Whole;
  node.calls = 0;
  node.delay = 0;
  const isUnused = (variable: number): boolean => !(body.used & (1 << (FIRST_VARIABLE + variable)));
  node.cost.add('closure').add('half of a pair', !body.hasGap && patterns.flat().some(isUnused));
  return node;
}

/** `|_| ()`, for a wanted error that says nothing. */
function unitFor(context: Context, signature: ClosureSignature): Node {
  const body = withStep(context.leaf({ kind: 'constant', text: '()' }, UNIT), Idea.Constant);
  // Dropping the error is the point, so it does not count as an ignored variable.
  body.used = 1 << FIRST_VARIABLE;
  return closureNode(signature, bind(context, signature).patterns, body);
}

function gapFor(context: Context, signature: ClosureSignature): Node {
  const body = withStep(context.leaf(GAP, signature.result), Idea.Gap);
  body.hasGap = true;
  body.cost.add('gap');
  const { list, ofClosure } = context.search.words;
  if (ofClosure.length) body.words = list.map((_, at) => (ofClosure.includes(at) ? WORD_IN_PATH : 0));
  return closureNode(signature, bind(context, signature).patterns, body);
}

/** A variable for each parameter. A tuple is taken apart, and its elements need not all be used. */
function bind(
  context: Context,
  { parameters, isShortLived }: ClosureSignature,
): { patterns: ClosureExpression['patterns']; variables: Node[]; required: number } {
  const variables: Node[] = [];
  let required = 0;
  const declare = (type: Term, at: number): number => {
    const index = variables.length;
    const node = context.leaf({ kind: 'variable', index }, type);
    node.used = 1 << (FIRST_VARIABLE + index);
    node.loans = isShortLived[at] ? Loan.Temporary : hasLifetime(context.knowledge.types, type) ? Loan.Outside : 0;
    node.restrictions = Restriction.NoMutation;
    variables.push(node);
    return index;
  };
  const patterns = parameters.map((type, at) => {
    const inner = withoutReferences(type);
    if (inner.tag === Tag.Tuple && inner.args.length === 2 && parameters.length === 1)
      return inner.args.map((element) => declare(inner === type ? element : reference(element, false), at));
    required |= 1 << (FIRST_VARIABLE + variables.length);
    return declare(type, at);
  });
  return { patterns, variables, required };
}
