// The signatures that could take some values and give some type, judged by their keys alone. Each crate's
// shortest postings are walked, and the other keys checked in place, so no signature is decoded here.
import type { ItemId, LinkedCrate } from '../../index/linked-crate';
import { arityKey, CallKey, Role } from '../../index/signature-table';
import { Head } from '../../types/heads';
import type { KeyFilter } from './call-keys';
import { type KeyIndex, type Span, spanOf } from './key-index';

export interface Candidate {
  crate: LinkedCrate;
  signature: number;
  arity: number;
}

export interface CandidateQuery {
  inputs: readonly KeyFilter[];
  output: KeyFilter;
  /** The least and the most parameters beyond the inputs. */
  leastMissing: number;
  mostMissing: number;
  /** How many to take from one crate at most; they come plainest first. */
  quota: number;
  /** Whether to take a function with parameters left over, though none of its keys is one of the query's. */
  allowsVague: boolean;
}

export interface Candidates {
  list: Candidate[];
  isWhole: boolean;
}

/** Keys looked at in one list for each candidate that is wanted of it. */
const SCAN_PER_CANDIDATE = 40;

/** Postings that between them hold every candidate, and how many each crate has. */
interface Route {
  spans: (readonly Span[])[];
  sizes: number[];
}

export class CandidateFinder {
  private readonly byArity: (Span[] | undefined)[] = [];
  /** By role. */
  private readonly universal: Route[];

  constructor(
    private readonly crates: readonly LinkedCrate[],
    private readonly keys: KeyIndex,
  ) {
    this.universal = [Role.Taken, Role.Returned].map((role) =>
      extended(this.emptyRoute(), [keys.universal.flatMap((key) => keys.posted(key, role))]),
    );
  }

  find(query: CandidateQuery, admits?: (crate: LinkedCrate) => boolean): Candidates {
    const routes = this.routesFor(query);
    const shortest = this.crates.map((crate, place) => (!admits || admits(crate) ? shortestAt(routes, place) : -1));
    // A crate has no more signatures than items, so its base keeps their numbers apart.
    const fitting: number[] = [];
    let isWhole = true;
    for (let at = 0; at < routes.length; at++) {
      for (const spans of routes[at].spans) if (!scanAll(spans, shortest, at, query, fitting)) isWhole = false;
    }
    const { list, isWhole: hasAll } = this.firstOfEachCrate(Int32Array.from(fitting).sort(), query.quota);
    return { list, isWhole: isWhole && hasAll };
  }

  /** By the number of parameters, by the result and by each input. */
  private routesFor({ inputs, output, leastMissing, mostMissing }: CandidateQuery): Route[] {
    const arities: Span[][] = [];
    for (let arity = inputs.length + leastMissing; arity <= inputs.length + mostMissing; arity++)
      arities.push((this.byArity[arity] ??= this.crates.flatMap((crate) => spanOf(crate, arityKey(arity)) ?? [])));
    const routes = [extended(this.emptyRoute(), arities)];
    for (let at = -1; at < inputs.length; at++) {
      const { keys } = at < 0 ? output : inputs[at];
      const role = at < 0 ? Role.Returned : Role.Taken;
      if (!keys) continue;
      routes.push(
        extended(
          this.universal[role],
          keys.map((key) => this.keys.posted(key, role)),
        ),
      );
    }
    return routes;
  }

  private emptyRoute(): Route {
    return { spans: [], sizes: this.crates.map(() => 0) };
  }

  private firstOfEachCrate(sorted: Int32Array, quota: number): Candidates {
    const found: Candidates = { list: [], isWhole: true };
    for (let at = 0, place = 0, taken = 0; at < sorted.length; at++) {
      if (at > 0 && sorted[at] === sorted[at - 1]) continue;
      for (; !this.crates[place].has(sorted[at]); place++) taken = 0;
      const crate = this.crates[place];
      const signature = sorted[at] - crate.base;
      const { callKeys, callKeyStarts } = crate.columns;
      if (taken++ >= quota) found.isWhole = false;
      else found.list.push({ crate, signature, arity: callKeys[callKeyStarts[signature] + CallKey.Arity] });
    }
    return found;
  }
}

function extended(route: Route, more: (readonly Span[])[]): Route {
  const sizes = route.sizes.slice();
  for (let list = 0; list < more.length; list++) {
    const spans = more[list];
    for (let at = 0; at < spans.length; at++) sizes[spans[at].crate.place] += spans[at].end - spans[at].start;
  }
  return { spans: route.spans.concat(more), sizes };
}

function shortestAt(routes: Route[], place: number): number {
  let best = 0;
  for (let at = 1; at < routes.length; at++) if (routes[at].sizes[place] < routes[best].sizes[place]) best = at;
  return best;
}

/** Scans the spans of the crates whose shortest route this is. Gives false if it left some signatures unseen. */
function scanAll(
  spans: readonly Span[],
  shortest: number[],
  route: number,
  query: CandidateQuery,
  fitting: number[],
): boolean {
  let isWhole = true;
  for (let each = 0; each < spans.length; each++) {
    const { crate, start, end } = spans[each];
    if (shortest[crate.place] !== route) continue;
    const { callPostings } = crate.columns;
    const last = Math.min(end, start + SCAN_PER_CANDIDATE * query.quota);
    const most = fitting.length + query.quota;
    let at = start;
    for (; at < last && fitting.length < most; at++)
      if (fits(crate, callPostings[at], query)) fitting.push(crate.base + callPostings[at]);
    if (at < end) isWhole = false;
  }
  return isWhole;
}

function fits(crate: LinkedCrate, signature: number, query: CandidateQuery): boolean {
  const { inputs, output } = query;
  const { callKeys, callKeyStarts } = crate.columns;
  const start = callKeyStarts[signature];
  const arity = callKeys[start + CallKey.Arity];
  if (arity < inputs.length + query.leastMissing || arity > inputs.length + query.mostMissing) return false;
  const firstInput = start + CallKey.First;
  const firstResult = firstInput + arity;
  const end = firstResult + callKeys[start + CallKey.ResultCount];

  let at = firstResult;
  while (at < end && !output.accepts(crate.link(callKeys[at]))) at++;
  if (at === end) return false;
  // With parameters left over, an input must be the subject of the call, or of a type that the function names.
  let isSelective = arity === inputs.length || query.allowsVague;
  let isResultSelective = callKeys[at] !== Head.Any;
  // Each input needs a parameter, and no two the same one.
  let usable = 0;
  for (let each = 0; each < inputs.length; each++) {
    const input = inputs[each];
    let accepted = 0;
    if (input.heads) isResultSelective = false;
    for (at = firstInput; at < firstResult; at++) {
      const key = crate.link(callKeys[at]);
      if (!input.accepts(key)) continue;
      accepted |= 1 << (at - firstInput);
      if (!isSelective && key !== Head.Any && input.heads) isSelective = at === firstInput || input.heads.includes(key);
    }
    if (!accepted) return false;
    usable |= accepted;
  }
  let count = 0;
  for (; usable; count++) usable &= usable - 1;
  return (isSelective || isResultSelective) && count >= inputs.length;
}

/** The most usable of the items with this signature. */
export function firstItem({ crate, signature }: Candidate): ItemId {
  return crate.base + crate.columns.signatureItems[crate.columns.signatureItemStarts[signature]];
}

export function inputKey({ crate, signature }: Candidate, parameter: number): number {
  const { callKeys, callKeyStarts } = crate.columns;
  return crate.link(callKeys[callKeyStarts[signature] + CallKey.First + parameter]);
}
