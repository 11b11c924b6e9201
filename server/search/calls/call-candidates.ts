// The signatures that could take some values and give some type, judged by their keys alone. Each crate's
// shortest postings are walked, and the other keys checked in place, so no signature is decoded here.
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { postingsOf } from '../../index/postings';
import { arityKey, CallKey, postingKey, Role } from '../../index/signature-table';
import { Head } from '../../types/heads';
import type { KeyFilter } from './call-keys';

export interface Candidate {
  crate: LinkedCrate;
  signature: number;
  arity: number;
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
/** Walking so few is quicker than looking for fewer. */
const SHORT_ENOUGH = 40;

export function findCandidates(crates: readonly LinkedCrate[], query: CandidateQuery): Candidates {
  const found: Candidates = { list: [], isWhole: true };
  for (const crate of crates) {
    const { callKeys, callKeyStarts } = crate.columns;
    const fitting: number[] = [];
    for (const postings of shortestPostings(crate, query)) {
      const end = Math.min(postings.length, SCAN_PER_CANDIDATE * query.quota);
      const most = fitting.length + query.quota;
      let at = 0;
      for (; at < end && fitting.length < most; at++) if (fits(crate, postings[at], query)) fitting.push(postings[at]);
      if (at < postings.length) found.isWhole = false;
    }
    const taken = fitting.length > 1 ? [...new Set(fitting)].sort((a, b) => a - b) : fitting;
    if (taken.length > query.quota) found.isWhole = false;
    for (const signature of taken.slice(0, query.quota)) {
      found.list.push({ crate, signature, arity: callKeys[callKeyStarts[signature] + CallKey.Arity] });
    }
  }
  return found;
}

/** The most usable of the items with this signature. */
export function firstItem({ crate, signature }: Candidate): ItemId {
  return crate.base + crate.columns.signatureItems[crate.columns.signatureItemStarts[signature]];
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

/** By crate and role, the postings of each key that types with other heads may fit. */
const indirectPostings = new WeakMap<LinkedCrate, { key: number; postings: Int32Array }[][]>();

function indirectPostingsOf(crate: LinkedCrate): { key: number; postings: Int32Array }[][] {
  let byRole = indirectPostings.get(crate);
  if (!byRole) {
    const { callPostings, indirectKeys } = crate.columns;
    indirectPostings.set(crate, (byRole = [[], []]));
    for (const key of indirectKeys)
      byRole[key & 1].push({ key: crate.link(key >> 1), postings: postingsOf(callPostings, key) });
  }
  return byRole;
}

/** Lists that between them hold every candidate: those of the result, of one input or of the number of parameters. */
function shortestPostings(crate: LinkedCrate, { inputs, output, missing }: CandidateQuery): Int32Array[] {
  const { callPostings } = crate.columns;
  let best: Int32Array[] = [];
  let bestSize = 0;
  for (let arity = inputs.length + missing[0]; arity <= inputs.length + missing[1]; arity++) {
    best.push(postingsOf(callPostings, arityKey(arity)));
    bestSize += best[best.length - 1].length;
  }
  for (let at = -1; at < inputs.length && bestSize > SHORT_ENOUGH; at++) {
    const filter = at < 0 ? output : inputs[at];
    const role = at < 0 ? Role.Returned : Role.Taken;
    if (!filter.heads) continue;
    const lists: Int32Array[] = [];
    let size = 0;
    for (const head of filter.heads) {
      const local = crate.unlink(head);
      if (local >= 0) size += lists[lists.push(postingsOf(callPostings, postingKey(local, role))) - 1].length;
    }
    const indirect = indirectPostingsOf(crate)[role];
    for (let each = 0; each < indirect.length && size < bestSize; each++) {
      if (filter.mayAccept(indirect[each].key)) size += lists[lists.push(indirect[each].postings) - 1].length;
    }
    if (size >= bestSize) continue;
    best = lists;
    bestSize = size;
  }
  return best;
}

const isOpen = ({ heads }: KeyFilter): boolean => !heads;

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

  // With parameters left over, an input must be the subject of the call, or of a type that the function names.
  let isTelling = arity === inputs.length || allowsVague === true;
  let at = firstResult;
  while (at < end && !output.accepts(crate.link(callKeys[at]))) at++;
  if (at === end) return false;
  if (!isTelling && callKeys[at] !== Head.Any) isTelling = inputs.every(isOpen);
  // Each input needs a parameter, and no two the same one.
  let usable = 0;
  for (const input of inputs) {
    let accepted = 0;
    for (at = firstInput; at < firstResult; at++) {
      if (!input.accepts(crate.link(callKeys[at]))) continue;
      accepted |= 1 << (at - firstInput);
      if (
        callKeys[at] !== Head.Any &&
        (at === firstInput ? input.heads : input.heads?.includes(crate.link(callKeys[at])))
      )
        isTelling = true;
    }
    if (!accepted) return false;
    usable |= accepted;
  }
  let count = 0;
  for (; usable; count++) usable &= usable - 1;
  return isTelling && count >= inputs.length;
}
