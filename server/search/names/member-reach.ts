// The members that a path such as `Vec::` leads to: the type's own, those of what it dereferences to, and
// those of its traits, provided or by a blanket impl. For a module, what it holds.
import type { ItemId } from '../../index/linked-crate';
import { type NamedType, NO_ITEM } from '../../index/linked-index';
import { foldName } from '../../index/name-table';
import { Kind } from '../../model/crate';
import { builtinHead, Head } from '../../types/heads';
import { bound, innerHead, named, slice, Tag, Term } from '../../types/term';
import { makeValue } from '../calls/value';
import { type ImplRow, implRow } from '../impls/impl-row';
import type { Search } from '../search';

export interface Reached {
  item: ItemId;
  /** The type or module that the qualifiers matched. */
  through: ItemId;
  /** For a blanket impl's member, the type to list it on. */
  owner?: number;
  /** How it is reached, unless it is the holder's own. */
  note?: string;
  /** For an associated type, the impl that defines it. */
  impl?: ImplRow;
}

const MAX_HOLDERS = 24;
const MAX_MEMBERS = 3000;

export function membersInReach(
  search: Search,
  qualifiers: readonly string[],
  isWanted: (name: string) => boolean,
): Reached[] {
  const { index, types } = search.knowledge;
  const last = qualifiers[qualifiers.length - 1];
  const reach = new Reach(search, isWanted);
  const outer = qualifiers.slice(0, -1).map((segment) => segment.toLowerCase());
  const narrowed = (all: readonly NamedType[]): readonly NamedType[] => {
    const under = all.length > MAX_HOLDERS && outer.length ? search.names.under(all, outer) : [];
    return under.length ? under : all;
  };
  const holders = search.names.ranked(narrowed(index.typesNamed(last))).map(({ head }) => head);
  holders.push(...primitivesByAlias(search, last));
  const reached = new Set<number>();
  for (const holder of holders.slice(0, MAX_HOLDERS)) {
    const target = types.isAlias(holder) ? types.definition(holder).body[0] : undefined;
    const head = target ? innerHead(target) : holder;
    // A longer path may fit one alias of a type and not another.
    if (!reached.has(head) || qualifiers.length > 1) reach.addType(head, holder);
    reached.add(head);
  }
  for (const { head: module } of narrowed(modulesNamed(search, last)).slice(0, MAX_HOLDERS)) {
    const children = index.children(module);
    for (const item of children.slice(0, MAX_MEMBERS)) reach.add({ item, through: module });
    // `vec::iter` asks for the module's types' members too, which the name table has but for blanket impls'.
    const own = children.filter((child) => index.kind(child) >= Kind.Struct && index.kind(child) <= Kind.Union);
    const exported = search.knowledge.paths.exportsOf(module);
    for (const item of exported.slice(0, MAX_MEMBERS)) reach.add({ item, through: module });
    const held = [
      ...own,
      ...exported.filter((item) => index.kind(item) >= Kind.Struct && index.kind(item) <= Kind.Union),
    ];
    for (const type of held.slice(0, MAX_HOLDERS)) if (!holders.includes(type)) reach.addBlanketMembers(type, type);
  }
  return reach.found;
}

/** The primitive types with this doc alias. `ptr` is one of raw pointers, which have no name that code could write. */
export function primitivesByAlias({ knowledge: { index }, params }: Search, name: string): number[] {
  return index.crates.flatMap((crate) => {
    const at = crate.isStd && !params.asWritten ? crate.names.find(foldName(name)) : -1;
    const entries = Array.from(at < 0 ? [] : crate.names.entries(at), (entry) => index.nameEntry(crate, entry));
    const primitives = entries.filter(({ id, isAlias }) => isAlias && index.kind(id) === Kind.Primitive);
    return primitives.flatMap(({ id }) => builtinHead(index.name(id)) ?? []);
  });
}

export function modulesNamed({ knowledge: { index } }: Search, name: string): NamedType[] {
  const folded = foldName(name);
  const modules: NamedType[] = [];
  for (const { names, columns, base } of index.crates) {
    const at = names.find(folded);
    for (const row of at < 0 ? [] : names.entries(at))
      if (columns.kinds[row] === Kind.Module) modules.push({ head: base + row, spelling: name });
  }
  return modules;
}

class Reach {
  readonly found: Reached[] = [];
  private looked = 0;
  private blanketMembers: [trait: number, members: ItemId[]][] | undefined;

  constructor(
    private readonly search: Search,
    private readonly isWanted: (name: string) => boolean,
  ) {}

  add(reached: Reached): void {
    this.looked++;
    if (this.found.length < MAX_MEMBERS && this.isWanted(this.search.knowledge.index.name(reached.item)))
      this.found.push(reached);
  }

  addType(head: number, through: ItemId): void {
    const { index, types, solver } = this.search.knowledge;
    const isThorough = !this.search.params.asWritten;
    for (const item of index.children(head)) this.add({ item, through });
    for (const [trait, impls] of types.implsOn(head)) {
      for (const impl of impls) {
        // The name table finds a type's own members too, so a type with very many loses nothing.
        if (this.looked >= MAX_MEMBERS) break;
        for (const item of impl.members()) this.add({ item, through });
      }
      if (trait === NO_ITEM || !isThorough || impls[0].scheme().negative) continue;
      for (const [name, item] of index.members(trait)) {
        if (!this.isWanted(name) || impls[0].member(name) !== undefined) continue;
        if (index.kind(item) !== Kind.AssociatedType) {
          this.add({ item, through, note: `provided by ${index.name(trait)}` });
          continue;
        }
        const entry = impls.find((each) => each.scheme().self.tag !== Tag.Reference) ?? impls[0];
        this.add({ item, through, owner: head, impl: { ...implRow(entry, head), associatedType: name } });
      }
    }
    if (types.isTrait(head)) {
      for (const above of isThorough ? solver.supertraits.closure(head) : []) {
        if (above !== head)
          for (const item of index.children(above))
            this.add({ item, through, note: `from the supertrait ${index.name(above)}` });
      }
      return;
    }
    this.addBlanketMembers(head, through);
    if (!isThorough) return;
    const targets = this.withInstance(head, (type) => makeValue(solver, type).places.slice(1));
    for (const target of targets.map(({ type }) => innerHead(type))) {
      const note = `through Deref to ${target === Head.Slice ? '[T]' : index.name(target)}`;
      if (target === Head.Any) continue;
      for (const [name, items] of types.inherentMembers(target)) {
        if (this.isWanted(name) && index.kind(items[0]) === Kind.Method && index.takesSelf(items[0]))
          this.add({ item: items[0], through, note });
      }
    }
  }

  addBlanketMembers(head: number, through: ItemId): void {
    const { index, types, solver } = this.search.knowledge;
    this.blanketMembers ??= [...types.implsOn(Head.Any)]
      .filter(
        ([trait, impls]) =>
          trait !== NO_ITEM && impls.some((impl) => impl.scheme().self.tag === Tag.Param && !impl.scheme().negative),
      )
      .map(([trait]): [number, ItemId[]] => [
        trait,
        index.children(trait).filter((item) => index.kind(item) === Kind.Method && this.isWanted(index.name(item))),
      ])
      .filter(([, members]) => members.length);
    for (const [trait, members] of this.blanketMembers) {
      if (types.impls(trait, head).some((impl) => impl.scheme().self.tag !== Tag.Reference)) continue;
      if (!this.withInstance(head, (type) => solver.mayHold(type, bound(trait)))) continue;
      for (const item of members)
        this.add({ item, through, owner: head, note: `by a blanket impl of ${index.name(trait)}` });
    }
  }

  /** Lends the type with an unknown for each of its parameters. */
  private withInstance<Result>(head: number, use: (type: Term) => Result): Result {
    const { types, solver } = this.search.knowledge;
    const { inference } = solver;
    return solver.scoped(() => {
      if (head === Head.Slice) return use(slice(inference.fresh()));
      if (head === Head.Array) return use(new Term(Tag.Array, 0, '', inference.freshList(2)));
      return use(named(head, inference.freshList(types.writtenDefinition(head).generics.params.length)));
    });
  }
}
