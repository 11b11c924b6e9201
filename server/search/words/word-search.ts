// A query in plain words: the items whose names, docs and types have them, and the expressions for "A to B".
import type { ItemId } from '../../index/linked-crate';
import { splitWords } from '../../index/stems';
import { isTypeOrTrait, Kind } from '../../model/crate';
import { parseQuery } from '../../query/parse';
import { NameResolver } from '../../query/resolve-names';
import { sortByCost } from '../../ranking/ranker';
import { isNumeric } from '../../types/heads';
import { Hit } from '../hit';
import type { Found, Search } from '../search';
import { searchSignatures } from '../signature-search';
import { asSignature, sidesOf } from './as-signature';
import { findCandidates } from './candidates';
import { wordFeatures } from './word-features';
import { Words } from './words';

export interface FoundByWords extends Found<Hit> {
  /** The search for the signature that the words were also read as, if that found an expression. */
  signature?: Search;
}

const CANDIDATES = 400;
const CANDIDATES_PER_ROW = 4;
const TYPES_OPENED = 5;
const MEMBERS_PER_TYPE = 6;
const MAX_EXPRESSIONS = 3;
/** The types are only a guess at what the words mean, so a doubtful expression for them is left out. */
const LEAST_CONFIDENCE = 0.03;
const SIGNATURE_LIMIT = 10;

export function searchWords(search: Search, texts: readonly string[]): FoundByWords {
  const { knowledge, ranker, limit } = search;
  const { matcher } = new Words(knowledge, texts);
  const count = Math.max(CANDIDATES, CANDIDATES_PER_ROW * limit);
  const candidates = findCandidates(knowledge.index, matcher, count, (crate) => ranker.mayAdmitFrom(crate));
  const signature = signatureSearch(search, texts);
  const sides =
    signature && !signature.query.words.length
      ? (sidesOf(texts).at(-1) ?? []).map((side) => side.flatMap(splitWords))
      : [];
  const hits = [...new Set([...candidates, ...membersOfBestTypes(search, candidates)])]
    .filter((item) => ranker.admits(item))
    .map((item) => new Hit(item, 'name', wordFeatures(search, matcher, sides, item)));
  const items = ranker.order(withoutLookAlikes(search, hits), limit);

  const isLikely = ({ isWhole, confidence = 0 }: Hit): boolean => isWhole && confidence >= LEAST_CONFIDENCE;
  const expressions = signature ? searchSignatures(signature).hits.filter(isLikely).slice(0, MAX_EXPRESSIONS) : [];
  for (const { cost } of expressions) cost.add('words as types');
  const called = new Set(expressions.flatMap((hit) => (hit.isCompound ? [] : hit.item)));
  return {
    hits: sortByCost([...expressions, ...items.filter(({ item }) => !called.has(item))]),
    more: candidates.length === count,
    exhausted: false,
    signature: expressions.length ? signature : undefined,
  };
}

/** A type's most used functions need have no word of their own, as with `Redirect::to` for "redirect". */
function membersOfBestTypes({ knowledge: { index, types, usage } }: Search, candidates: ItemId[]): ItemId[] {
  const best = candidates.filter((item) => isTypeOrTrait(index.kind(item))).slice(0, TYPES_OPENED);
  return best.flatMap((type) =>
    [...index.children(type), ...[...types.inherentMembers(type).values()].flat()]
      .map((item) => ({ item, uses: usage.uses(item) }))
      .sort((a, b) => b.uses - a.uses)
      .slice(0, MEMBERS_PER_TYPE)
      .map(({ item }) => item),
  );
}

function signatureSearch(search: Search, texts: readonly string[]): Search | undefined {
  const { knowledge, viewpoint } = search;
  const text = asSignature(search, texts);
  if (text === undefined) return undefined;
  const query = parseQuery(text);
  const names = new NameResolver(knowledge, viewpoint, query);
  const params = { ...search.params, leastConfidence: LEAST_CONFIDENCE };
  return { ...search, params, query, names, words: new Words(knowledge, query.words), limit: SIGNATURE_LIMIT };
}

/**
 * Keeps the best of the methods that every number type has, of the impls of one trait's method, and of one method of a
 * crate's types of one name, such as its blocking and its async `Client`.
 */
function withoutLookAlikes({ knowledge: { index } }: Search, hits: Hit[]): Hit[] {
  const keyOf = (item: ItemId): string => {
    const owner = index.owner(item);
    if (isNumeric(owner)) return index.name(item);
    const isMember = index.kind(owner) !== Kind.Module && !index.crateOf(item)?.isStd;
    return isMember ? `${index.crateOf(item)?.place} ${index.name(owner)} ${index.name(item)}` : `${item}`;
  };
  const seen = new Set<string>();
  return sortByCost(hits).filter(({ item }) => {
    const key = keyOf(index.declaration(item));
    return !seen.has(key) && seen.add(key);
  });
}
