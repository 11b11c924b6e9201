// What each name in a query means: some types or traits, a variable, or a slip for another name.
import type { Knowledge } from '../index/knowledge';
import { type NamedType, NO_ITEM } from '../index/linked-index';
import { foldName } from '../index/name-table';
import { mentionsAsWritten } from '../index/signature-table';
import type { Viewpoint } from '../index/viewpoint';
import type { Correction } from '../protocol';
import { Kind } from '../model/crate';
import { WEIGHTS } from '../ranking/cost';
import { Head } from '../types/heads';
import { withAgreement, withMemberNamed } from './agreement';
import { allowedEdits, editDistance } from './edit-distance';
import { passesFilter } from './kinds';
import { Likelihood, MAX_MODULE_DEPTH } from './likelihood';
import type { PathSyntax, QuerySyntax } from './syntax';
import { pathsIn, type PlacedPath } from './walk';

export interface Meaning {
  head: number;
  /** 0 for the likeliest. */
  cost: number;
}

export type Resolution =
  | { kind: 'types'; key: string; meanings: Meaning[] }
  | { kind: 'variable'; number: number; name: string }
  /** `I::Item`, where `owner` is the path without its last segment. */
  | { kind: 'projection'; owner: PathSyntax; name: string }
  | { kind: 'self' };

const MAX_PATHS_COMPARED = 20;
/** As in rustdoc, however long the name. */
const MAX_EDITS = 2;
const MAX_COMPLETIONS_TRIED = 40;
/**
 * Generated crates give thousands of types one name (`R`, `RegisterBlock`). Past this many, finding each one's
 * import path would outlast a keystroke, so they are judged by where they are declared.
 */
const CROWD = 120;
const MAX_MEANINGS = 4000;

export class NameResolver {
  readonly corrections: Correction[] = [];
  /** The names of the query's variables, by number. */
  readonly variables: string[] = [];
  /** Names that were taken for variables only because no type has them. */
  readonly unknown: PathSyntax[] = [];
  private readonly resolved = new Map<PathSyntax, Resolution>();
  private readonly alone = new Map<PathSyntax, Meaning[]>();
  readonly likelihood: Likelihood;
  private readonly paths: PlacedPath[];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly viewpoint: Viewpoint,
    private readonly query: QuerySyntax,
  ) {
    this.likelihood = new Likelihood(knowledge, viewpoint);
    this.paths = pathsIn(query);
  }

  resolve(path: PathSyntax): Resolution {
    let resolution = this.resolved.get(path);
    if (!resolution) this.resolved.set(path, (resolution = this.resolveAnew(path)));
    return resolution;
  }

  /** What the path could mean where it stands, the likeliest first. Nothing for a variable. */
  possibleHeads(path: PathSyntax): number[] {
    const resolution = this.resolve(path);
    if (resolution.kind !== 'types') return [];
    return resolution.meanings.map(({ head }) => head).filter((head) => this.fits(path, head));
  }

  /** The types and traits of exactly this name, whatever its case, the likeliest first. */
  meanings(path: PathSyntax, name = path.segments[path.segments.length - 1]): Meaning[] {
    const { index, paths } = this.knowledge;
    let found = index.typesNamed(name);
    if (path.filter) found = found.filter(({ head }) => passesFilter(path.filter, index.kind(head), 0));
    if (found.length > CROWD && path.args.length)
      found = found.filter(({ head }) => index.kind(head) === Kind.Trait || index.isGeneric(head));
    if (path.segments.length > 1)
      found = this.under(
        found,
        path.segments.slice(0, -1).map((segment) => segment.toLowerCase()),
      );
    if (found.length === 1) return [{ head: found[0].head, cost: 0 }];
    const meanings = this.ranked(found, name, !path.args.length);
    const typed = `::${path.segments.join('::')}`;
    const rivals = meanings.slice(0, MAX_PATHS_COMPARED).map(({ head }) => paths.of(head).text);
    meanings.forEach((meaning, at) => {
      const isTraced = at < MAX_PATHS_COMPARED;
      // `regex::Regex` is the whole path of one type, and only a part of `regex::bytes::Regex`.
      const isInPart = path.segments.length > 1 && !(isTraced && `::${paths.of(meaning.head).text}`.endsWith(typed));
      if (isInPart || (isTraced && !this.fits(path, meaning.head))) meaning.cost += WEIGHTS['type does not fit'];
      if (isTraced && this.isVariant(meaning.head, rivals)) meaning.cost += WEIGHTS['type is a variant'];
    });
    return fromZero(meanings);
  }

  /** Whether a rival has its path but for the last module, as `regex::Regex` has that of `regex::bytes::Regex`. */
  private isVariant(head: number, rivalPaths: string[]): boolean {
    const { segments } = this.knowledge.paths.of(head);
    return (
      segments.length > 2 &&
      !this.viewpoint.isImported(head) &&
      rivalPaths.includes(segments.toSpliced(-2, 1).join('::'))
    );
  }

  /** Whether it can take the path's arguments, and is a trait if it has to be. */
  private fits(path: PathSyntax, head: number): boolean {
    const { types } = this.knowledge;
    if (types.isTrait(head)) return true;
    if (path.bindings.length || this.paths.some((each) => each.path === path && each.isBound)) return false;
    if (!path.args.length || head < Head.FirstDefinition || !types.isIndexed(head)) return true;
    return path.args.length <= types.writtenDefinition(head).generics.params.length;
  }

  /** The path's meanings, with those that go with the query's other types moved up. */
  private meaningsInQuery(path: PathSyntax): Meaning[] {
    const alone = (each: PathSyntax): Meaning[] => {
      if (!this.alone.has(each)) this.alone.set(each, this.meanings(each));
      return this.alone.get(each) ?? [];
    };
    let meanings = alone(path);
    if (meanings.length < 2) return meanings;
    const { functionName } = this.query;
    if (functionName !== null) meanings = fromZero(withMemberNamed(this.knowledge, meanings, functionName));
    const others = new Map(this.paths.map((each) => [each.path.segments.join('::'), each.path]));
    others.delete(path.segments.join('::'));
    const named = [...others.values()].filter(({ segments }) => !this.isVariableName(segments[0])).map(alone);
    return fromZero(
      withAgreement(
        this.knowledge,
        meanings,
        named.filter(({ length }) => length > 0),
      ),
    );
  }

  /** The likeliest first, each at its `Likelihood` cost. */
  ranked(types: readonly NamedType[], typed?: string, isBare = false): Meaning[] {
    const isCrowd = types.length > CROWD;
    const meanings: Meaning[] = [];
    let traced = 0;
    for (const { head, spelling } of types) {
      const isTraced = !isCrowd || (traced < CROWD && this.standsOut(head) && ++traced > 0);
      if (!isTraced && meanings.length >= MAX_MEANINGS) {
        if (this.viewpoint.hasImports) continue;
        break;
      }
      const cost = isTraced ? this.likelihood.cost(head, isBare) : this.likelihood.roughCost(head);
      meanings.push({ head, cost: cost + (spelling === (typed ?? spelling) ? 0 : WEIGHTS['type in other case']) });
    }
    return meanings.sort((a, b) => a.cost - b.cost || a.head - b.head);
  }

  /** Whether it may be much nearer than its declaration suggests. */
  private standsOut(head: number): boolean {
    const { index } = this.knowledge;
    const { viewpoint } = this;
    if (index.crateOf(head)?.isStd ?? true) return true;
    return viewpoint.hasImports && viewpoint.importsThrough(index.name(index.owner(head)));
  }

  /**
   * rustdoc's index lacks a type that has no public path, or that no signature mentions, and reads its name as a
   * variable. This gives that variable's number, so that we find what it finds.
   */
  variableInRustdoc(path: PathSyntax): number | undefined {
    return this.isLackingInRustdoc(path, this.resolve(path)) ? this.variable(path.segments[0]).number : undefined;
  }

  /** Whether that is so of any name that has been resolved. */
  differsFromRustdoc(): boolean {
    let differs = false;
    this.resolved.forEach((resolution, path) => (differs ||= this.isLackingInRustdoc(path, resolution)));
    return differs;
  }

  private isLackingInRustdoc(path: PathSyntax, resolution: Resolution): boolean {
    const { index, paths } = this.knowledge;
    if (resolution.kind !== 'types' || path.segments.length > 1 || path.args.length || path.filter || path.quoted)
      return false;
    const isLacking = ({ head }: Meaning): boolean =>
      index.crateOf(head)
        ? paths.isNameless(head)
        : !index.cratesNaming(head).some((each) => mentionsAsWritten(each, head));
    return resolution.meanings.length > 0 && resolution.meanings.every(isLacking);
  }

  private resolveAnew(path: PathSyntax): Resolution {
    const { segments, filter } = path;
    const name = segments[segments.length - 1];
    if (filter === 'keyword' && name === 'mut')
      return { kind: 'types', key: name, meanings: [{ head: Head.Mut, cost: 0 }] };
    if (segments.length === 1) {
      if (name === 'Self' && !filter) return { kind: 'self' };
      const isBare = !filter && !path.quoted && !path.args.length;
      if (filter === 'generic' || (isBare && this.isVariableName(name))) return this.variable(name);
    } else if (!filter && (segments[0] === 'Self' || this.isVariableName(segments[0]))) {
      const meanings = this.meanings(path);
      if (!meanings.length)
        return {
          kind: 'projection',
          owner: { ...path, segments: segments.slice(0, -1), args: [], bindings: [] },
          name,
        };
    }

    const key = `${filter} ${segments.join('::')}`;
    const meanings = this.meaningsInQuery(path);
    if (meanings.length) return { kind: 'types', key, meanings };
    const corrected = path.quoted ? undefined : this.correct(path);
    if (corrected) return { kind: 'types', key, meanings: corrected };
    this.unknown.push(path);
    const couldBeVariable =
      segments.length === 1 && !filter && !path.quoted && !path.args.length && !path.bindings.length;
    return couldBeVariable ? this.variable(name) : { kind: 'types', key, meanings };
  }

  private isVariableName(name: string): boolean {
    return (name.length <= 2 && /^\p{L}$/u.test(name)) || this.query.generics.includes(name);
  }

  private variable(name: string): Resolution & { kind: 'variable' } {
    let number = this.variables.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    if (number < 0) number = this.variables.push(name) - 1;
    return { kind: 'variable', number, name: this.variables[number] };
  }

  /** Those with the qualifiers, which are in lower case, in their path. */
  under(types: readonly NamedType[], qualifiers: string[]): readonly NamedType[] {
    const { index } = this.knowledge;
    if (types.length <= CROWD) return types.filter(({ head }) => this.isUnder(head, qualifiers));
    const lowered = new Map<string, string>();
    const isDeclaredUnder = ({ head }: NamedType): boolean => {
      let left = qualifiers.length;
      for (let depth = 0; left > 0 && depth < MAX_MODULE_DEPTH && (head = index.owner(head)) !== NO_ITEM; depth++) {
        const name = index.name(head);
        if (!lowered.has(name)) lowered.set(name, name.toLowerCase());
        if (lowered.get(name) === qualifiers[left - 1]) left--;
      }
      return left === 0;
    };
    // The nearest are followed through their re-exports too.
    return types.filter((type, at) => isDeclaredUnder(type) || (at < CROWD && this.isUnder(type.head, qualifiers)));
  }

  /** Whether the qualifiers occur, in order, in one of the type's paths. */
  private isUnder(head: number, qualifiers: string[]): boolean {
    const { paths } = this.knowledge;
    const holds = (segments: readonly string[]): boolean => {
      let matched = 0;
      for (const segment of segments.slice(0, -1)) if (segment.toLowerCase() === qualifiers[matched]) matched++;
      return matched >= qualifiers.length;
    };
    if (head < Head.FirstDefinition) return ['std', 'core'].some((crate) => holds([crate, 'primitive', '']));
    return (
      holds(paths.of(head).segments) ||
      holds(paths.definition(head)) ||
      paths.all(head).some(({ segments }) => holds(segments))
    );
  }

  /** The nearest known name; or for a name that is still being typed, the likeliest that it begins. */
  private correct(path: PathSyntax): Meaning[] | undefined {
    const { index, popularity } = this.knowledge;
    const typed = path.segments[path.segments.length - 1];
    const folded = foldName(typed);
    const limit = Math.min(allowedEdits(folded), MAX_EDITS);
    const isUnfinished =
      path.nameRange.end === this.query.text.length && this.query.outputs !== null && typed.length > 1;
    const distances = new Map<string, number>();
    const note = (spelling: string, distance: number): unknown =>
      distance <= limit && distance < (distances.get(spelling) ?? Infinity) && distances.set(spelling, distance);
    for (const crate of index.crates) {
      const { names } = crate;
      const spellingAt = (at: number): string => index.nameEntry(crate, names.entries(at)[0]).spelling;
      names.eachNear(folded, limit, true, (at) => {
        const distance = editDistance(folded, names.name(at), limit);
        if (distance <= limit) note(spellingAt(at), distance);
      });
      let tried = 0;
      if (!isUnfinished || crate.entry.scope === 'transitive') continue;
      names.eachWithPrefix(folded, (at) => {
        if (names.namesAType(at)) note(spellingAt(at), 0);
        return ++tried < MAX_COMPLETIONS_TRIED;
      });
    }
    for (const [name, [head]] of index.phantomTypesByName()) note(index.name(head), editDistance(folded, name, limit));

    let best: { used: string; meanings: Meaning[]; cost: number } | undefined;
    for (const [used, distance] of distances) {
      const meanings = this.meanings(path, used);
      if (!meanings.length) continue;
      const cost = 10 * distance + this.likelihood.cost(meanings[0].head) - popularity.of(meanings[0].head) / 2;
      if (!best || cost < best.cost) best = { used, meanings, cost };
    }
    if (best) this.corrections.push({ typed, used: best.used, ...path.nameRange });
    return best?.meanings;
  }
}

/** The likeliest first, at a cost of 0. */
function fromZero(meanings: Meaning[]): Meaning[] {
  const sorted = meanings.toSorted((a, b) => a.cost - b.cost || a.head - b.head);
  return sorted.map(({ head, cost }) => ({ head, cost: cost - sorted[0].cost }));
}
