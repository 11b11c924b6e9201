// How often people write each item, on which types, after which other item, and with which constants.
// A count is a sum over crates of the square root of each one's uses: one use in one application is 1, and the
// commonest methods reach several hundred. The counts come from a table that ships with the product, from the docs of
// the crates that it does not cover, and from the workspace's sources. See docs/usage-counts.md.
import { Kind } from '../model/crate';
import type { Scope } from '../protocol';
import { Head } from '../types/heads';
import { innerHead } from '../types/term';
import type { ImportPaths } from './import-paths';
import type { ItemId, LinkedCrate } from './linked-crate';
import type { LinkedIndex } from './linked-index';
import type { TypeTable } from './type-table';
import shipped from './usage-counts.json';
import { MentionedUses, type UsualConstant } from './usage-mentions';
import { tableName, UsageRows } from './usage-rows';
import { EVERY_TYPE, type RowCounts, type UsageData, UsageTable } from './usage-table';

export type { UsualConstant };

interface ItemUsage {
  counts: readonly RowCounts[];
  isCovered: boolean;
  /** Its own crate's docs, if the table does not cover it. */
  docs: MentionedUses | undefined;
  /** The part of its uses that comes from docs and the workspace. */
  mentioned: number;
  /** The head of its first parameter, or of Self if it has none. Read only if it is mentioned. */
  firstHead: number;
  /** By parameter, filled on demand. */
  constants: (readonly UsualConstant[] | undefined)[];
}

const EVERY_TYPE_ROWS = [EVERY_TYPE];
/** Mentions in docs are raised to this power. */
const DOCS_DAMPING = 0.6;
/** In a crate's docs, an item of std with this many uses is as likely to be meant as one of the crate's own. */
const COMMON_USES = 50;
/** The user's own code counts for this many applications. */
const WORKSPACE_WEIGHT = 2;
/** How likely the workspace is to mean an item that nobody else is seen to use, on the scale of the counts. */
const UNSEEN_LIKELIHOOD: Record<Scope, number> = { workspace: 20, dependency: 0.5, std: 0.1, transitive: 0.02 };
/** Text does not say which type a generic function is used on, so each is given this share of its mentions. */
const UNKNOWN_TYPE_SHARE = 0.25;
/** In the table, code handles a type about this many times as often as text names it. */
const HANDLED_PER_MENTION = 3;

/** A trait's method goes by the trait's declaration of it. Heads are those behind any references. */
export class Usage {
  private readonly table: UsageTable;
  private readonly rows: UsageRows;
  private readonly items = new Map<ItemId, ItemUsage>();
  private readonly docsByCrate = new Map<LinkedCrate, MentionedUses>();
  private readonly workspace: MentionedUses | undefined;

  constructor(
    private readonly index: LinkedIndex,
    types: TypeTable,
    paths: ImportPaths,
    data: UsageData = shipped,
  ) {
    this.table = new UsageTable(data);
    this.rows = new UsageRows(this.table, index, types, paths);
    const members = index.crates.filter(({ entry }) => entry.scope === 'workspace');
    if (members.length === 0) return;
    this.workspace = new MentionedUses(index, {
      authors: members,
      subjects: index.crates,
      likelihood: (item) => this.likelihoodInWorkspace(item),
      scale: (mentions) => WORKSPACE_WEIGHT * damped(mentions, 0.5),
    });
  }

  /** Calls, operators, and uses by path, as a value or as a field. `?` counts as `unwrap`. */
  uses(item: ItemId): number {
    const { counts, mentioned } = this.of(item);
    return tableUses(counts) + mentioned;
  }

  /** Uses whose first argument, after auto-deref, has this head. For a function without arguments it is Self's. */
  usesOn(item: ItemId, head: number): number {
    const { counts, mentioned, firstHead } = this.of(item);
    let sum = 0;
    for (const { on } of counts) sum += this.countFor(on, head);
    if (!mentioned || firstHead === head) return sum + mentioned;
    if (firstHead !== Head.Any) return sum;
    const counted = tableUses(counts);
    return sum + mentioned * (counted ? sum / counted : UNKNOWN_TYPE_SHARE);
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
    const { counts, docs } = this.of(next);
    let sum = this.workspace?.follows(previous, next) ?? 0;
    for (const { follows } of counts) sum += this.countFor(follows, previous);
    const previousDocs = this.of(previous).docs;
    if (docs) sum += docs.follows(previous, next);
    if (previousDocs && previousDocs !== docs) sum += previousDocs.follows(previous, next);
    return sum;
  }

  /** The usual constant arguments, the commonest first. A method's receiver is parameter 0. */
  constants(item: ItemId, parameter: number): readonly UsualConstant[] {
    const usage = this.of(item);
    return (usage.constants[parameter] ??= this.findConstants(item, usage, parameter));
  }

  casts(fromHead: number, toHead: number): number {
    let sum = 0;
    for (const { casts } of this.of(fromHead).counts) sum += this.countFor(casts, toHead);
    return sum;
  }

  /**
   * The items that are applied to one type, in chains that end in another. An iterator's methods go by the trait, and an
   * `Option` or a `Result` at the end by what is inside it.
   */
  routes(fromHead: number, endHead: number): Map<ItemId, number> {
    const byItem = new Map<ItemId, number>();
    for (const from of this.rows.rowsOf(fromHead)) {
      for (const end of this.rows.rowsOf(endHead)) {
        for (const [row, count] of this.table.routes(from).get(end) ?? [])
          for (const item of this.rows.itemsOf(row)) byItem.set(item, (byItem.get(item) ?? 0) + count);
      }
    }
    return byItem;
  }

  /** How much code handles values of a type. */
  typeUses(head: number): number {
    const { counts, mentioned } = this.of(head);
    let sum = HANDLED_PER_MENTION * mentioned;
    for (const { handled } of counts) sum += handled;
    return sum;
  }

  /** Whether the table knows the item's crate well enough that a count of zero means that it is not used. */
  covers(item: ItemId): boolean {
    return this.of(item).isCovered;
  }

  private of(item: ItemId): ItemUsage {
    let usage = this.items.get(item);
    if (usage) return usage;
    const docs = this.docsFor(item);
    const mentioned = (docs?.uses(item) ?? 0) + (this.workspace?.uses(item) ?? 0);
    const signature = mentioned ? this.index.signature(item) : undefined;
    const firstHead = signature ? innerHead(signature.inputs[0] ?? signature.self) : Head.Any;
    usage = { counts: this.countsOf(item), isCovered: this.isCovered(item), docs, mentioned, firstHead, constants: [] };
    this.items.set(item, usage);
    return usage;
  }

  private countsOf(item: ItemId): RowCounts[] {
    return this.rows.rowsOf(item).map((row) => this.table.counts(row));
  }

  private docsFor(item: ItemId): MentionedUses | undefined {
    const crate = this.index.crateOf(item);
    // A member's docs are counted with its sources.
    if (!crate || crate.entry.scope === 'workspace' || this.isCovered(item)) return undefined;
    let docs = this.docsByCrate.get(crate);
    if (!docs) {
      const scale = (mentions: number): number => damped(mentions, DOCS_DAMPING);
      const subjects = [crate, ...this.index.crates.filter((other) => other.isStd && other !== crate)];
      const likelihood = (named: ItemId): number =>
        crate.has(named) ? 1 : tableUses(this.countsOf(named)) / COMMON_USES;
      docs = new MentionedUses(this.index, { authors: crate.alone, subjects, likelihood, scale });
      this.docsByCrate.set(crate, docs);
    }
    return docs;
  }

  private likelihoodInWorkspace(item: ItemId): number {
    const scope = this.index.crateOf(item)?.entry.scope ?? 'std';
    if (scope === 'transitive') return UNSEEN_LIKELIHOOD.transitive;
    return UNSEEN_LIKELIHOOD[scope] + tableUses(this.countsOf(item)) + (this.docsFor(item)?.uses(item) ?? 0);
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

  private findConstants(item: ItemId, { counts, docs }: ItemUsage, wanted: number): UsualConstant[] {
    const found = new Map<string | ItemId, number>();
    const add = (value: string | ItemId | undefined, count: number): void => {
      if (value !== undefined) found.set(value, (found.get(value) ?? 0) + count);
    };
    for (const { literals, constants } of counts) {
      for (const { parameter, literal, count } of literals) if (parameter === wanted) add(literal, count);
      for (const { parameter, row, count } of constants)
        if (parameter === wanted) add(this.rows.itemsOf(row)[0], count);
    }
    for (const text of [docs, this.workspace]) {
      for (const usual of text?.constants(item, wanted) ?? []) add(usual.literal ?? usual.item, usual.count);
    }
    return [...found]
      .sort((a, b) => b[1] - a[1])
      .map(([value, count]) => (typeof value === 'string' ? { literal: value, count } : { item: value, count }));
  }
}

function tableUses(counts: readonly RowCounts[]): number {
  let sum = 0;
  for (const { uses } of counts) sum += uses;
  return sum;
}

/** A small share of a mention stays small. */
const damped = (mentions: number, power: number): number => Math.min(mentions, mentions ** power);
