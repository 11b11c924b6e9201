// Finds the signatures that match as written, looking only at those that mention all the query's types.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import type { LinkedIndex } from '../../index/linked-index';
import { includes, postingsOf, union } from '../../index/postings';
import { postingKey, Role } from '../../index/signature-table';
import type { Pattern, QueryPattern } from '../../query/resolve-pattern';
import { Flag } from '../../model/crate';
import { Head } from '../../types/heads';
import { SignatureFlag } from '../../types/records';
import type { Budget } from '../budget';
import type { SignatureCache } from '../signature-cache';
import { type WrittenMatch, WrittenMatcher } from './written-match';

export interface WrittenSearch {
  knowledge: Knowledge;
  signatures: SignatureCache;
  budget: Budget;
  admitsCrate: (crate: LinkedCrate) => boolean;
  /** Gives whether the item counts towards `enough`. */
  found(item: ItemId, match: WrittenMatch): boolean;
  /** After this many items the search stops, having had each crate's plainest signatures. */
  enough: number;
  /** Any type may be opened to match what is inside it, and not only the wrappers that rustdoc opens. */
  opensEveryType?: boolean;
}

interface Cursor {
  crate: LinkedCrate;
  lists: Int32Array[];
  at: number;
}

/** Matches that a crate may add before the next one has its turn. */
const TURN = 24;

/** Gives false if it stopped with candidates left. */
export function searchWritten(query: QueryPattern, search: WrittenSearch): boolean {
  const { knowledge, signatures, budget, enough } = search;
  const matcher = search.opensEveryType
    ? new WrittenMatcher(query, () => true, budget)
    : matcherFor(query, knowledge, budget);
  let cursors = candidatesByCrate(query, search);
  let count = 0;
  while (cursors.length) {
    for (const cursor of cursors) {
      const { crate, lists } = cursor;
      const driver = lists[0];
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

/** A type of the query: a signature must mention one of its heads in that role. */
interface Requirement {
  heads: number[];
  role: Role;
  /** The most crates that could meet it. */
  reach: number;
}

function addRequirements(index: LinkedIndex, pattern: Pattern, role: Role, into: Requirement[]): void {
  const heads = pattern.heads ? [...pattern.heads.keys()] : pattern.variable >= 0 ? [Head.Any] : undefined;
  const isSame = (other: Requirement): boolean =>
    other.role === role && other.heads.length === heads?.length && other.heads.every((head, at) => head === heads[at]);
  if (heads && !into.some(isSame))
    into.push({ heads, role, reach: heads.reduce((sum, head) => sum + index.cratesNaming(head).length, 0) });
  for (const each of pattern.generics) addRequirements(index, each, role, into);
  for (const { values } of pattern.bindings) for (const each of values) addRequirements(index, each, role, into);
}

/** For each crate that has them all, the postings of each of the query's types, the shortest first. */
function candidatesByCrate(query: QueryPattern, search: WrittenSearch): Cursor[] {
  const { index } = search.knowledge;
  const required: Requirement[] = [];
  for (const input of query.inputs) addRequirements(index, input, Role.Taken, required);
  for (const output of query.outputs) addRequirements(index, output, Role.Returned, required);
  required.sort((a, b) => a.reach - b.reach);

  let cursors: Cursor[] = index.crates.filter(search.admitsCrate).map((crate) => ({ crate, lists: [], at: 0 }));
  for (const { heads, role } of required) {
    const named = heads.length > 1 ? headsByCrate(index, heads) : undefined;
    cursors = cursors.filter(({ crate, lists }) => {
      const postings = mentioning(crate, named ? named[crate.place] : heads, role);
      return postings.length > 0 && lists.push(postings) > 0;
    });
  }
  for (const { crate, lists } of cursors) {
    // A query of wildcards alone narrows nothing.
    if (!lists.length) lists.push(crate.columns.signatureTerms.map((_, id) => id));
    else lists.sort((a, b) => a.length - b.length);
  }
  return cursors;
}

/** A name may have thousands of meanings, of which each crate knows a few. */
function headsByCrate(index: LinkedIndex, heads: number[]): number[][] {
  const named = index.crates.map((): number[] => []);
  for (const head of heads) for (const { place } of index.cratesNaming(head)) named[place].push(head);
  return named;
}

function mentioning(crate: LinkedCrate, heads: number[], role: Role): Int32Array {
  const lists: Int32Array[] = [];
  for (let at = 0; at < heads.length; at++) {
    const postings = postingsOf(crate.columns.writtenPostings, postingKey(crate.unlink(heads[at]), role));
    if (postings.length) lists.push(postings);
  }
  return union(lists);
}
