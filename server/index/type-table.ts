// The index as the trait solver sees it: definitions, and impls by self type and trait.
import { Flag, isForeignHead, Kind } from '../model/crate';
import { Expander, holdsStaticReference, type WrittenDefinitions } from '../types/expand';
import { Head } from '../types/heads';
import type { Lang } from '../types/lang';
import { type Definition, EMPTY_DEFINITION, type Impl, toDefinition, toImpl } from '../types/records';
import { innerHead, NO_TERMS, Tag, Term, UNKNOWN } from '../types/term';
import type { ImplCandidate, ImplScheme, TypeWorld } from '../types/world';
import type { AssociatedType } from '../types/written';
import type { ItemId, LinkedCrate } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';
import { postingsOf } from './postings';

const SELF = new Term(Tag.Param, 0, 'Self', NO_TERMS);
const NO_IMPLS: readonly ImplEntry[] = [];

interface PostingsKey {
  crate: LinkedCrate;
  key: number;
}

export class ImplEntry implements ImplCandidate {
  readonly argumentHead: number;
  private decoded: ImplScheme | undefined;

  constructor(
    readonly crate: LinkedCrate,
    private readonly row: number,
    private readonly expander: Expander,
    /** Heads that say nothing until an alias is expanded count as `Any`. */
    isAlias: (head: number) => boolean,
  ) {
    const head = crate.link(crate.columns.implArguments[row]);
    this.argumentHead = isAlias(head) ? Head.Any : head;
  }

  /** With its aliases and defaults as the author wrote them. */
  written(): Impl {
    return toImpl(this.crate.term(this.crate.columns.implTerms[this.row]));
  }

  scheme(): ImplScheme {
    if (this.decoded) return this.decoded;
    const { expander } = this;
    const impl = this.written();
    const self = expander.expand(impl.self);
    const trait = impl.trait ? expander.bound(impl.trait, self) : UNKNOWN;
    const needsStatic = [self, ...trait.args].some((part) => part.tag !== Tag.Binding && holdsStaticReference(part));
    const { paramCount, predicates, sized } = expander.scheme(impl.generics);
    return (this.decoded = { paramCount, predicates, sized, self, trait, negative: impl.negative, needsStatic });
  }

  members(): ItemId[] {
    const { base, columns } = this.crate;
    return Array.from(
      { length: columns.implMemberCounts[this.row] },
      (_, at) => base + columns.implFirstMembers[this.row] + at,
    );
  }

  member(name: string): ItemId | undefined {
    const { base, columns } = this.crate;
    const first = columns.implFirstMembers[this.row];
    for (let row = first; row < first + columns.implMemberCounts[this.row]; row++) {
      if (this.crate.string(columns.names[row]) === name) return base + row;
    }
    return undefined;
  }
}

export class TypeTable implements TypeWorld, WrittenDefinitions {
  readonly lang: Lang;
  readonly expander = new Expander(this);
  private readonly written = new Map<number, Definition>();
  private readonly definitions = new Map<number, Definition>();
  private readonly associated = new Map<number, AssociatedType[]>();
  private readonly implsBySelf = new Map<number, Map<number, ImplEntry[]>>();
  private readonly implementorsByTrait = new Map<number, Set<number>>();
  private readonly inherent = new Map<number, Map<string, ItemId[]>>();
  private aliased: Map<number, PostingsKey[]> | undefined;

  constructor(private readonly index: LinkedIndex) {
    this.lang = index.lang;
  }

  name(head: number): string {
    return this.index.name(head);
  }

  isIndexed(head: number): boolean {
    return !this.index.phantom(head);
  }

  readonly isAlias = (head: number): boolean => this.index.kind(head) === Kind.TypeAlias;

  isTrait(head: number): boolean {
    const kind = this.index.kind(head);
    return kind === Kind.Trait || kind === Kind.TraitAlias;
  }

  isTraitAlias(head: number): boolean {
    return this.index.kind(head) === Kind.TraitAlias;
  }

  isAutoTrait(head: number): boolean {
    return (this.index.flags(head) & Flag.AutoTrait) !== 0;
  }

  borrows(head: number): boolean {
    return (this.index.flags(head) & Flag.Borrows) !== 0;
  }

  writtenDefinition(head: number): Definition {
    let definition = this.written.get(head);
    if (!definition) {
      const term = this.index.term(head);
      this.written.set(head, (definition = term ? toDefinition(term) : EMPTY_DEFINITION));
    }
    return definition;
  }

  definition(head: number): Definition {
    let definition = this.definitions.get(head);
    if (definition) return definition;
    const { generics, body } = this.writtenDefinition(head);
    if (this.isTrait(head)) {
      // `where Self: Other` is one more supertrait. The first predicate is the trait itself.
      const onSelf = generics.predicates.slice(1).filter(({ args }) => args[0].tag === Tag.Param && args[0].head === 0);
      const supertraits = [...body, ...onSelf.map(({ args }) => args[1])];
      definition = { generics, body: supertraits.map((bound) => this.expander.bound(bound, SELF)) };
    } else {
      definition = { generics, body: body.map((type) => this.expander.expand(type)) };
    }
    this.definitions.set(head, definition);
    return definition;
  }

  associatedTypes(trait: number): readonly AssociatedType[] {
    const { index } = this;
    let types = this.associated.get(trait);
    if (!types) {
      types = index
        .children(trait)
        .filter((child) => index.kind(child) === Kind.AssociatedType)
        .map((child) => ({
          name: index.name(child),
          bounds: this.writtenDefinition(child).body,
          required: (index.flags(child) & Flag.Required) !== 0,
        }));
      this.associated.set(trait, types);
    }
    return types;
  }

  impls(trait: number, selfHead: number): readonly ImplEntry[] {
    return this.implsOn(selfHead).get(trait) ?? NO_IMPLS;
  }

  /** The inner heads of the types that have an impl of the trait. */
  implementors(trait: number): ReadonlySet<number> {
    let heads = this.implementorsByTrait.get(trait);
    if (heads) return heads;
    heads = new Set();
    for (const crate of this.index.cratesNaming(trait)) {
      const { implSelves, implTraits } = crate.columns;
      const local = crate.unlink(trait);
      for (let row = -1; (row = implTraits.indexOf(local, row + 1)) >= 0;) {
        const head = crate.link(implSelves[row]);
        heads.add(this.isAlias(head) ? innerHead(this.definition(head).body[0] ?? UNKNOWN) : head);
      }
    }
    this.implementorsByTrait.set(trait, heads);
    return heads;
  }

  /** The traits that a type has impls of. */
  traitsOn(selfHead: number): number[] {
    return [...this.implsOn(selfHead).keys()].filter((trait) => trait !== NO_ITEM);
  }

  /** By trait, with the inherent ones under `NO_ITEM`. */
  implsOn(selfHead: number): ReadonlyMap<number, readonly ImplEntry[]> {
    let byTrait = this.implsBySelf.get(selfHead);
    if (byTrait) return byTrait;
    byTrait = new Map();
    const own = this.index.cratesNaming(selfHead).map((crate) => ({ crate, key: crate.unlink(selfHead) }));
    for (const { crate, key } of own.concat(this.postedUnderAliases().get(selfHead) ?? [])) {
      const { implsBySelf, implTraits } = crate.columns;
      for (const row of postingsOf(implsBySelf, key)) {
        const trait = crate.link(implTraits[row]);
        const entry = new ImplEntry(crate, row, this.expander, this.isAlias);
        const entries = byTrait.get(trait);
        if (entries) entries.push(entry);
        else byTrait.set(trait, [entry]);
      }
    }
    this.implsBySelf.set(selfHead, byTrait);
    return byTrait;
  }

  /** A segment cannot see through another crate's alias, so `impl Size for typenum::U32` is posted under the alias. */
  private postedUnderAliases(): ReadonlyMap<number, PostingsKey[]> {
    if (this.aliased) return this.aliased;
    const aliased = (this.aliased = new Map<number, PostingsKey[]>());
    for (const crate of this.index.crates) {
      const { implsBySelf } = crate.columns;
      for (const key of implsBySelf.subarray(1, 1 + implsBySelf[0])) {
        if (!isForeignHead(key) || !this.isAlias(crate.link(key))) continue;
        const head = innerHead(this.definition(crate.link(key)).body[0] ?? UNKNOWN);
        if (head !== Head.Any && !aliased.get(head)?.push({ crate, key })) aliased.set(head, [{ crate, key }]);
      }
    }
    return aliased;
  }

  /** The members of a type's inherent impls, by name. */
  inherentMembers(head: number): ReadonlyMap<string, readonly ItemId[]> {
    let byName = this.inherent.get(head);
    if (byName) return byName;
    byName = new Map();
    for (const impl of this.impls(NO_ITEM, head)) {
      for (const member of impl.members()) {
        const members = byName.get(this.index.name(member));
        if (members) members.push(member);
        else byName.set(this.index.name(member), [member]);
      }
    }
    this.inherent.set(head, byName);
    return byName;
  }
}
