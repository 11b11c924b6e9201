// `impl Trait for _` lists a trait's implementors, and `impl _ for Type` a type's traits. Blanket impls come last.
import { NO_ITEM } from '../../index/linked-index';
import type { ImplEntry } from '../../index/type-table';
import { Flag } from '../../model/crate';
import { toReadings } from '../../query/resolve-reading';
import type { ImplSyntax, TypeSyntax } from '../../query/syntax';
import { Head } from '../../types/heads';
import { mayUnify } from '../../types/inference';
import { EMPTY_DEFINITION } from '../../types/records';
import { bound, innerHead, mapArgs, Tag, Term, UNKNOWN, withoutReferences } from '../../types/term';
import { Hit } from '../hit';
import type { Found, Search } from '../search';
import { type ImplRow, implRow } from './impl-row';

/** The share of the rows that blanket impls may take, where there are too many to list all. */
const BLANKET_SHARE = 0.2;
/** Of a trait with thousands of implementors, this many for each row are ranked in full. */
const RANKED_PER_ROW = 4;
const UNUSUAL = Flag.Unstable | Flag.Hidden | Flag.Private | Flag.Deprecated | Flag.Conditional;

export function searchImpls(search: Search, syntax: ImplSyntax): Found<Hit> {
  const { limit, knowledge } = search;
  const trait = read(search, { ...syntax.trait, kind: 'impl', bounds: [syntax.trait] })?.args[0];
  const self = read(search, syntax.self);
  const isKnown = self !== undefined && innerHead(asWritten(self)) !== Head.Any;
  if (!self || (syntax.trait.kind !== 'wildcard' && !trait) || (!trait && !isKnown))
    return { hits: [], more: false, exhausted: false };

  const finder = new ImplFinder(search, self, trait);
  const heads =
    isKnown || !trait ? [innerHead(asWritten(self))] : likeliestFirst(search, knowledge.types.implementors(trait.head));
  const rows: ImplRow[] = [];
  for (let at = 0; at < heads.length && rows.length <= RANKED_PER_ROW * limit; at++)
    rows.push(...finder.written(heads[at]));
  if (isKnown) rows.push(...finder.automatic());
  const own = rank(search, rows, isKnown);
  const blanket = rank(search, isKnown ? finder.blanketFor(rows) : finder.written(Head.Any), isKnown);
  const room = Math.max(limit - own.length, Math.floor(BLANKET_SHARE * limit));
  const shown = blanket.slice(0, room);
  const hits = [...own.slice(0, limit - shown.length), ...shown];
  return { hits, more: hits.length < own.length + blanket.length, exhausted: false };
}

/** A trait in the place of the type is any type that has the trait. Only `dyn Trait` has impls written for it. */
function asWritten(type: Term): Term {
  return type.tag === Tag.Opaque ? new Term(Tag.Dyn, 0, '', type.args) : type;
}

/** The likeliest reading of one type, with all that is left open as unknown. */
function read({ query, names, knowledge }: Search, type: TypeSyntax): Term | undefined {
  // Inside a tuple, `str` is not taken for `&str`.
  const inputs: TypeSyntax[] = [{ kind: 'tuple', elements: [type], start: type.start, end: type.end }];
  const term = toReadings({ ...query, inputs, outputs: [], predicates: [] }, names, knowledge).at(0)?.inputs[0].args[0];
  const open = (each: Term): Term =>
    each.tag === Tag.Rigid || each.tag === Tag.Variable ? UNKNOWN : mapArgs(each, open);
  return term && open(term);
}

/** By what is quick to tell: primitives, then crate by crate, the nearest first, with unusual types last. */
function likeliestFirst({ knowledge: { index, usage } }: Search, heads: ReadonlySet<number>): number[] {
  const costOf = (head: number): number => {
    const scope = index.crateOf(head)?.entry.scope;
    if (index.flags(head) & UNUSUAL && scope !== 'workspace') return 2;
    if (scope === 'transitive') return 1;
    return scope === 'workspace' ? -Infinity : -usage.typeUses(head);
  };
  const costs = [...heads].filter((head) => head !== Head.Any).map((head) => ({ head, cost: costOf(head) }));
  return costs.sort((a, b) => (a.cost === b.cost ? a.head - b.head : a.cost - b.cost)).map(({ head }) => head);
}

/** A row's item is the side that was asked for, if that has an item. */
function rank({ knowledge, ranker, words }: Search, rows: ImplRow[], isOfOneType: boolean): Hit[] {
  const { index, usage } = knowledge;
  const hits = rows.map((row) => {
    const trait = row.trait?.head ?? NO_ITEM;
    const item = isOfOneType || !index.crateOf(row.head) ? trait : row.head;
    const uses = isOfOneType
      ? index.children(trait).reduce((sum, member) => sum + usage.usesOn(member, row.head), 0)
      : usage.typeUses(row.head);
    const cost = ranker.addItemCosts(ranker.newCost(), item).add('impl in use', Math.log2(1 + uses));
    cost.add('impl outside workspace', row.crate?.entry.scope !== 'workspace');
    cost.add('for a reference', row.self.tag === Tag.Reference);
    const hit = new Hit(item, 'impl', cost.add('words missing', words.missing(item)));
    hit.impl = row;
    return hit;
  });
  // A type may have dozens of impls of `From`, which should not hide its other traits. The plainest stands for them.
  const size = ({ impl }: Hit): number => impl?.trait?.args.filter(({ tag }) => tag !== Tag.Binding).length ?? 0;
  const seen = new Set<string>();
  for (const { impl, cost } of hits.sort((a, b) => a.cost.total - b.cost.total || size(a) - size(b))) {
    const key = `${impl?.head} ${impl?.trait?.head}`;
    cost.add('further impl', seen.has(key));
    seen.add(key);
  }
  return hits.sort((a, b) => a.cost.total - b.cost.total);
}

class ImplFinder {
  constructor(
    private readonly search: Search,
    private readonly self: Term,
    private readonly trait: Term | undefined,
  ) {}

  /** The impls that are written for the type with this head, or for a reference to it. */
  written(head: number): ImplRow[] {
    const isAskedByType = innerHead(asWritten(this.self)) !== Head.Any;
    return this.entriesOn(head)
      .filter((entry) => {
        const { self, negative } = entry.scheme();
        const isForType = [self, withoutReferences(self)].some((each) => mayUnify(each, asWritten(this.self)));
        return isForType && (isAskedByType || !negative);
      })
      .map((entry) => implRow(entry, head, head === Head.Any));
  }

  /** The blanket impls that apply to the type. One that an impl in `written` accounts for is left out. */
  blanketFor(written: ImplRow[]): ImplRow[] {
    const { solver } = this.search.knowledge;
    const { inference } = solver;
    const applies = (entry: ImplEntry): boolean => {
      const { paramCount, predicates, self, trait, negative } = entry.scheme();
      if (
        negative ||
        self.tag === Tag.Projection ||
        written.some((row) => !row.crate && row.trait?.head === trait.head)
      )
        return false;
      return solver.scoped(() => {
        const values = inference.freshList(paramCount);
        const goals: Term[] = [];
        for (const each of predicates) goals.push(inference.instantiate(each, values, goals));
        const asked = this.trait?.args.filter(({ tag }) => tag !== Tag.Binding) ?? [];
        return (
          inference.unify(inference.instantiate(self, values, goals), this.instance(this.self)) &&
          asked.every((arg, at) =>
            inference.unify(inference.instantiate(trait.args[at], values, goals), this.instance(arg)),
          ) &&
          solver.areSized(entry.scheme(), values) &&
          solver.settle(goals) !== undefined
        );
      });
    };
    const entries = this.entriesOn(Head.Any).filter(applies);
    return entries.map((entry) => implRow(entry, innerHead(asWritten(this.self)), true));
  }

  /** The auto traits that the type has without conditions, for which the index stores no impl. */
  automatic(): ImplRow[] {
    const { index, types, paths, solver } = this.search.knowledge;
    const head = innerHead(asWritten(this.self));
    const inPrelude = new Set([...paths.preludeItems().values()].flat());
    return [...(this.trait ? [this.trait.head] : inPrelude)]
      .filter((trait) => index.flags(trait) & Flag.AutoTrait && !types.impls(trait, head).length)
      .filter((trait) => solver.holds(this.self, bound(trait)))
      .map((trait) => ({
        generics: EMPTY_DEFINITION.generics,
        self: this.self,
        trait: bound(trait),
        negative: false,
        crate: undefined,
        head,
        isBlanket: false,
        member: undefined,
      }));
  }

  private instance(term: Term): Term {
    const { inference } = this.search.knowledge.solver;
    return term.tag === Tag.Unknown ? inference.fresh() : mapArgs(term, (arg) => this.instance(arg));
  }

  /** Those of the wanted trait, or of any, that the user's filters allow. */
  private entriesOn(head: number): ImplEntry[] {
    const { knowledge, ranker } = this.search;
    const { index, types } = knowledge;
    const isListable = (item: number): boolean => !index.crateOf(item) || ranker.isListable(item);
    if (!isListable(head)) return [];
    const traits = this.trait
      ? [this.trait.head]
      : types.traitsOn(head).filter((trait) => index.crateOf(trait) && isListable(trait));
    return traits
      .flatMap((trait) => types.impls(trait, head))
      .filter((entry) => ranker.mayAdmitFrom(entry.crate) && this.hasArguments(entry.scheme().trait));
  }

  private hasArguments({ args }: Term): boolean {
    return (this.trait?.args ?? []).every((wanted, at) => {
      if (wanted.tag !== Tag.Binding) return at >= args.length || mayUnify(args[at], wanted);
      const given = args.find(({ tag, name }) => tag === Tag.Binding && name === wanted.name);
      return !given || mayUnify(given.args[0], wanted.args[0]);
    });
  }
}
