// What tells nonsense from sense in a finished row, beyond the features of its steps: its shape, its rivals and its words.
import type { Reading } from '../query/resolve-reading';
import { isOpenType } from '../search/calls/callable';
import { isGuard, isHandle } from '../search/expressions/content';
import { type CallExpression, callsOf } from '../search/expressions/expression';
import { Content, type Node } from '../search/expressions/node';
import type { Hit } from '../search/hit';
import { WORD_IN_PATH } from '../search/words/words';
import { Head } from '../types/heads';
import { Form } from '../types/records';
import { equal, innerHead, Tag } from '../types/term';
import type { TypeWorld } from '../types/world';
import { isPlainConversion } from './always-listed';
import { confidences } from './confidence';
import { byTypes, isInOwnName } from './hints';

/** Beyond these costs a row is surely usual, or surely strained. */
const COSTS = { low: 4.5, high: 8, highest: 14 };
/** Rivals whose costs differ by less than these are level with a row, or close to it. */
export const MARGINS = { level: 0.5, close: 1.5 };
const IN_DOCS = 0.4;

export type Signs = Record<string, number | boolean>;

/** `rows` are all the rows, the best first. */
export function signsOf(hit: Hit, rows: readonly Hit[], reading: Reading, types: TypeWorld): Signs {
  return {
    ...shapeOf(hit, reading, types),
    ...besideRivals(hit, rows),
    ...wordsOf(hit),
  };
}

function shapeOf(hit: Hit, { inputs, output }: Reading, types: TypeWorld): Signs {
  const calls = hit.node ? callsOf(hit.node.expression) : [];
  const { node, isWhole } = hit;
  const cost = isWhole ? Math.min(byTypes(hit), COSTS.highest) : 0;
  return {
    'cost by types': cost,
    'below a low cost': isWhole && Math.max(0, COSTS.low - cost),
    'above a high cost': Math.max(0, cost - COSTS.high),
    'exact signature': hit.match === 'exact',
    'seldom called so': hit.isObscure,
    'several steps': hit.isCompound,
    calls: node?.calls ?? 0,
    operations: node?.operations ?? 0,
    'calls never seen together': node?.weakestLink === 0,
    'own method takes the inputs': (node?.ownMethodInputs ?? 0) > 1,
    'through a lock or an entry': !!node && goesInside(types, node),
    'reads a field': calls.some(({ call }) => call.callable.signature.form === Form.Field),
    'inputs passed as they are': inputs.length > 1 && calls.some((call) => takesInputs(call, inputs.length - 1)),
    'gives a size': !!node?.counts,
    'gives one element': node?.content === Content.Element,
    'a flag is wanted': innerHead(output) === Head.Bool,
    "an input's type is wanted": inputs.some((input) => equal(input, output)),
  };
}

function besideRivals(hit: Hit, rows: readonly Hit[]): Signs {
  const [best] = rows;
  const isLater = hit !== best;
  const within = (margin: number): number =>
    rows.filter((rival) => rival !== hit && Math.abs(rival.cost.total - hit.cost.total) < margin).length;
  return {
    'first row': !isLater,
    confidence: hit.confidence ?? 0,
    'confidence by types': hit.isWhole ? confidences([byTypes(hit)])[0] : 0,
    'share among the rows': 1 / rows.reduce((sum, rival) => sum + Math.exp(hit.cost.total - rival.cost.total), 0),
    'level rivals': Math.log1p(within(MARGINS.level)),
    'close rivals': Math.log1p(within(MARGINS.close)),
    'ends as the best does': isLater && hit.isCompound && hit.node?.idea.at(-1) === best.node?.idea.at(-1),
    'computes where the best converts': isPlainConversion(best.node) && !isPlainConversion(hit.node),
    'generic where the best is not': isGeneric(hit.node) && !isGeneric(best.node),
  };
}

function wordsOf({ words, node, isCompound }: Hit): Signs {
  const share = (test: (match: number) => boolean): number => words.filter(test).length / (words.length || 1);
  return {
    'the query has words': words.length > 0,
    'lacks a word': words.includes(0),
    'words in its docs': share((match) => match >= IN_DOCS && match < WORD_IN_PATH),
    'words in its names': share(isInOwnName),
    'calls named by words': node?.wordedCalls ?? 0,
    'a word joins the inputs': !!node?.joinsByWord,
    'one own method with a word': !isCompound && !!node?.ownMethodInputs && words.some(Boolean),
    'one call with a word': !isCompound && words.some(Boolean),
    'has no word': words.length > 0 && !words.some(Boolean),
    'words only in its owner': words.includes(WORD_IN_PATH) && !words.some(isInOwnName),
  };
}

function goesInside(types: TypeWorld, { parent }: Node): boolean {
  if (!parent) return false;
  const { tag, head } = parent.type;
  return (
    (parent.calls > 0 && tag === Tag.Named && (isGuard(types, head) || isHandle(types, head))) ||
    goesInside(types, parent)
  );
}

/** It is a type's own method, and its arguments are so many of the inputs, with nothing done to them. */
function takesInputs({ call, args: [, ...rest] }: CallExpression, count: number): boolean {
  return rest.length === count && rest.every(({ kind }) => kind === 'input') && !isOpenType(call.callable.inputs[0]);
}

/** Its last call has type parameters of its own. */
function isGeneric(node: Node | undefined): boolean {
  const callable = node?.expression.kind === 'call' ? node.expression.call.callable : undefined;
  return !!callable && callable.paramCount > callable.signature.outer.params.length;
}
