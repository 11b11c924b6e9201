// When nothing fits: simpler queries that do have answers, and the best of those answers.
import type { Suggestion } from '../protocol';
import { printQuery, printTypeSyntax } from '../query/print';
import type { QuerySyntax, TypeSyntax } from '../query/syntax';
import { isOpenType } from './calls/callable';
import type { Hit } from './hit';
import type { Search } from './search';
import { searchSignatures } from './signature-search';

interface Rewrite {
  query: QuerySyntax;
  reason: string;
  /** How far it is from what was asked. */
  cost: number;
}

const MAX_REWRITES_TRIED = 5;
const MAX_SUGGESTIONS = 3;
const HITS_PER_REWRITE = 6;

export function searchNearby(search: Search): { hits: Hit[]; suggestions: Suggestion[] } {
  const hits: Hit[] = [];
  const suggestions: Suggestion[] = [];
  for (const { query, reason, cost } of rewritesOf(search.query).slice(0, MAX_REWRITES_TRIED)) {
    const found = searchSignatures({ ...search, query, limit: HITS_PER_REWRITE }, 'brief').hits.slice(
      0,
      HITS_PER_REWRITE,
    );
    if (!found.length) continue;
    // A row that ignores an input or the wanted type, or that would fit anything, answers nothing that was asked.
    const isNear = query.inputs.length === search.query.inputs.length && query.outputs === search.query.outputs;
    const isSpecific = ({ isWhole, node, call }: Hit): boolean =>
      isWhole && !node?.isVague && !!call?.callable.inputs.some((input) => !isOpenType(input));
    for (const hit of isNear ? found.filter(isSpecific) : []) {
      hit.match = 'partial';
      hit.cost.add('simpler query', cost);
      hit.note = reason;
      // Their calls are for another query, so none is passed on.
      hit.node = hit.call = hit.reading = hit.spellings = hit.confidence = undefined;
      hit.isWhole = false;
      hits.push(hit);
    }
    if (suggestions.push({ query: printQuery(query), reason }) >= MAX_SUGGESTIONS) break;
  }
  return { hits: search.ranker.order(hits, search.limit), suggestions };
}

function rewritesOf(query: QuerySyntax): Rewrite[] {
  const { inputs, outputs } = query;
  const rewrites: Rewrite[] = [];
  const add = (change: Partial<QuerySyntax>, reason: string, cost: number): unknown =>
    rewrites.some((each) => each.reason === reason) || rewrites.push({ query: { ...query, ...change }, reason, cost });
  inputs.forEach((input, at) => {
    if (input.kind !== 'reference' || input.mutable || !input.target) return;
    if (input.target.kind === 'path')
      add({ inputs: inputs.with(at, input.target) }, `with \`${printTypeSyntax(input.target)}\` by value`, 0);
    else add({ inputs: inputs.with(at, { ...input, mutable: true }) }, 'with a mutable reference', 0);
  });
  const [output] = outputs ?? [];
  const loosened = output && withoutArguments(output);
  if (loosened) add({ outputs: [loosened] }, `returning any \`${printTypeSyntax(loosened)}\``, 1.5);
  if (inputs.length > 1) {
    for (const [at, input] of [...inputs.entries()].reverse())
      add({ inputs: inputs.toSpliced(at, 1) }, `without \`${printTypeSyntax(input)}\``, 1);
  }
  if (output && inputs.length) {
    rewrites.splice(MAX_REWRITES_TRIED - 2);
    add({ inputs: [] }, `returning \`${printTypeSyntax(output)}\` from anything`, 3);
    add({ outputs: [] }, 'returning anything', 3.5);
  }
  return rewrites;
}

function withoutArguments(type: TypeSyntax): TypeSyntax | undefined {
  return type.kind === 'path' && (type.args.length || type.bindings.length)
    ? { ...type, args: [], bindings: [] }
    : undefined;
}
