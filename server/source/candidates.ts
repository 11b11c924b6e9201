// The search's expressions for a problem, weighed by what only the source can tell.
import type { Engine } from '../engine';
import type { InputFacts, Insertion, Placeholder, SearchParams, SearchResult } from '../protocol';
import { plainFixes } from './coercion';
import { Binding, bindingOf } from './expressions';
import { isAvailable } from './no-std';
import { literalTypes, type Problem, queryOf } from './problem';
import { INTEGER } from './reports';
import { contextAt } from './site';

export interface Candidate {
  /** The spellings of one idea, the likeliest first. */
  insertions: Insertion[];
  /** The estimated chance that it is the code that the user means. */
  chance: number;
  /** rustc or rust-analyzer offers one of the spellings. */
  isOffered?: boolean;
}

const SEARCH_LIMIT = 12;
/** How much likelier an idea is if rustc suggests it, and the chance of a suggestion that the search did not find. */
const OFFERED_WEIGHT = 4;
const OFFERED_CHANCE = 0.3;
const PANICKING_OFFER_CHANCE = 0.05;
/** The same, if it is made only from the variable that has the wanted name. */
const NAMESAKE_WEIGHT = 30;
/** A hole's second search requires up to this many variables. Each after the first scales its chances by the share. */
const MOST_REQUIRED = 3;
const SHARE_FOR_EACH = 0.25;

/** The search for a problem, as the palette makes it too. */
export function searchFor(problem: Problem): SearchParams {
  const { site, inputs, adapt } = problem;
  const context = contextAt(site.node);
  // A `?` or an `.await` cannot go in a closure, and another `?` is no answer to one that fails.
  const isInner = adapt !== undefined || site.node.parent?.is('try_expression');
  return {
    query: queryOf(problem),
    context: isInner ? { ...context, returns: undefined, async: false } : context,
    inputs: inputs.map(({ name, keep, immutable, optional }): InputFacts => ({ name, keep, immutable, optional })),
  };
}

/** The likeliest first. `crates` are the standard crates within reach, if not all are. */
export function candidatesFor(problem: Problem, engine: Engine, crates: string[] | undefined): Candidate[] {
  const certain = withoutSearch(problem);
  const found = certain
    ? [{ insertions: [{ parts: certain, imports: [] }], chance: 1 }]
    : [...search(problem, engine, crates), ...withAllUnused(problem, engine, crates)];
  // What is left is the chance that none of them is meant.
  const none = Math.max(0, 1 - sumOf(found));
  const weighed = problem.kind === 'hole' ? byVariables(found, problem) : byOffers(found, problem);
  const total =
    problem.kind === 'hole' ? sumOf(weighed) / Math.min(1, sumOf(found) || OFFERED_CHANCE) : sumOf(weighed) + none;
  return weighed.map((each) => ({ ...each, chance: each.chance / (total || 1) })).sort((a, b) => b.chance - a.chance);
}

export function placeholdersOf({ parts }: Insertion): Placeholder[] {
  return parts.filter((part) => typeof part !== 'string');
}

export function textOf({ parts }: Insertion, fill: (placeholder: Placeholder) => string): string {
  return parts.map((part) => (typeof part === 'string' ? part : fill(part))).join('');
}

/** The two mismatches that types cannot express: a whole number for a float, and a value for a generic `&T`. */
function withoutSearch({ kind, site, inputs, expected }: Problem): Insertion['parts'] | undefined {
  if (kind !== 'mismatch') return undefined;
  if (inputs[0].type === INTEGER && /^f(32|64)$/.test(expected) && /^-?\d[\d_]*$/.test(site.node.text))
    return [`${site.node.text}.0`];
  return /^&(mut )?_$/.test(expected) ? [expected.slice(0, -1), { name: 'value', input: 0, tight: true }] : undefined;
}

function search(problem: Problem, engine: Engine, crates: string[] | undefined): Candidate[] {
  const { kind, inputs, expected, leastConfidence, adapt = (insertion): Insertion => insertion } = problem;
  if (/^&?(mut )?_$/.test(expected)) return [];
  const usual = kind === 'mismatch' ? literalTypes(inputs[0], expected) : undefined;
  const variants = usual?.map((type) => ({ ...problem, inputs: [{ ...inputs[0], type }] }));
  return (variants ?? [problem]).flatMap((variant) => {
    const answer = engine.search({
      ...searchFor(variant),
      leastConfidence,
      limit: SEARCH_LIMIT,
      unstable: false,
      rich: true,
    });
    // A corrected name is another type than the user's.
    if (answer.error || answer.corrections.length > 0) return [];
    return answer.results
      .filter(
        (result) => isComplete(result) && (!crates || isAvailable(result, crates)) && (!usual || takesLiteral(result)),
      )
      .map((result) => ({
        insertions: [result, ...(result.spellings ?? [])].flatMap(
          ({ insertion }) => (insertion && adapt(insertion)) ?? [],
        ),
        chance: result.confidence ?? 0,
      }))
      .filter(({ insertions }) => insertions.length > 0);
  });
}

/** A cheap answer from one variable ends the search early, so those that use every unused one are asked for apart. */
function withAllUnused(problem: Problem, engine: Engine, crates: string[] | undefined): Candidate[] {
  const count = problem.inputs.filter(({ isUnused }) => isUnused).length;
  if (count < 2 || count > MOST_REQUIRED) return [];
  const inputs = problem.inputs.map((input) => ({ ...input, optional: !input.isUnused }));
  return search({ ...problem, inputs }, engine, crates).map((found) => ({
    ...found,
    chance: found.chance * SHARE_FOR_EACH ** (count - 1),
  }));
}

function byVariables(candidates: Candidate[], { inputs, expected }: Problem): Candidate[] {
  const wrapped = inputs.flatMap(({ type, keep, name = '' }, input): Candidate[] => {
    const parts = ['Ok(', { name, input }, ')'];
    const fits = !keep && plainFixes('x', type, expected).includes('Ok(x)');
    const isFound = candidates.some(
      ({ insertions }) => textOf(insertions[0], (each) => `a${each.input}`) === `Ok(a${input})`,
    );
    return fits && !isFound ? [{ insertions: [{ parts, imports: [] }], chance: OFFERED_CHANCE }] : [];
  });
  return [...candidates, ...wrapped].map(({ insertions, chance }) => {
    const used = placeholdersOf(insertions[0]).map(({ input }) => inputs[input!]);
    const byName = used.length === 1 && used[0].isNamesake ? NAMESAKE_WEIGHT : 1;
    return { insertions, chance: used.reduce((product, { weight = 1 }) => product * weight, chance * byName) };
  });
}

function byOffers(candidates: Candidate[], problem: Problem): Candidate[] {
  const {
    site,
    inputs: [value],
    expected,
    offered,
    inMenu = offered,
    adapt,
  } = problem;
  // The user wrote this value here on purpose, so the least change is as likely as what a compiler suggests.
  const isSimple = !adapt && (!expected.startsWith('&') || bindingOf(site.node) >= Binding.Prefix);
  const hinted = [...new Set([...offered, ...(isSimple ? plainFixes(value.code, value.type, expected) : [])])];
  const compact = (code: string): string =>
    code.replace('.expect("REASON")', '.unwrap()').replace(/\s+|\b[a-z_]+::(?!<)/g, '');
  const spells = ({ insertions }: Candidate, code: string): boolean =>
    insertions.some((insertion) => compact(textOf(insertion, () => value.code)) === compact(code));
  // The compilers do not look at later uses, and may move a value that must be kept.
  const moves = (code: string): boolean =>
    !/^(&|[iuf](\d+|size)$|bool$|char$|\{)/.test(value.type) &&
    !/^&|\.(to_|as_|clone)/.test(code.replace(value.code, ''));
  const unfound = hinted
    .filter((code) => !candidates.some((candidate) => spells(candidate, code)) && !(value.keep && moves(code)))
    .map((code): Candidate => {
      const at = code.endsWith(value.code)
        ? code.length - value.code.length
        : code.lastIndexOf(value.code, code.startsWith(value.code) ? 0 : undefined);
      const parts = [code.slice(0, at), { name: 'value', input: 0 }, code.slice(at + value.code.length)];
      return {
        insertions: [{ parts, imports: [] }],
        chance: /\.(unwrap|expect)\(/.test(parts[2] as string) ? PANICKING_OFFER_CHANCE : OFFERED_CHANCE,
      };
    });
  return [...candidates, ...unfound].map((candidate) => {
    const isOffered = inMenu.some((code) => spells(candidate, code));
    // rustc suggests `.into()` wherever there is a `From` impl, which says nothing that the search did not know.
    const isEvidence = hinted.some((code) => !code.endsWith('.into()') && spells(candidate, code));
    return { ...candidate, isOffered, chance: candidate.chance * (isEvidence ? OFFERED_WEIGHT : 1) };
  });
}

function sumOf(candidates: Candidate[]): number {
  return candidates.reduce((total, { chance }) => total + chance, 0);
}

function isComplete({ call, insertion, unstable, deprecated, unsafe, reachable }: SearchResult): boolean {
  const hasGap = !insertion || placeholdersOf(insertion).some(({ input }) => input === undefined);
  return call !== null && !hasGap && reachable && !unstable && !deprecated && !unsafe;
}

/** A literal has no type until a parameter gives it one, so only a trait's method can be called on it. */
function takesLiteral({ steps, trait, insertion }: SearchResult): boolean {
  return !steps && (trait !== null || !placeholdersOf(insertion!).some(({ tight }) => tight));
}
