// How often people write each item, on which types, after which other item, and with which constants.
// A count is a sum over crates of the square root of each one's uses: one use in one application is 1, and the
// commonest methods reach several hundred. See docs/usage-counts.md.
import { Kind } from '../model/crate';
import { Head } from '../types/heads';
import type { ImportPaths } from './import-paths';
import type { ItemId } from './linked-crate';
import type { LinkedIndex } from './linked-index';
import type { TypeTable } from './type-table';
import shipped from './usage-counts.json';
import { tableName, UsageRows } from './usage-rows';
import { EVERY_TYPE, type RowCounts, type UsageData, UsageTable } from './usage-table';

/** A literal's text, or a constant, a unit struct or variant, or a function that is called without arguments. */
export interface UsualConstant {
  literal?: string;
  item?: ItemId;
  count: number;
}

interface ItemUsage {
  counts: readonly RowCounts[];
  isCovered: boolean;
  /** By parameter, filled on demand. */
  constants: (readonly UsualConstant[] | undefined)[];
}

const EVERY_TYPE_ROWS = [EVERY_TYPE];

/** A trait's method goes by the trait's declaration of it. Heads are those behind any references. */
export class Usage {
  private readonly table: UsageTable;
  private readonly rows: UsageRows;
  private readonly items = new Map<ItemId, ItemUsage>();

  constructor(
    private readonly index: LinkedIndex,
    types: TypeTable,
    paths: ImportPaths,
    data: UsageData = shipped,
  ) {
    this.table = new UsageTable(data);
    this.rows = new UsageRows(this.table, index, types, paths);
  }

  /** Calls, operators, and uses by path, as a value or as a field. `?` counts as `unwrap`. */
  uses(item: ItemId): number {
    let sum = 0;
    for (const { uses } of this.of(item).counts) sum += uses;
    return sum;
  }

  /** Uses whose first argument, after auto-deref, has this head. For a function without arguments it is Self's. */
  usesOn(item: ItemId, head: number): number {
    let sum = 0;
    for (const { on } of this.of(item).counts) sum += this.countFor(on, head);
    return sum;
  }

  /**
   * Uses of a generic function by its first argument and its result, looking inside one `Option` or `Result`.
   * A `fromHead` of `Head.Any` gives those with any first argument.
   */
  usesBetween(item: ItemId, fromHead: number, toHead: number): number {
    let sum = 0;
    for (const { between } of this.of(item).counts) {
      for (const from of fromHead === Head.Any ? EVERY_TYPE_ROWS : this.rows.rowsOf(fromHead))
        sum += this.countFor(between.get(from), toHead);
    }
    return sum;
  }

  /** How often the result of `previous`, or `previous` itself as a function argument, goes straight into `next`. */
  follows(previous: ItemId, next: ItemId): number {
    let sum = 0;
    for (const { follows } of this.of(next).counts) sum += this.countFor(follows, previous);
    return sum;
  }

  /** The usual constant arguments, the commonest first. A method's receiver is parameter 0. */
  constants(item: ItemId, parameter: number): readonly UsualConstant[] {
    const usage = this.of(item);
    return (usage.constants[parameter] ??= this.findConstants(usage, parameter));
  }

  casts(fromHead: number, toHead: number): number {
    let sum = 0;
    for (const { casts } of this.of(fromHead).counts) sum += this.countFor(casts, toHead);
    return sum;
  }

  /** How much code handles values of a type. */
  typeUses(head: number): number {
    let sum = 0;
    for (const { handled } of this.of(head).counts) sum += handled;
    return sum;
  }

  /** Whether the table knows the item's crate well enough that a count of zero means that it is not used. */
  covers(item: ItemId): boolean {
    return this.of(item).isCovered;
  }

  private of(item: ItemId): ItemUsage {
    let usage = this.items.get(item);
    if (!usage) {
      const counts = this.rows.rowsOf(item).map((row) => this.table.counts(row));
      this.items.set(item, (usage = { counts, isCovered: this.isCovered(item), constants: [] }));
    }
    return usage;
  }

  private isCovered(item: ItemId): boolean {
    if (item < Head.FirstDefinition) return true;
    const kind = this.index.kind(item);
    // These are gone by the time that the compiler has typed the code.
    if (kind === Kind.Module || kind === Kind.TypeAlias || kind >= Kind.AssociatedType) return false;
    const crate = this.index.crateOf(item);
    return crate !== undefined && this.table.covers(tableName(crate));
  }

  private countFor(byRow: ReadonlyMap<number, number> | undefined, item: ItemId): number {
    if (!byRow?.size) return 0;
    let sum = 0;
    for (const row of this.rows.rowsOf(item)) sum += byRow.get(row) ?? 0;
    return sum;
  }

  private findConstants({ counts }: ItemUsage, wanted: number): UsualConstant[] {
    const found = new Map<string | ItemId, number>();
    const add = (value: string | ItemId | undefined, count: number): void => {
      if (value !== undefined) found.set(value, (found.get(value) ?? 0) + count);
    };
    for (const { literals, constants } of counts) {
      for (const { parameter, literal, count } of literals) if (parameter === wanted) add(literal, count);
      for (const { parameter, row, count } of constants)
        if (parameter === wanted) add(this.rows.itemsOf(row)[0], count);
    }
    return [...found]
      .sort((a, b) => b[1] - a[1])
      .map(([value, count]) => (typeof value === 'string' ? { literal: value, count } : { item: value, count }));
  }
}
