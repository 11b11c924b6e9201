// Inserts a result that the user chose: the value at the caret, and variables in scope, go where their types fit.
import { lex } from '../../common/lexer';
import type { Engine } from '../engine';
import type { InsertAnswer, Insertion, Placeholder } from '../protocol';
import { parseQuery } from '../query/parse';
import { placeholdersOf } from './candidates';
import { borrowFor } from './coercion';
import { type Filling, planEdit } from './edit';
import { type InferredTypes, inputsAt } from './holes';
import { standardCratesOf, withoutStd } from './no-std';
import type { Input, Problem } from './problem';
import { variableNamed } from './scope';
import { contextAt, type Site } from './site';
import { typeOfValue } from './written-types';

export const NO_SITE =
  'Nothing was inserted. Select a whole expression, or put the cursor on a value or where one can go.';

export interface InsertRequest {
  site: Site;
  query: string;
  insertion: Insertion;
  inferred: InferredTypes;
  /** The problem that the query was made for, which says whose each input is. */
  problem?: Problem;
}

export function insertResult(request: InsertRequest, engine: Engine): InsertAnswer {
  const { site } = request;
  const crates = standardCratesOf(site.node.file);
  const chosen = withoutStrayTry(request.insertion, site);
  const insertion = crates ? withoutStd(chosen, crates, engine) : chosen;
  if (!insertion) return { refusal: 'Nothing was inserted. This code needs std or alloc, and the crate is no_std.' };
  const fillings = fillingsFor({ ...request, insertion });
  if (!fillings) return { refusal: 'Nothing was inserted. This result has no place for the value at the cursor.' };
  const edit = planEdit(site, insertion, (placeholder) => fillings.get(placeholder));
  if (!edit) return { refusal: NO_SITE };
  const { start, end, parts, useLines } = edit;
  return { edit: { start, end, parts, useLines } };
}

/** The panel may have searched while the cursor was in another function, which allowed `?`. */
function withoutStrayTry(insertion: Insertion, { node }: Site): Insertion {
  if (/Result|Option/.test(contextAt(node).returns ?? '')) return insertion;
  const unwrapped = (code: string): string =>
    lex(code).reduceRight(
      (whole, { text, start, end }) => (text === '?' ? `${whole.slice(0, start)}.unwrap()${whole.slice(end)}` : whole),
      code,
    );
  return { ...insertion, parts: insertion.parts.map((part) => (typeof part === 'string' ? unwrapped(part) : part)) };
}

/** Which of a query's inputs the value at a site is: the first that its type fits, or else the first. */
export function inputOfValue({ node }: Site, query: string, inferred: InferredTypes): number {
  const type = typeOfValue(node) ?? inferred.get(variableNamed(node)?.node.start ?? -1);
  const fits = inputTypes(query).map((wanted) => (type === undefined ? undefined : borrowFor(type, wanted)));
  return Math.max(0, fits.includes('') ? fits.indexOf('') : fits.findIndex((fit) => fit !== undefined));
}

/** Undefined if the value at the site would be lost. */
function fillingsFor({
  site,
  query,
  insertion,
  inferred,
  problem,
}: InsertRequest): Map<Placeholder, Filling> | undefined {
  const placeholders = placeholdersOf(insertion);
  const fillings = new Map<Placeholder, Filling>();
  if (problem) {
    for (const each of placeholders) if (each.input !== undefined) fillings.set(each, problem.inputs[each.input]);
    return site.kind === 'value' && fillings.size === 0 ? undefined : fillings;
  }

  const types = inputTypes(query);
  const passed = (placeholder: Placeholder, { code, type }: Input): string => {
    const next = insertion.parts[insertion.parts.indexOf(placeholder) + 1];
    // A method call borrows its receiver by itself.
    if (placeholder.tight && typeof next === 'string' && /^[.[]/.test(next)) return code;
    return (borrowFor(type, types[placeholder.input ?? -1] ?? '') ?? '') + code;
  };
  const unused =
    site.kind === 'empty'
      ? inputsAt(site, inferred)
      : inputsAt(site, inferred).filter(({ code }) => code !== site.node.text);
  if (site.kind === 'value') {
    const { node } = site;
    const input = inputOfValue(site, query, inferred);
    const own =
      placeholders.find((each) => each.input === input) ??
      placeholders.find(({ input }) => input !== undefined) ??
      placeholders.at(0);
    if (!own) return undefined;
    const variable = variableNamed(node);
    const type = variable && (typeOfValue(node) ?? inferred.get(variable.node.start));
    fillings.set(own, { code: type ? passed(own, { code: node.text, type }) : node.text });
  }
  for (const placeholder of placeholders.filter((each) => !fillings.has(each))) {
    const wanted = types[placeholder.input ?? -1] as string | undefined;
    const fitting = unused.filter(({ type }) => wanted && borrowFor(type, wanted) !== undefined);
    const chosen = fitting.find(({ code }) => code === placeholder.name) ?? fitting.at(0);
    if (!chosen) continue;
    unused.splice(unused.indexOf(chosen), 1);
    fillings.set(placeholder, { code: passed(placeholder, chosen), isStop: true });
  }
  return fillings;
}

/** None for a search by name, whose placeholders are the item's own parameters. */
function inputTypes(query: string): string[] {
  const { inputs, outputs } = parseQuery(query);
  return outputs ? inputs.map(({ start, end }) => query.slice(start, end)) : [];
}
