// Finds the signatures that match as written, looking only at those that mention all the query's types.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { includes, postingsOf, union } from '../../index/postings';
import { postingKey, Role } from '../../index/signature-table';
import type { Pattern, QueryPattern } from '../../query/resolve-pattern';
import { Flag } from '../../rustdoc/model';
import { Head } from '../../types/heads';
import { SignatureFlag } from '../../types/records';
import type { Budget } from '../budget';
import type { SignatureCache } from '../signature-cache';
import { type WrittenMatch, WrittenMatcher } from './written-match';

export interface WrittenSearch {
  knowledge: Knowledge;
  signatures: SignatureCache;
  budget: Budget;
  admitsCrate(crate: LinkedCrate): boolean;
  /** Gives whether the item counts towards `enough`. */
  found(item: ItemId, match: WrittenMatch): boolean;
  /** After this many items the search stops, having had each crate's plainest signatures. */
  enough: number;
}

/** Matches that a crate may add before the next one has its turn. */
const TURN = 24;

/** Gives false if it stopped with candidates left. */
export function searchWritten(query: QueryPattern, search: WrittenSearch): boolean {
  const { knowledge, signatures, budget, enough } = search;
  const matcher = matcherFor(query, knowledge, budget);
  let cursors = candidatesByCrate(query, search);
  let count = 0;
  while (cursors.length) {
    for (const cursor of cursors) {
      const { crate, lists } = cursor;
      const [driver] = lists;
      const { signatureItemStarts: starts, signatureItems } = crate.columns;
      for (const goal = count + TURN; cursor.at < driver.length && count < goal; cursor.at++) {
        if (count >= enough || !budget.spend()) return false;
        const id = driver[cursor.at];
        let listed = 1;
        while (listed < lists.length && includes(lists[listed], id)) listed++;
        const match = listed === lists.length ? matcher.match(signatures.written(crate, id)) : undefined;
        if (!match) continue;
        const end = Math.min(starts[id + 1], starts[id] + enough);
        let counted = 0;
        for (let at = starts[id]; at < end; at++) if (search.found(crate.base + signatureItems[at], match)) counted++;
        // Look-alikes with one signature must not use up the room for different ones.
        count += Math.min(counted, 3);
      }
    }
    cursors = cursors.filter(({ at, lists }) => at < lists[0].length);
  }
  return true;
}

/** The same matches with no use of postings, which tests hold the indexed search to. */
export function scanWritten(query: QueryPattern, search: WrittenSearch): void {
  const matcher = matcherFor(query, search.knowledge, search.budget);
  for (const crate of search.knowledge.index.crates) {
    const { signatureTerms, signatureItemStarts: starts, signatureItems } = crate.columns;
    signatureTerms.forEach((_, id) => {
      const form = search.signatures.written(crate, id);
      const match = form.signature.flags & SignatureFlag.Unlisted ? undefined : matcher.match(form);
      if (match)
        for (const row of signatureItems.subarray(starts[id], starts[id + 1])) search.found(crate.base + row, match);
    });
  }
}

function matcherFor(query: QueryPattern, knowledge: Knowledge, budget: Budget): WrittenMatcher {
  const wrappers = new Map<number, boolean>();
  const isWrapper = (head: number): boolean => {
    let answer = wrappers.get(head);
    if (answer === undefined)
      wrappers.set(
        head,
        (answer = (knowledge.index.flags(head) & Flag.Unbox) !== 0 || knowledge.paths.isNameless(head)),
      );
    return answer;
  };
  return new WrittenMatcher(query, isWrapper, budget);
}

/** For each crate that has them all, the postings of each of the query's types, the shortest first. */
function candidatesByCrate(
  query: QueryPattern,
  search: WrittenSearch,
): { crate: LinkedCrate; lists: Int32Array[]; at: number }[] {
  const { index } = search.knowledge;
  const required = new Map<string, { heads: number[]; role: Role }>();
  const require = (role: Role, pattern: Pattern): void => {
    const heads = pattern.heads ? [...pattern.heads.keys()] : pattern.variable >= 0 ? [Head.Any] : undefined;
    if (heads) required.set(`${role} ${heads.join()}`, { heads, role });
    for (const each of [...pattern.generics, ...pattern.bindings.flatMap(({ values }) => values)]) require(role, each);
  };
  for (const input of query.inputs) require(Role.Taken, input);
  for (const output of query.outputs) require(Role.Returned, output);

  const crates = index.crates.filter((crate) => search.admitsCrate(crate));
  // A query of wildcards alone narrows nothing.
  if (!required.size)
    return crates.map((crate) => ({ crate, lists: [crate.columns.signatureTerms.map((_, id) => id)], at: 0 }));
  let remaining = new Map(crates.map((crate) => [crate, [] as Int32Array[]]));
  for (const { heads, role } of required.values()) {
    const found = new Map<LinkedCrate, Int32Array[]>();
    for (const head of heads) {
      for (const crate of index.cratesNaming(head)) {
        const list =
          remaining.has(crate) && postingsOf(crate.columns.writtenPostings, postingKey(crate.unlink(head), role));
        if (list && list.length && !found.get(crate)?.push(list)) found.set(crate, [list]);
      }
    }
    remaining = new Map(
      Array.from(found, ([crate, lists]) => [crate, [...(remaining.get(crate) ?? []), union(lists)]]),
    );
  }
  return Array.from(remaining, ([crate, lists]) => ({
    crate,
    lists: lists.sort((a, b) => a.length - b.length),
    at: 0,
  })).sort((a, b) => a.crate.base - b.crate.base);
}
