// Readings of a query that rustdoc's grammar does not have, and that a search as written leaves out.
import type { Knowledge } from '../index/knowledge';
import { foldName } from '../index/name-table';
import { splitWords, stemOf } from '../index/stems';
import type { Viewpoint } from '../index/viewpoint';
import { Place } from '../index/word-table';
import { Kind } from '../model/crate';
import { isEverydayType } from './likelihood';
import { NameResolver } from './resolve-names';
import type { PathSyntax, QuerySyntax, TypeSyntax } from './syntax';
import { partsOf, pathsIn } from './walk';

/** Changes the query in place, and gives it back. */
export function readIntent(query: QuerySyntax, knowledge: Knowledge, viewpoint: Viewpoint): QuerySyntax {
  for (const type of [...query.inputs, ...(query.outputs ?? [])]) dropUnitParameters(type);
  if (!query.outputs || query.functionName !== null) return query;
  if (query.outputs.length && isOnlyUnit(query.inputs)) Object.assign(query, { inputs: [], takesNothing: true });
  new NameFinder(query, knowledge, viewpoint).moveName();
  return query;
}

const isOnlyUnit = ([first, ...rest]: TypeSyntax[]): boolean =>
  first?.kind === 'tuple' && !first.elements.length && !rest.length;

/** `(() -> T)` is a closure without parameters. */
function dropUnitParameters(type: TypeSyntax): void {
  if (type.kind === 'function' && type.form === 'any' && isOnlyUnit(type.inputs)) type.inputs = [];
  partsOf(type).forEach(dropUnitParameters);
}

/** Finds a function's name among the inputs, as in `new -> HashMap` and `parse &str -> u8`. */
class NameFinder {
  constructor(
    private readonly query: QuerySyntax,
    private readonly knowledge: Knowledge,
    private readonly viewpoint: Viewpoint,
  ) {}

  moveName(): void {
    const { query } = this;
    for (const [at, input] of query.inputs.entries()) {
      if (input.kind !== 'path' || input.filter || !/^[\p{Ll}_].+/u.test(input.segments[0])) continue;
      const rest = input.segments.length > 1 ? this.typeAfterName(input) : undefined;
      if (!rest && !this.standsForName(input, query.inputs.at(at + 1))) continue;
      query.functionName = input.segments[0];
      query.inputs = query.inputs.toSpliced(at, 1, ...(rest ? [rest] : []));
      return;
    }
  }

  /** `parse String` was parsed as the path `parse::String`. Gives `String`, unless there is such a path. */
  private typeAfterName(path: PathSyntax): PathSyntax | undefined {
    const { query, knowledge, viewpoint } = this;
    const [name, ...segments] = path.segments;
    const head = /^\S+?(?<!:)\s+(?=[\p{L}_])/u.exec(query.text.slice(path.start, path.nameRange.end))?.[0];
    if (head?.trim() !== name || path.quoted || !this.namesAFunction(name)) return undefined;
    if (new NameResolver(knowledge, viewpoint, query).meanings(path).length) return undefined;
    return { ...path, segments, start: path.start + head.length };
  }

  private standsForName(path: PathSyntax, next: TypeSyntax | undefined): boolean {
    const { query, knowledge } = this;
    const [name] = path.segments;
    if (path.segments.length > 1 || path.args.length || path.bindings.length) return false;
    // A name that comes twice is a type or a variable.
    if (pathsIn(query).some((other) => other.path !== path && other.path.segments[0] === name)) return false;
    const types = knowledge.index.typesNamed(name);
    if (types.some(({ head, spelling }) => spelling === name && !knowledge.paths.isNameless(head))) return false;
    // People write types in lower case too, as in `path, usize -> bool`, but then with a comma after them.
    const isLabel = next !== undefined && !query.text.slice(path.end, next.start).includes(',');
    const isLikely = (head: number): boolean => knowledge.index.crateOf(head)?.isStd || isEverydayType(knowledge, head);
    if (!isLabel && types.some(({ head }) => isLikely(head))) return false;
    return this.namesAFunction(name) || ((path.quoted || name.includes('_')) && this.isPartOfAName(name));
  }

  private namesAFunction(name: string): boolean {
    const folded = foldName(name);
    return this.knowledge.index.crates.some((crate) =>
      [Kind.Function, Kind.Method].some((kind) => crate.findByName(folded, name, kind).length > 0),
    );
  }

  private isPartOfAName(name: string): boolean {
    const { crates } = this.knowledge.index;
    return splitWords(name).every((word) =>
      crates.some(({ words }) => words.entries(stemOf(word)).some((entry) => entry & Place.Name)),
    );
  }
}
