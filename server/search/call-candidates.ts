// The signatures that could take some values and give some type, judged by their keys alone. Each crate's
// shortest postings are walked, and the other keys checked in place, so no signature is decoded here.
import type { LinkedCrate } from '../index/linked-crate';
import { postingsOf, union } from '../index/postings';
import { arityKey, CallKey, postingKey, Role } from '../index/signature-table';
import { Head } from '../types/heads';
import type { KeyFilter } from './call-keys';

export interface Candidate {
  crate: LinkedCrate;
  signature: number;
}

export interface CandidateQuery {
  inputs: readonly KeyFilter[];
  output: KeyFilter;
  /** The least and the most parameters beyond the inputs. */
  missing: [number, number];
  /** How many to take from one crate at most; they come plainest first. */
  quota: number;
  /** Whether to take a function with parameters left over, though none of its keys is one of the query's. */
  allowsVague?: boolean;
}

export interface Candidates {
  list: Candidate[];
  isWhole: boolean;
}

/** Keys looked at in one crate for each candidate that is wanted of it. */
const SCAN_PER_CANDIDATE = 40;

export function findCandidates(crates: readonly LinkedCrate[], query: CandidateQuery): Candidates {
  const found: Candidates = { list: [], isWhole: true };
  for (const crate of crates) {
    const driver = shortestPostings(crate, query);
    const end = Math.min(driver.length, SCAN_PER_CANDIDATE * query.quota);
    let at = 0;
    for (let taken = 0; at < end && taken < query.quota; at++) {
      if (!fits(crate, driver[at], query)) continue;
      found.list.push({ crate, signature: driver[at] });
      taken++;
    }
    if (at < driver.length) found.isWhole = false;
  }
  return found;
}

export function inputKeys({ crate, signature }: Candidate): number[] {
  const { callKeys, callKeyStarts } = crate.columns;
  const start = callKeyStarts[signature];
  return Array.from(callKeys.subarray(start + CallKey.First, start + CallKey.First + callKeys[start]), (key) =>
    crate.link(key),
  );
}

/** The key of the result itself, not of what is inside it. */
export function resultKey({ crate, signature }: Candidate): number {
  const { callKeys, callKeyStarts } = crate.columns;
  const start = callKeyStarts[signature];
  return crate.link(callKeys[start + CallKey.First + callKeys[start]]);
}

function shortestPostings(crate: LinkedCrate, { inputs, output, missing }: CandidateQuery): Int32Array {
  const { callPostings, indirectKeys } = crate.columns;
  let best: Int32Array[] = [];
  let bestSize = 0;
  for (let arity = inputs.length + missing[0]; arity <= inputs.length + missing[1]; arity++) {
    best.push(postingsOf(callPostings, arityKey(arity)));
    bestSize += best[best.length - 1].length;
  }
  for (let at = -1; at < inputs.length && bestSize > 0; at++) {
    const [filter, role] = at < 0 ? [output, Role.Returned] : [inputs[at], Role.Taken];
    if (!filter.heads) continue;
    const lists: Int32Array[] = [];
    let size = 0;
    const add = (key: number): void => {
      const list = postingsOf(callPostings, key);
      if (list.length) lists.push(list);
      size += list.length;
    };
    for (const head of filter.heads) if (crate.unlink(head) >= 0) add(postingKey(crate.unlink(head), role));
    for (let each = 0; each < indirectKeys.length && size < bestSize; each++) {
      const key = indirectKeys[each];
      if ((key & 1) === role && filter.accepts(crate.link(key >> 1))) add(key);
    }
    if (size < bestSize) [best, bestSize] = [lists, size];
  }
  return union(best);
}

function fits(
  crate: LinkedCrate,
  signature: number,
  { inputs, output, missing, allowsVague }: CandidateQuery,
): boolean {
  const { callKeys, callKeyStarts } = crate.columns;
  const start = callKeyStarts[signature];
  const arity = callKeys[start + CallKey.Arity];
  if (arity < inputs.length + missing[0] || arity > inputs.length + missing[1]) return false;
  const firstInput = start + CallKey.First;
  const firstResult = firstInput + arity;
  const end = firstResult + callKeys[start + CallKey.ResultCount];

  // With parameters left over, a function that takes anything and gives anything is no news.
  let isTelling = arity === inputs.length || allowsVague === true;
  let at = firstResult;
  while (at < end && !output.accepts(crate.link(callKeys[at]))) at++;
  if (at === end) return false;
  if (!inputs.some(({ heads }) => heads) && callKeys[at] !== Head.Any) isTelling = true;
  for (const input of inputs) {
    let isAccepted = false;
    for (at = firstInput; at < firstResult; at++) {
      if (!input.accepts(crate.link(callKeys[at]))) continue;
      isAccepted = true;
      if (input.heads && callKeys[at] !== Head.Any) isTelling = true;
    }
    if (!isAccepted) return false;
  }
  return isTelling;
}
