// The constants and variants that the query's words name. They serve as inputs do: `a0.kind() == ErrorKind::WouldBlock`.
import type { ItemId } from '../../../index/linked-crate';
import { Kind } from '../../../model/crate';
import { Head } from '../../../types/heads';
import type { Term } from '../../../types/term';
import { WORD_IN_PATH } from '../../words/words';
import type { Use } from '../catalog';
import type { Context } from '../context';
import type { Node } from '../node';
import { itemNode } from './made';

const MOST_CONSTANTS = 5;
const KINDS = [Kind.Constant, Kind.AssociatedConstant, Kind.Variant];

export function wordedConstants(context: Context): readonly Node[] {
  return (context.constants ??= context.search.words.list.length ? findConstants(context) : []);
}

function findConstants(context: Context): Node[] {
  const { index } = context.knowledge;
  const { catalog, keys } = context.memory;
  const { words } = context.search;
  const methods = context.inputs
    .map((input) => context.valueOf(input))
    .flatMap((value) => catalog.usesOf(value, keys.ofValue(value)).filter(({ by }) => by === 'type'));
  const hasAllWords = (item: ItemId): boolean => words.matches(item).every((match) => match > WORD_IN_PATH);
  // "help" is about `render_help`, though there is a variant of that name too.
  if (methods.some(({ entry }) => hasAllWords(entry.item))) return [];
  return words
    .items()
    .filter((item) => KINDS.includes(index.kind(item)) && context.isNamedByWords(item))
    .flatMap((item) => itemNode(context, item) ?? [])
    .filter(({ type }) => methods.some((method) => goesWith(context, method, type)))
    .slice(0, MOST_CONSTANTS);
}

/** Whether the method takes or gives the constant's type. A number goes with too many for that to mean anything. */
function goesWith({ knowledge: { index }, memory }: Context, { entry, lastKey }: Use, { head, args }: Term): boolean {
  if (head < Head.FirstDefinition || args.length) return false;
  const takesIt = (key: number): boolean =>
    key === head || (index.crateOf(key)?.isStd === false && memory.keys.ofHeads([head]).accepts(key));
  return lastKey === head || entry.parameterKeys.some(takesIt);
}
