// What is searchable now, and the state of every crate that is known.
import type { CrateEntry } from '../index/crate-entry';
import type { Segment } from '../index/segment';
import type { MemberCall } from '../project/scratch-compiler';
import type { CrateStatus, IndexProblem, IndexStatus, Scope } from '../protocol';

/** A crate's state and, if it is searchable, where its segment is. Plain data, so it can be kept in a note. */
export interface CrateRecord extends Omit<CrateStatus, 'items'> {
  /** Unique within its group. */
  id: string;
  index?: Omit<CrateEntry, 'id' | 'segment' | 'scope'> & { key: string };
  /** The segment that rustdoc refused to make, and would refuse again. */
  refusedKey?: string;
  /** It is skipped until a pass asks for it. */
  isOnRequest?: boolean;
}

/** The crates from one source: std, the user's JSON files, or one workspace. */
export interface Group {
  crates: CrateRecord[];
  problems: IndexProblem[];
  std?: IndexStatus['std'];
  members?: MemberCall[];
}

export const STD_GROUP = 'std';

const NEARNESS: Record<Scope, number> = { workspace: 0, std: 1, dependency: 2, transitive: 3 };

export class Catalog {
  private readonly groups = new Map<string, Group>();
  private readonly segments = new Map<string, Segment>();

  constructor(
    private readonly open: (key: string) => Segment | undefined,
    private readonly onChange: () => void,
  ) {}

  /** The segment of that key, from memory or from the cache. */
  segment(key: string): Segment | undefined {
    const segment = this.segments.get(key) ?? this.open(key);
    if (segment) this.hold(key, segment);
    return segment;
  }

  hold(key: string, segment: Segment): void {
    this.segments.set(key, segment);
  }

  /** Lets go of the segments that no crate has any more, and returns the keys of the others. */
  releaseUnused(): Set<string> {
    const used = new Set(
      [...this.groups.values()].flatMap(({ crates }) => crates.flatMap(({ index }) => index?.key ?? [])),
    );
    for (const key of this.segments.keys()) if (!used.has(key)) this.segments.delete(key);
    return used;
  }

  group(name: string): Group | undefined {
    return this.groups.get(name);
  }

  memberCalls(): MemberCall[] {
    return [...this.groups.values()].flatMap(({ members }) => members ?? []);
  }

  set(name: string, group: Group): void {
    this.groups.set(name, group);
    this.onChange();
  }

  update(name: string, id: string, change: Partial<CrateRecord>): void {
    const group = this.groups.get(name);
    if (group)
      this.set(name, {
        ...group,
        crates: group.crates.map((crate) => (crate.id === id ? { ...crate, ...change } : crate)),
      });
  }

  keepOnly(isKept: (name: string) => boolean): void {
    for (const name of this.groups.keys()) if (!isKept(name)) this.groups.delete(name);
    this.onChange();
  }

  /** Gives each crate that was still to be indexed its final state. */
  abandonPending(reason: string): void {
    for (const [name, group] of this.groups) {
      const crates = group.crates.map((crate): CrateRecord => {
        return isPending(crate) ? { ...crate, state: crate.index ? 'stale' : 'skipped', reason } : crate;
      });
      this.set(name, { ...group, crates });
    }
  }

  entries(): CrateEntry[] {
    return this.distinctCrates().flatMap(({ id, scope, version, index }) => {
      const segment = index && this.segments.get(index.key);
      return segment ? { ...index, id, scope, version, segment } : [];
    });
  }

  status(): Pick<IndexStatus, 'crates' | 'problems' | 'std'> {
    const groups = this.orderedGroups().map(([, group]) => group);
    const crates = this.distinctCrates().map(({ name, version, scope, state, reason, index }) => {
      return { name, version, scope, state, reason, items: index && this.segments.get(index.key)?.itemCount };
    });
    const problems = new Map(groups.flatMap((group) => group.problems).map((problem) => [problem.message, problem]));
    return { crates, problems: [...problems.values()], std: groups.find(({ std }) => std)?.std ?? null };
  }

  /** std first, and the rest by name, so that results do not depend on what was indexed when. */
  private orderedGroups(): [string, Group][] {
    return [...this.groups].sort(([a], [b]) => (a === STD_GROUP || (b !== STD_GROUP && a < b) ? -1 : 1));
  }

  /** A crate that several workspaces use is listed once, in its nearest role. */
  private distinctCrates(): CrateRecord[] {
    const distinct = new Map<string, CrateRecord>();
    for (const crate of this.orderedGroups().flatMap(([name, { crates }]) => withGlobalIds(crates, name))) {
      const rival = distinct.get(crate.id);
      distinct.set(crate.id, rival ? merge(rival, crate) : crate);
    }
    return [...distinct.values()];
  }
}

/** Two workspaces may each have an `app@0.1.0` of their own, so the folder joins the id. */
function withGlobalIds(crates: CrateRecord[], group: string): CrateRecord[] {
  const ids = new Map(crates.map(({ id, index }) => [id, `${id} ${index?.sourceRoot ?? group}`]));
  const renamed = <T extends { id: string }>(named: T): T => ({ ...named, id: ids.get(named.id) ?? named.id });
  return crates.map(({ index, ...crate }) => ({
    ...renamed(crate),
    index: index && { ...index, dependencies: index.dependencies?.map(renamed) },
  }));
}

function merge(first: CrateRecord, second: CrateRecord): CrateRecord {
  const nearest = NEARNESS[second.scope] < NEARNESS[first.scope] ? second : first;
  const libraryFiles = [first, second].flatMap(({ index }) => index?.libraryFiles ?? []);
  return { ...nearest, index: nearest.index && { ...nearest.index, libraryFiles } };
}

export function isPending({ state }: Pick<CrateStatus, 'state'>): boolean {
  return state === 'waiting' || state === 'indexing';
}

/** A crate that has an earlier index keeps it. */
export function failed(record: CrateRecord, reason: string): CrateRecord {
  return { ...record, state: record.index ? 'stale' : 'failed', reason };
}
