// All the segments as one index, in which every item has one number.
import { Flag, isTypeOrTrait, Kind, NO_PARENT } from '../model/crate';
import { BUILTIN_NAMES, builtinHead, Head } from '../types/heads';
import { type Lang, LANG_ENUMS, LANG_FUNCTIONS, LANG_STRUCTS, LANG_TRAITS } from '../types/lang';
import { type Signature, SignatureFlag, toSignature } from '../types/records';
import type { Term } from '../types/term';
import { argumentCount, firstArgument, headWord } from '../types/term-table';
import type { CrateEntry } from './crate-entry';
import { type ItemId, LinkedCrate } from './linked-crate';
import { Linker, type Phantom } from './linker';
import { foldName } from './name-table';
import { lowerBound, postingsOf } from './postings';

export const NO_ITEM = 0;

export interface NamedType {
  head: number;
  spelling: string;
}

/** Each keystroke asks again for the names typed so far. */
const MAX_KEPT_NAMES = 500;

const SCOPE_ORDER = ['workspace', 'std', 'dependency', 'transitive'];

export class LinkedIndex {
  /** The nearest to the user first. */
  readonly crates: readonly LinkedCrate[];
  readonly lang: Lang;
  private readonly bases: Int32Array;
  private readonly end: ItemId;
  private readonly linker: Linker;
  private readonly membersByName = new Map<ItemId, Map<string, ItemId>>();
  private readonly typesByName = new Map<string, readonly NamedType[]>();
  private phantomTypes: Map<string, ItemId[]> | undefined;
  private recent: LinkedCrate | undefined;

  constructor(entries: readonly CrateEntry[]) {
    const order = ({ scope, segment, id }: CrateEntry): string =>
      `${SCOPE_ORDER.indexOf(scope)} ${segment.crateName} ${id}`;
    let next: ItemId = Head.FirstDefinition;
    this.crates = entries
      .toSorted((a, b) => (order(a) < order(b) ? -1 : 1))
      .map((entry, at) => new LinkedCrate(entry, (next += entry.segment.itemCount) - entry.segment.itemCount, at));
    this.bases = Int32Array.from(this.crates, ({ base }) => base);
    this.end = next;
    this.linker = new Linker(this.crates, next);
    const find = (paths: Record<string, string>, kind: Kind): [string, ItemId][] =>
      Object.entries(paths).map(([key, path]) => [key, this.linker.findInStd(path, kind)]);
    const found = [
      ...find(LANG_TRAITS, Kind.Trait),
      ...find(LANG_ENUMS, Kind.Enum),
      ...find(LANG_STRUCTS, Kind.Struct),
      ...find(LANG_FUNCTIONS, Kind.Function),
    ];
    this.lang = { ...Object.fromEntries(found) } as Lang;
  }

  /** Every head that a segment names is below this. */
  get idCount(): number {
    return this.end + this.linker.phantoms.length;
  }

  /** Undefined for a built-in type or a phantom. */
  crateOf(id: ItemId): LinkedCrate | undefined {
    const { recent } = this;
    if (recent !== undefined && id >= recent.base && id < recent.end) return recent;
    if (id < Head.FirstDefinition || id >= this.end) return undefined;
    return (this.recent = this.crates[lowerBound(this.bases, id + 1) - 1]);
  }

  phantom(id: ItemId): Phantom | undefined {
    return id >= this.end ? this.linker.phantoms[id - this.end] : undefined;
  }

  /** The crates whose terms or exports may hold this head. */
  cratesNaming(head: number): readonly LinkedCrate[] {
    if (head < Head.FirstDefinition) return this.crates;
    return this.linker.namers.get(head) ?? this.crateOf(head)?.alone ?? [];
  }

  kind(id: ItemId): Kind {
    const crate = this.crateOf(id);
    return crate ? crate.columns.kinds[id - crate.base] : (this.phantom(id)?.kind ?? Kind.Primitive);
  }

  name(id: ItemId): string {
    const crate = this.crateOf(id);
    return crate ? crate.string(crate.columns.names[id - crate.base]) : (this.phantom(id)?.name ?? BUILTIN_NAMES[id]);
  }

  flags(id: ItemId): number {
    const crate = this.crateOf(id);
    if (crate) return crate.flags(id - crate.base);
    return this.phantom(id)?.flags ?? 0;
  }

  summary(id: ItemId): string {
    const crate = this.crateOf(id);
    return crate ? crate.segment.string(crate.columns.summaries[id - crate.base]) : '';
  }

  isDocumented(id: ItemId): boolean {
    const crate = this.crateOf(id);
    return crate !== undefined && crate.columns.docs[id - crate.base] !== 0;
  }

  aliases(id: ItemId): string[] {
    const crate = this.crateOf(id);
    if (!crate) return [];
    const { aliasItems, aliasNames } = crate.columns;
    const aliases: string[] = [];
    const row = id - crate.base;
    for (let at = lowerBound(aliasItems, row); aliasItems[at] === row; at++) aliases.push(crate.string(aliasNames[at]));
    return aliases;
  }

  parameterNames(id: ItemId): string[] {
    const crate = this.crateOf(id);
    return crate ? crate.string(crate.columns.parameterNames[id - crate.base]).split('\n') : [];
  }

  /** Reads one word of a function's signature, where `signature` would decode it all. */
  takesSelf(id: ItemId): boolean {
    const crate = this.crateOf(id);
    const signature = crate?.columns.terms[id - crate.base];
    return !!signature && (headWord(crate.columns.termWords, signature) & SignatureFlag.Receiver) !== 0;
  }

  /** An item's signature or definition, as written. */
  term(id: ItemId): Term | undefined {
    const crate = this.crateOf(id);
    const term = crate?.columns.terms[id - crate.base];
    return term ? crate.passingTerm(term) : undefined;
  }

  signature(id: ItemId): Signature | undefined {
    const kind = this.kind(id);
    const term = kind >= Kind.Function && kind <= Kind.AssociatedConstant ? this.term(id) : undefined;
    return term && toSignature(term);
  }

  /** The module, type or trait that declares it; for an impl's member, the head of the type that the impl is for. */
  owner(id: ItemId): ItemId {
    const crate = this.crateOf(id);
    if (!crate) return NO_ITEM;
    const { parents, flags, implSelves } = crate.columns;
    const parent = parents[id - crate.base];
    if (flags[id - crate.base] & Flag.InImpl) return crate.link(implSelves[parent]);
    return parent === NO_PARENT ? NO_ITEM : crate.base + parent;
  }

  /** For a member of a trait impl, the trait. */
  implementedTrait(id: ItemId): ItemId {
    const crate = this.crateOf(id);
    if (!crate || !(crate.columns.flags[id - crate.base] & Flag.InTraitImpl)) return NO_ITEM;
    return crate.link(crate.columns.implTraits[crate.columns.parents[id - crate.base]]);
  }

  /** The trait's item that an impl's member implements, or the struct that a constructor makes. Any other item is its own declaration. */
  declaration(id: ItemId): ItemId {
    if (this.isConstructor(id)) return this.owner(id);
    const trait = this.implementedTrait(id);
    return (trait && this.members(trait).get(this.name(id))) || id;
  }

  /** A tuple struct or a unit struct as a function or a value. It is stored as the struct's only variant. */
  isConstructor(id: ItemId): boolean {
    return this.kind(id) === Kind.Variant && (this.flags(id) & Flag.Positional) !== 0;
  }

  constructorOf(id: ItemId): ItemId | undefined {
    return this.kind(id) === Kind.Struct ? this.children(id).find((child) => this.isConstructor(child)) : undefined;
  }

  children(id: ItemId): ItemId[] {
    const crate = this.crateOf(id);
    if (!crate) return [];
    return Array.from(postingsOf(crate.columns.children, id - crate.base), (row) => crate.base + row);
  }

  /** What a trait, enum or struct declares, by name. */
  members(id: ItemId): ReadonlyMap<string, ItemId> {
    let members = this.membersByName.get(id);
    if (!members) {
      members = new Map(this.children(id).map((child) => [this.name(child), child]));
      this.membersByName.set(id, members);
    }
    return members;
  }

  /** The types and traits with this name in any letter case, the nearest crate's first, each with its name as spelt. */
  typesNamed(name: string): readonly NamedType[] {
    const lower = name.toLowerCase();
    let found = this.typesByName.get(lower);
    if (!found) {
      if (this.typesByName.size >= MAX_KEPT_NAMES) this.typesByName.clear();
      this.typesByName.set(lower, (found = this.findTypes(lower)));
    }
    return found;
  }

  private findTypes(lower: string): NamedType[] {
    const folded = foldName(lower);
    const found: NamedType[] = [];
    const renamed = new Map<number, string>();
    const builtin = builtinHead(lower);
    if (builtin !== undefined) found.push({ head: builtin, spelling: lower });
    for (const crate of this.crates) {
      const at = crate.names.find(folded);
      if (at < 0 || !crate.names.namesAType(at)) continue;
      let checked = '';
      for (const entry of crate.names.entries(at)) {
        const { id, spelling, isRenamed } = this.nameEntry(crate, entry);
        const kind = this.kind(id);
        if (!isTypeOrTrait(kind) && !isRenamed) break;
        if (!isTypeOrTrait(kind) || kind === Kind.Primitive) continue;
        if (spelling !== checked && spelling.toLowerCase() !== lower) continue;
        checked = spelling;
        if (!isRenamed) found.push({ head: id, spelling });
        else if (this.name(id).toLowerCase() !== lower) renamed.set(id, spelling);
      }
    }
    for (const id of this.phantomTypesByName().get(lower) ?? []) renamed.set(id, this.name(id));
    for (const [head, spelling] of renamed) found.push({ head, spelling });
    return found;
  }

  /** Whether a type declares type or const parameters. Reads three words, where `term` would decode it all. */
  isGeneric(id: ItemId): boolean {
    const crate = this.crateOf(id);
    const definition = crate?.columns.terms[id - crate.base];
    if (!definition) return true;
    const words = crate.columns.termWords;
    return argumentCount(words, firstArgument(words, firstArgument(words, definition))) > 0;
  }

  /** What an entry of a crate's name table stands for. */
  nameEntry(crate: LinkedCrate, entry: number): { id: ItemId; spelling: string; isAlias: boolean; isRenamed: boolean } {
    const { names, aliasItems, aliasNames, exportNames, exportTargets } = crate.columns;
    const alias = entry - names.length;
    const use = alias - aliasItems.length;
    const id =
      alias < 0 ? crate.base + entry : use < 0 ? crate.base + aliasItems[alias] : crate.link(exportTargets[use]);
    const spelling = crate.string(alias < 0 ? names[entry] : use < 0 ? aliasNames[alias] : exportNames[use]);
    return { id, spelling, isAlias: alias >= 0 && use < 0, isRenamed: use >= 0 };
  }

  /** The types of crates that are not indexed, by their names in lower case. */
  phantomTypesByName(): ReadonlyMap<string, ItemId[]> {
    if (!this.phantomTypes) {
      this.phantomTypes = new Map();
      for (const { id, kind, name } of this.linker.phantoms) {
        if (!isTypeOrTrait(kind) || this.cratesNaming(id).every(({ isStd }) => isStd)) continue;
        this.phantomTypes.set(name.toLowerCase(), [...(this.phantomTypes.get(name.toLowerCase()) ?? []), id]);
      }
    }
    return this.phantomTypes;
  }

  findInStd(path: string, kind: Kind): ItemId {
    return this.linker.findInStd(path, kind);
  }
}
