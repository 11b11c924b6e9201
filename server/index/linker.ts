// Finds what each segment's foreign items are. One whose crate is not indexed becomes a phantom: a
// head with a path and nothing else, so that signatures that name it still match and print.
import { Flag, isStdCrate, Kind } from '../model/crate';
import { hashDefinition } from './hash';
import type { ItemId, LinkedCrate } from './linked-crate';
import { foldName } from './name-table';

export interface Phantom {
  id: ItemId;
  kind: Kind;
  name: string;
  path: string;
  flags: number;
}

/** std marks these itself; the list serves when std is not indexed. */
const UNBOXED_IN_STD = /^(?:core|alloc|std)::(?:\w+::)*(?:Option|Box|Rc|Arc|From|Into|Future|(?<!fmt::)Result)$/;

export class Linker {
  readonly phantoms: Phantom[] = [];
  /** For each item that other crates name, its own crate and then those. */
  readonly namers = new Map<ItemId, LinkedCrate[]>();
  private readonly phantomsByPath = new Map<string, Phantom>();
  private readonly cratesByName = new Map<string, LinkedCrate[]>();
  private readonly cratesById = new Map<string, LinkedCrate>();
  private readonly stdCrates: LinkedCrate[];

  constructor(
    crates: readonly LinkedCrate[],
    private readonly firstPhantom: ItemId,
  ) {
    this.stdCrates = crates.filter(({ providesStd }) => providesStd);
    for (const crate of crates) {
      const { crateName } = crate.segment;
      this.cratesByName.set(crateName, [...(this.cratesByName.get(crateName) ?? []), crate]);
      this.cratesById.set(crate.entry.id, crate);
    }
    for (const crate of crates) this.link(crate);
  }

  /** An item of std by the path of its definition. */
  findInStd(path: string, kind: Kind): ItemId {
    const [hash, check] = hashDefinition(path, kind);
    return findByHash(this.stdCrates, hash, check) ?? this.findByPath(this.stdCrates, path, kind);
  }

  private link(crate: LinkedCrate): void {
    const { foreignCrates, foreignHashes, foreignKinds, foreignPaths } = crate.columns;
    const homes = crate.segment.externalCrates.map(({ name, libraryFile }) => this.homesOf(crate, name, libraryFile));
    foreignCrates.forEach((external, row) => {
      const id =
        findByHash(homes[external], foreignHashes[2 * row], foreignHashes[2 * row + 1]) ??
        this.findByPath(homes[external], crate.segment.string(foreignPaths[row]), foreignKinds[row]);
      if (!crate.setForeign(row, id)) return;
      const namers = this.namers.get(id);
      if (namers) namers.push(crate);
      else this.namers.set(id, [...homes[external].filter((home) => home.has(id)), crate]);
    });
  }

  /** The indexed crates that a crate may mean by a name, the likeliest first. */
  private homesOf(crate: LinkedCrate, name: string, libraryFile: string | null): LinkedCrate[] {
    // std's own hashbrown and libc are not the user's.
    const named = crate.isStd ? [] : (this.cratesByName.get(name) ?? []);
    if (named.length < 2 && !isStdCrate(name)) return named;
    const built = named.filter(({ entry }) => libraryFile !== null && entry.libraryFiles?.includes(libraryFile));
    if (built.length) return built;
    if (isStdCrate(name) && (libraryFile !== null || named.every(({ providesStd }) => providesStd)))
      return this.stdCrates;
    const reached = new Set([crate]);
    for (const { entry } of reached) {
      for (const { id } of entry.dependencies ?? []) reached.add(this.cratesById.get(id) ?? crate);
    }
    const nearestFirst = [...reached].filter((each) => each !== crate && named.includes(each));
    // Older formats do not say whether `core` is std's or a dependency of that name.
    if (isStdCrate(name)) return [...this.stdCrates, ...nearestFirst];
    return nearestFirst.length ? nearestFirst : named;
  }

  private findByPath(homes: readonly LinkedCrate[], path: string, kind: Kind): ItemId {
    const key = `${kind} ${path}`;
    const segments = path.split('::');
    const name = segments[segments.length - 1];
    let best: { id: ItemId; likeness: number } | undefined;
    for (const home of homes) {
      for (const row of home.findByName(foldName(name), name, kind)) {
        // The std at hand may be another version than the crate was documented with, and items move between versions.
        if (!home.providesStd && !home.lacksDefinitionPath(row)) continue;
        const likeness = sharedModules(home, row, segments);
        if (likeness > (best?.likeness ?? (home.isStd ? 0 : -1))) best = { id: home.base + row, likeness };
      }
    }
    if (best) return best.id;
    let phantom = this.phantomsByPath.get(key);
    if (!phantom) {
      const flags = UNBOXED_IN_STD.test(path) ? Flag.Unbox : 0;
      phantom = { id: this.firstPhantom + this.phantoms.length, kind, name, path, flags };
      this.phantoms.push(phantom);
      this.phantomsByPath.set(key, phantom);
    }
    return phantom.id;
  }
}

function findByHash(homes: readonly LinkedCrate[], hash: number, check: number): ItemId | undefined {
  for (const home of homes) {
    const row = home.findDefinition(hash, check);
    if (row >= 0) return home.base + row;
  }
  return undefined;
}

/** How many of the modules around an item, its crate aside, are in the path. */
function sharedModules(crate: LinkedCrate, row: number, segments: string[]): number {
  const { parents, names, kinds } = crate.columns;
  let shared = 0;
  for (let depth = 0; (row = parents[row]) > 0 && kinds[row] === Kind.Module && depth < segments.length; depth++) {
    if (segments.includes(crate.string(names[row]))) shared++;
  }
  return shared;
}
