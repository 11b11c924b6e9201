// Makes edits of a problem's candidates, and keeps those that the code around the place can take.
import type { Engine } from '../engine';
import type { Insertion } from '../protocol';
import { candidatesFor, placeholdersOf, textOf } from './candidates';
import { type Edit, planEdit } from './edit';
import { hasFixedType } from './expressions';
import { standardCratesOf, withoutStd } from './no-std';
import { type Problem, queryOf } from './problem';
import { variablesAt } from './scope';
import { isPlaceWithin, valueNodeOf } from './site';
import { hasBlank } from './type-query';
import { isReturned, outermost } from './written-types';

export interface Fix extends Edit {
  /** The estimated chance that it is the code that the user means. */
  chance: number;
  /** Safe to apply without a look. */
  isConfident: boolean;
  /** rustc or rust-analyzer offers it, in this spelling or another. */
  isOffered: boolean;
  /** It has the right type, but borrows a value that the function owns, so the signature must change too. */
  returnsBorrow: boolean;
}

type Fault = 'needs inference' | 'recurses' | 'returns a borrow' | 'borrows a temporary';

const CONFIDENT_CHANCE = 0.7;
/** Calls whose result type comes from the code around them. */
const NEEDS_INFERENCE = /\.(into|try_into|parse|collect|sum|product|as_ref|as_mut|borrow)\(\)|\bDefault::default\b/;

/** The methods that std's blanket impls forward to these. */
const FORWARDED: Record<string, string | undefined> = { from: 'into', try_from: 'try_into', from_str: 'parse' };

/** The best first. `floor` gives the least chance that is still wanted beside the fixes so far. */
export function findFixes(problem: Problem, engine: Engine, limit: number, floor?: (fixes: Fix[]) => number): Fix[] {
  const { site, inputs, isGuess } = problem;
  const crates = standardCratesOf(site.node.file);
  const isCertain = !isGuess && !hasBlank(queryOf(problem));
  const fixes: Fix[] = [];
  for (const { insertions, chance, isOffered = false } of candidatesFor(problem, engine, crates)) {
    if (floor && chance < floor(fixes)) break;
    for (const spelling of insertions) {
      const fault = faultAt(problem, spelling);
      const returnsBorrow = fault === 'returns a borrow';
      const usable = (!fault || returnsBorrow) && (crates ? withoutStd(spelling, crates, engine) : spelling);
      const edit = usable && planEdit(site, usable, ({ input }) => ({ code: inputs[input!].code }));
      if (!edit || edit.code === site.node.text) continue;
      // Someone who leaves a hole beside a variable of the right type usually means to do something with it first.
      const isBare = inputs.some(({ code, isNamesake }) => code === edit.code && !isNamesake);
      const isConfident = fixes.length === 0 && isCertain && !returnsBorrow && !isBare && chance >= CONFIDENT_CHANCE;
      if (!fixes.some(({ code }) => code === edit.code))
        fixes.push({ ...edit, chance, isConfident, isOffered, returnsBorrow });
      break;
    }
    if (fixes.length === limit) break;
  }
  return fixes;
}

/** What the types alone do not decide: whether inference has enough to go on, and whether a borrow lives long enough. */
function faultAt(problem: Problem, insertion: Insertion): Fault | undefined {
  const { site, inputs, expected, adapt } = problem;
  const code = textOf(insertion, () => 'x');
  if (!hasFixedType(site.node) && !adapt && NEEDS_INFERENCE.test(code)) return 'needs inference';
  if (recurses(problem, insertion)) return 'recurses';
  if (!expected.includes('&')) return undefined;
  const node = valueNodeOf(site);
  const owned = placeholdersOf(insertion).filter(({ input }) => {
    const { type, name } = inputs[input!];
    return !/&|^(bool|char|[iuf](\d+|size))$/.test(type) && (name !== undefined || !isPlaceWithin(site.node));
  });
  if (owned.length === 0 || /\bleak\(/.test(code)) return undefined;
  if (isReturned(node)) return 'returns a borrow';
  // Only a plain `&` keeps a temporary alive past its `let`.
  const isTemporary = site.kind === 'value' && inputs[0].name === undefined;
  const isBound = isTemporary && outermost(node).parent?.is('let_declaration');
  return isBound && !/^&(mut )?x$/.test(code) ? 'borrows a temporary' : undefined;
}

/** The search leaves the enclosing function out, but in a trait impl it can still be reached through the trait. */
function recurses({ site, inputs }: Problem, insertion: Insertion): boolean {
  const item = site.node.closest('function_item');
  const name = item?.child('name')?.text;
  if (!name || !item.parent?.parent?.child('trait') || !isReturned(valueNodeOf(site))) return false;
  const first = item.child('parameters')?.named.at(0);
  const parameter = variablesAt(site.node).find(({ declaration }) => declaration === first)?.name;
  const code = textOf(insertion, ({ input }) => (inputs[input!].code === parameter ? '§' : 'x'));
  const names = [name, FORWARDED[name] ?? name].join('|');
  return new RegExp(`§\\.(${names})\\b|::(${names})\\(${first ? '§' : ''}`).test(code);
}
