// Holes (`todo!()`, `unimplemented!()` and `_`), and the variables that could fill them.
import type { Engine } from '../engine';
import type { TextRange } from '../protocol';
import { isHole } from './expressions';
import { canFix, type Input, type Problem } from './problem';
import { cleanType, type Report } from './reports';
import { isPassedBefore, usesOf, type Variable, variablesAt } from './scope';
import { contextAt, factsOfVariable, type Site, siteOf, valueNodeOf } from './site';
import { SourceFile, type SyntaxNode } from './syntax';
import { expectedName, expectedType, typeOfVariable } from './written-types';

/** The types of variables that the text does not give, by the offset of each one's declaration. */
export type InferredTypes = ReadonlyMap<number, string>;

const HOLE_TEXT = /\b(?:todo|unimplemented)(?=!)|(?<![\w'])_\b/g;
/** The search grows quickly with each input. */
const MAX_INPUTS = 6;
/** Further variables are not worth asking a compiler about. */
const MAX_VARIABLES = 12;

/** How much likelier an expression is for using a variable that nothing else uses. */
const UNUSED_WEIGHT = 8;
/** The same, for each variable that was declared after it. */
const DISTANCE_WEIGHT = 0.9;

/** A quick test that spares most requests a parse. */
export function mayHaveHole(text: string): boolean {
  return text.search(HOLE_TEXT) >= 0;
}

/** The holes that touch a range. */
export function holesIn(file: SourceFile, range: TextRange): Site[] {
  const from = file.text.lastIndexOf('\n', range.start - 1) + 1;
  const lines = file.text.slice(from, range.end + 'unimplemented!'.length);
  return [...lines.matchAll(HOLE_TEXT)].flatMap(({ index }) => {
    const token = file.tokenAt(from + index);
    const node = token?.text === '_' ? token : token?.closest('macro_invocation');
    const isTouched = node && node.start <= range.end && range.start <= node.end;
    return isTouched && isHole(node) && canFix(node) ? siteOf(node) : [];
  });
}

/** The variables that code at a place could be made from, the latest first. */
export function usableVariables(place: SyntaxNode, offset = place.start): Variable[] {
  return variablesAt(place, offset)
    .filter(({ declaration }) => !declaration?.is('let_declaration') || declaration.child('value'))
    .slice(0, MAX_VARIABLES);
}

/** Those of them whose type is known, and that have not been moved. */
export function inputsAt({ node, start }: Site, inferred: InferredTypes): Input[] {
  const wantedName = expectedName(node);
  return usableVariables(node, start).flatMap((variable, distance) => {
    const known = typeOfVariable(variable) ?? inferred.get(variable.node.start);
    const type = known && cleanType(known);
    if (!type || type === '_' || (!isPlainlyCopy(type) && isPassedBefore(variable, node))) return [];
    // An unused flag is waiting for an `if`, not for a conversion.
    const isUnused = type !== 'bool' && usesOf(variable).length === 0;
    const weight = DISTANCE_WEIGHT ** distance * (isUnused ? UNUSED_WEIGHT : 1);
    return {
      type,
      code: variable.name,
      weight,
      isUnused,
      isNamesake: variable.name === wantedName,
      ...factsOfVariable(variable, node),
    };
  });
}

/** The type that the code around a hole wants, if the file, the index or rust-analyzer's error for a `_` says. */
export function holeType(site: Site, engine: Engine, reports: Report[]): string | undefined {
  const findFunction = (path: string): SyntaxNode | undefined => {
    const [item] = engine.search({ query: path, context: contextAt(site.node), limit: 1 }).results;
    const isMeant = item?.match === 'name' && `::${item.path}`.endsWith(`::${path}`);
    return isMeant ? new SourceFile(`${item.signature} {}`).root.named[0] : undefined;
  };
  const reported = reports.flatMap(({ start, message }) =>
    start === site.start ? (/expected type `(.+)`/.exec(message)?.[1] ?? []) : [],
  );
  return expectedType(valueNodeOf(site), findFunction) ?? reported.at(0);
}

export function holeProblem(site: Site, expected: string | undefined, inferred: InferredTypes): Problem | undefined {
  if (!expected || ['()', '!', '_'].includes(expected)) return undefined;
  const all = inputsAt(site, inferred);
  const likeliest = all
    .toSorted((a, b) => Number(b.isNamesake) - Number(a.isNamesake) || b.weight! - a.weight!)
    .slice(0, MAX_INPUTS);
  const inputs = all.filter((input) => likeliest.includes(input)).map((input) => ({ ...input, optional: true }));
  return { kind: 'hole', site, inputs: inputs.reverse(), expected: cleanType(expected), offered: [] };
}

function isPlainlyCopy(type: string): boolean {
  return /^(&|\*|bool$|char$|[iuf](\d+|size)$)/.test(type);
}
