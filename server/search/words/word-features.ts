// The features of an item for a query in plain words. Each word counts by its share of the query's rarity.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { splitWords } from '../../index/stems';
import { Flag, isTypeOrTrait, Kind } from '../../model/crate';
import type { Cost } from '../../ranking/cost';
import { boundsOfParam, type Signature } from '../../types/records';
import { contains, headOf, Tag, type Term } from '../../types/term';
import type { Search } from '../search';
import type { Word } from './lexicon';
import { IN_A_NAME, type WordMatcher } from './word-match';

/** An item whose count has doubled this often is as common as any. */
const COMMON = 9;
/** A type is counted wherever a value of it is handled, which is about this much oftener than a function is called. */
const TYPE_USES_PER_CALL = 8;

/** `sides` has the words for what is given and those for what is wanted, where the query says only "A to B". */
export function wordFeatures(
  { knowledge, ranker }: Search,
  matcher: WordMatcher,
  sides: string[][],
  item: ItemId,
): Cost {
  const { index, usage } = knowledge;
  const { words } = matcher;
  const kind = index.kind(item);
  const declaration = index.declaration(item);
  const signature = words.some(({ heads }) => heads.size > 0) ? index.signature(item) : undefined;
  const matches = matcher.matches(item);
  const total = words.reduce((sum, { rarity }) => sum + rarity, 0);
  const cost = ranker.addItemCosts(ranker.newCost(), item);

  words.forEach((word, at) => {
    const share = word.rarity / total;
    const isOnSide = signature && word.heads.size ? sidesWithType(knowledge, signature, word) : [];
    const isInTypes = isOnSide.includes(true);
    cost.add('word far from name', share * (1 - matches[at]));
    cost.add('word not in path', share * Number(matches[at] < IN_A_NAME));
    cost.add(
      'word not in summary',
      share * (1 - matcher.inSummary(index.isDocumented(item) ? item : declaration, word)),
    );
    cost.add('word absent', share * Number(!matches[at] && !isInTypes));
    cost.add('outside the named crate', word.namesACrate && matches[at] < IN_A_NAME);
    if (!word.heads.size) return;
    const side = sides.findIndex((each) => each.includes(word.text));
    cost.add('word not in types', share * Number(!isInTypes)).add('type not on its side', side >= 0 && !isOnSide[side]);
  });
  // A question starts with what is to be done.
  if (!words[0].heads.size) cost.add('first word far from name', 1 - matches[0]);

  const parts = splitWords(index.name(item));
  const unasked = parts.filter((part) => !words.some((word) => matcher.inName(part, word) > 0));
  cost.add('unasked words in name', unasked.length).add('no word in name', unasked.length === parts.length);
  const isType = isTypeOrTrait(kind);
  const uses = isType ? usage.typeUses(item) / TYPE_USES_PER_CALL : usage.uses(declaration);
  cost.add('seldom used', Math.max(0, COMMON - Math.log2(1 + uses)));
  cost
    .add('a type', isType)
    .add('no function or type', !isType && ![Kind.Function, Kind.Method, Kind.Macro].includes(kind));
  return cost.add('in a trait impl', (index.flags(item) & Flag.InTraitImpl) !== 0);
}

/** Whether the parameters, and whether the result, have a type that the word names. A `File` counts as an `impl Read`. */
function sidesWithType({ types, paths }: Knowledge, signature: Signature, { heads }: Word): boolean[] {
  const isNamed = (part: Term): boolean => heads.has(headOf(part));
  const isMet = ({ tag, head: trait }: Term): boolean =>
    tag === Tag.Trait && !paths.isInPrelude(trait) && [...heads].some((head) => types.impls(trait, head).length > 0);
  const isTaken = (part: Term): boolean =>
    isNamed(part) ||
    (part.tag === Tag.Param && boundsOfParam(signature, part.head).some((each) => isNamed(each) || isMet(each)));
  return [signature.inputs.some((input) => contains(input, isTaken)), contains(signature.output, isNamed)];
}
