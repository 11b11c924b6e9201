// `format!`, from the formatting traits that a type has.
import { stemOf } from '../../../index/stems';
import type { Lang } from '../../../types/lang';
import { isFloat } from '../../../types/heads';
import { bound, equal, innerHead, named, Tag } from '../../../types/term';
import { isScalar } from '../content';
import type { FormatExpression } from '../expression';
import type { Frontier, Step } from '../frontier';
import { bestOfEach, combine, isVariable, type Node, withStep } from '../node';

/** The traits that are asked for only by a word, and what stands for each in a format string. */
const SPECS: [keyof Lang, string][] = [
  ['lowerHex', 'x'],
  ['upperHex', 'X'],
  ['binary', 'b'],
  ['octal', 'o'],
  ['lowerExp', 'e'],
];

/** `{:.*}` is no item, so it has no docs to find its words in. */
const PRECISION_WORDS = ['precision', 'decimal', 'place', 'digit', 'round', 'format'].map(stemOf);

export const format: Step = (node, frontier) => {
  const { context, goal, task } = frontier;
  const { lang } = context.knowledge.types;
  if (!isVariable(node) || !goal.parts.some(({ tag, head }) => tag === Tag.Named && head === lang.string)) return;
  const has = ({ type }: Node, trait: number): boolean => context.knowledge.solver.holds(type, bound(trait));

  // A library's type prints itself for other reasons than to be joined to text.
  const isPlainText = ({ type }: Node): boolean => context.knowledge.index.crateOf(innerHead(type))?.isStd ?? true;
  const all = task.inputs.filter(({ used }) => used & task.required);
  if (all.length > 1) {
    const places = all.find(({ type }) => equal(type, context.usize));
    if (all.length === 2 && places && isFloat(innerHead(node.type)))
      return add(frontier, [node], lang.display, '', places);
    // Numbers that are run together cannot be read apart.
    if (all.every(({ type }) => isScalar(type))) return;
    if (node === all[0] && all.every((each) => isPlainText(each) && has(each, lang.display)))
      add(frontier, all, lang.display, '');
    return;
  }
  // One value's `Display` is `to_string()`, and its `Debug` is worth offering only where it has no other text.
  const wantsDebug = context.hasWord(lang.debug) || (!has(node, lang.display) && !task.isInClosure);
  if (wantsDebug && has(node, lang.debug)) add(frontier, [node], lang.debug, '?');
  for (const [trait, spec] of SPECS)
    if (context.hasWord(lang[trait]) && has(node, lang[trait]))
      add(frontier, [node], lang[trait], (task.isInClosure ? paddingOf(node, spec, frontier) : '') + spec);
};

/** Elements that are written one after another need a fixed width, or `[1, 16]` would read the same as `[17, 0]`. */
function paddingOf({ type }: Node, spec: string, { context }: Frontier): string {
  const bits = Number(/^[ui](\d+)$/.exec(context.knowledge.types.name(innerHead(type)))?.[1]);
  const bitsPerDigit = { x: 4, X: 4, o: 3, b: 1 }[spec];
  return bits && bitsPerDigit ? `0${Math.ceil(bits / bitsPerDigit)}` : '';
}

function add(frontier: Frontier, operands: Node[], item: number, spec: string, precision?: Node): void {
  const { context } = frontier;
  const expression: FormatExpression = {
    kind: 'format',
    parts: operands.map((each) => ({ operand: each.expression, spec, item })),
    precision: precision?.expression,
  };
  const node = withStep(
    combine(expression, named(context.knowledge.types.lang.string), precision ? [...operands, precision] : operands),
    item,
  );
  node.loans = 0;
  node.calls++;
  node.isVague = spec === '?' && !context.hasWord(item);
  node.words = bestOfEach(node.words, context.search.words.matches(item));
  const { list } = context.search.words;
  if (precision)
    node.words = bestOfEach(
      node.words,
      list.map((word) => Number(PRECISION_WORDS.includes(stemOf(word)))),
    );
  node.cost.add(node.isVague ? 'debug format' : 'format');
  frontier.add(node);
}
