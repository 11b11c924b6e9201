// Matches the usage table's rows with the index's items. A row names a crate, some modules and an item. The modules
// only choose between items of one name, so an item that a newer version has moved keeps its counts.
import { isTypeOrTrait, Kind } from '../model/crate';
import { builtinHead, Head } from '../types/heads';
import { innerHead } from '../types/term';
import { hashDefinition } from './hash';
import type { ImportPaths } from './import-paths';
import type { ItemId, LinkedCrate } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';
import { foldName } from './name-table';
import type { TypeTable } from './type-table';
import type { RowKind, UsageTable } from './usage-table';

const FREE_VALUE_KINDS = [Kind.Function, Kind.Constant, Kind.Static];

/** The name that the table has for a crate. */
export const tableName = (crate: LinkedCrate): string => (crate.isStd ? 'std' : crate.segment.crateName);

export class UsageRows {
  private readonly rowsByItem = new Map<ItemId, readonly number[]>();
  private readonly itemsByRow = new Map<number, readonly ItemId[]>();

  constructor(
    private readonly table: UsageTable,
    private readonly index: LinkedIndex,
    private readonly types: TypeTable,
    private readonly paths: ImportPaths,
  ) {}

  /** An item has several rows if the corpus reached it by several paths. */
  rowsOf(item: ItemId): readonly number[] {
    let rows = this.rowsByItem.get(item);
    if (!rows) this.rowsByItem.set(item, (rows = this.findRows(item)));
    return rows;
  }

  /** A row has several items if several versions of its crate are indexed. The nearest comes first. */
  itemsOf(row: number): readonly ItemId[] {
    let items = this.itemsByRow.get(row);
    if (!items) this.itemsByRow.set(row, (items = this.findItems(row)));
    return items;
  }

  private findRows(item: ItemId): number[] {
    const { index, table } = this;
    const itemKind = index.kind(item);
    const rowKind: RowKind = isTypeOrTrait(itemKind) ? 'type' : itemKind === Kind.Field ? 'field' : 'value';
    if (itemKind === Kind.Module || itemKind >= Kind.AssociatedType) return [];
    const owner = index.owner(item);
    const crate = index.crateOf(item);
    const ownerName = index.name(owner);
    return table.rowsNamed(index.name(item) ?? '').filter((row) => {
      const { kind, parent } = table.name(row);
      if (kind !== rowKind) return false;
      if (typeof parent === 'string') return this.itemsOf(row).includes(item);
      // Hundreds of types have a `new`, so only those that could be the owner or an alias of it are looked up.
      const type = table.name(parent);
      const isNear =
        type.name.includes(ownerName) ||
        (!crate?.isStd && `${type.parent}::`.startsWith(`${crate?.segment.crateName}::`));
      return isNear && this.itemsOf(parent).includes(owner);
    });
  }

  private findItems(row: number): ItemId[] {
    const { index, types } = this;
    const { name, kind, parent } = this.table.name(row);
    if (typeof parent === 'number') {
      return this.itemsOf(parent).flatMap((owner) => {
        const members = [...(types.inherentMembers(owner).get(name) ?? []), index.members(owner).get(name) ?? NO_ITEM];
        return members.filter(
          (member) => member !== NO_ITEM && (index.kind(member) === Kind.Field) === (kind === 'field'),
        );
      });
    }
    if (!parent) return [builtinHead(name) ?? Head.Any];
    const [crateName, ...modules] = parent.split('::');
    const candidates = kind === 'type' ? this.typesNamed(crateName, name) : this.valuesNamed(crateName, name);
    const found = this.likeliest(candidates, modules);
    // A type can become an alias, as `AtomicU8` did of `Atomic<u8>`.
    const targets = found.filter(types.isAlias).flatMap((alias) => types.definition(alias).body.map(innerHead));
    return [...found, ...targets.filter((head) => head >= Head.FirstDefinition)];
  }

  /** Those that the crate defines or, failing that, re-exports. */
  private typesNamed(crateName: string, name: string): ItemId[] {
    const isIn = (crate: LinkedCrate | undefined): boolean => crate !== undefined && tableName(crate) === crateName;
    if (!this.index.crates.some(isIn)) return [];
    const heads = this.index.typesNamed(name).flatMap(({ head, spelling }) => (spelling === name ? [head] : []));
    const own = heads.filter((head) => isIn(this.index.crateOf(head)));
    return own.length ? own : heads.filter((head) => this.paths.all(head).some(({ root }) => isIn(root)));
  }

  private valuesNamed(crateName: string, name: string): ItemId[] {
    return this.index.crates
      .filter((crate) => tableName(crate) === crateName)
      .flatMap((crate) =>
        FREE_VALUE_KINDS.flatMap((kind) => crate.findByName(foldName(name), name, kind).map((row) => crate.base + row)),
      );
  }

  /** The best of each version of the crate. core, alloc and std are one. */
  private likeliest(candidates: ItemId[], modules: string[]): ItemId[] {
    if (candidates.length < 2) return candidates;
    const best = new Map<LinkedCrate | undefined, { item: ItemId; likeness: number }>();
    for (const item of candidates) {
      const crate = this.index.crateOf(item);
      const version = crate?.isStd ? undefined : crate;
      const likeness = this.isDefinedIn(item, modules) ? Infinity : this.likeness(item, modules);
      if (likeness > (best.get(version)?.likeness ?? -Infinity)) best.set(version, { item, likeness });
    }
    return Array.from(best.values(), ({ item }) => item);
  }

  private isDefinedIn(item: ItemId, modules: string[]): boolean {
    const crate = this.index.crateOf(item);
    if (!crate) return false;
    const path = [crate.segment.crateName, ...modules, this.index.name(item)].join('::');
    return crate.base + crate.findDefinition(...hashDefinition(path, this.index.kind(item))) === item;
  }

  /** How many of the modules one of its paths has, less a little for each other module in that path. */
  private likeness(item: ItemId, modules: string[]): number {
    const routes = [this.paths.definition(item), ...this.paths.all(item).map(({ segments }) => segments)];
    const scores = routes.map((segments) =>
      segments.slice(1, -1).reduce((sum, module) => sum + (modules.includes(module) ? 1 : -0.1), 0),
    );
    return Math.max(...scores);
  }
}
