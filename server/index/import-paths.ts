// The path by which an item is best imported, found by walking up from it through the modules that
// declare it, re-export it or glob a module that does.
import { Flag, Kind } from '../model/crate';
import { Head } from '../types/heads';
import type { ItemId, LinkedCrate } from './linked-crate';
import { type LinkedIndex, NO_ITEM } from './linked-index';
import { postingsOf } from './postings';

export interface ImportPath {
  /** The crate's name first. */
  segments: readonly string[];
  text: string;
  /** What the item and every module and `use` on the way have of `PATH_FLAGS`. */
  flags: number;
  /** The crate that the path starts in; undefined where no path reaches the item, and for a primitive. */
  root: LinkedCrate | undefined;
  /** The module that the last segment is in. */
  module: ItemId;
}

interface Step {
  module: ItemId;
  name: string;
  flags: number;
  cost: number;
}

const PATH_FLAGS = Flag.Private | Flag.Restricted | Flag.Hidden | Flag.Unstable | Flag.Deprecated | Flag.OtherPlatform;
/** A segment costs 1. Any public path is better than a private one, and so on down. */
const FLAG_COSTS = [
  [Flag.Restricted, 2000],
  [Flag.Private, 1000],
  [Flag.OtherPlatform, 400],
  [Flag.Hidden, 200],
  [Flag.Unstable, 100],
  [Flag.Deprecated, 50],
];
const UNNAMEABLE_CRATE_COST = 20;
const CORE_OR_ALLOC_COST = 5;
/** `std::time::Duration`, though `tokio::time` has it too. */
const BORROWED_COST = 6;
const RENAME_COST = 0.5;
const PRELUDE_COST = 1.5;
const GLOB_COST = 0.01;
const MAX_MODULES_VISITED = 500;

function flagCost(flags: number): number {
  return flags ? FLAG_COSTS.reduce((sum, [flag, cost]) => sum + (flags & flag ? cost : 0), 0) : 0;
}

export class ImportPaths {
  private readonly paths = new Map<ItemId, ImportPath>();
  private readonly routes = new Map<ItemId, ImportPath[]>();
  private readonly globbers = new Map<ItemId, Step[]>();
  private readonly costs = new Map<ImportPath, number>();
  private readonly moduleNames = new Map<ItemId, Map<string, ItemId[]>>();
  private prelude: Map<string, ItemId[]> | undefined;

  constructor(private readonly index: LinkedIndex) {}

  /** A member's path is its owner's and its own name. */
  of(id: ItemId): ImportPath {
    let path = this.paths.get(id);
    if (!path) this.paths.set(id, (path = this.find(id)));
    return path;
  }

  /** The flags of `of(id)`, without the work of a member's own path. */
  flagsOf(id: ItemId): number {
    const flags = this.index.flags(id);
    return flags & Flag.InImpl ? this.of(this.index.owner(id)).flags | (flags & PATH_FLAGS) : this.of(id).flags;
  }

  /** The best path through each module that holds the item, the best of all first. */
  all(id: ItemId): ImportPath[] {
    const home = this.index.crateOf(id);
    const found: { path: ImportPath; cost: number }[] = [];
    for (const step of this.stepsUp(id)) {
      for (const route of this.routesTo(step.module)) {
        const flags = route.flags | step.flags;
        const isOwn = route.root === home || (route.root?.isStd && (home?.isStd ?? true));
        const cost = (this.costs.get(route) ?? 0) + step.cost + flagCost(flags) + (isOwn ? 0 : BORROWED_COST);
        found.push({ path: extend(route, step.name, flags, step.module), cost });
      }
    }
    return found.sort((a, b) => a.cost - b.cost).map(({ path }) => path);
  }

  /** Where it is declared, private modules included. */
  definition(id: ItemId): string[] {
    const { index } = this;
    const phantom = index.phantom(id);
    if (phantom) return phantom.path.split('::');
    const segments = [index.name(id)];
    let top = id;
    for (let owner; segments.length < 64 && (owner = index.owner(top)) !== NO_ITEM; top = owner)
      segments.unshift(index.name(owner));
    const crate = index.crateOf(top);
    return crate && top !== crate.base ? [crate.segment.crateName, ...segments] : segments;
  }

  /** Whether it is another crate's item that no documented path leads to. rustdoc's search sees through such a type. */
  isNameless(id: ItemId): boolean {
    const scope = this.index.crateOf(id)?.entry.scope;
    return scope !== undefined && scope !== 'workspace' && (this.of(id).flags & (Flag.Private | Flag.Hidden)) !== 0;
  }

  /** What a module re-exports by name. */
  exportsOf(module: ItemId): ItemId[] {
    return [...this.namesIn(module).values()].flat().filter((id) => this.index.owner(id) !== module);
  }

  /** What every module has in scope, by name. */
  preludeItems(): ReadonlyMap<string, ItemId[]> {
    if (this.prelude) return this.prelude;
    this.prelude = new Map();
    const modules = new Set([this.index.findInStd('std::prelude::rust_2021', Kind.Module)]);
    for (const module of modules) {
      const crate = this.index.crateOf(module);
      if (!crate) continue;
      const { exportsByModule, exportTargets, exportNames, exportFlags } = crate.columns;
      for (const row of postingsOf(exportsByModule, module - crate.base)) {
        const [name, target] = [crate.string(exportNames[row]), crate.link(exportTargets[row])];
        if (exportFlags[row] & Flag.Glob) modules.add(target);
        else this.prelude.set(name, [...(this.prelude.get(name) ?? []), target]);
      }
    }
    return this.prelude;
  }

  isInPrelude(id: ItemId): boolean {
    return this.preludeItems().get(this.index.name(id))?.includes(id) ?? false;
  }

  private find(id: ItemId): ImportPath {
    const { index } = this;
    const kind = index.kind(id);
    const name = index.name(id);
    if (id < Head.FirstDefinition || kind === Kind.Primitive) return extend(undefined, name, 0, NO_ITEM);
    const flags = index.flags(id);
    const owner = index.owner(id);
    if (flags & Flag.InImpl || (owner !== NO_ITEM && index.kind(owner) !== Kind.Module)) {
      // An impl for a projection such as `L::Addr` has no type to name, so its trait stands in.
      const path = this.of(owner === NO_ITEM ? index.implementedTrait(id) : owner);
      if (index.isConstructor(id)) return { ...path, flags: path.flags | (flags & PATH_FLAGS) };
      return extend(path, name, path.flags | (flags & PATH_FLAGS), owner);
    }
    const crate = index.crateOf(id);
    const best = id === crate?.base ? this.routesTo(id)[0] : this.all(id)[0];
    if (best) return best;
    const segments = this.definition(id);
    // Nothing is known of a phantom's modules, so its definition is taken on trust.
    const unreached = crate ? Flag.Private | Flag.Restricted : 0;
    return {
      segments,
      text: segments.join('::'),
      flags: (flags & PATH_FLAGS) | unreached,
      root: undefined,
      module: owner,
    };
  }

  /** The cheapest way down to a module from each crate that has one. */
  private routesTo(module: ItemId): ImportPath[] {
    const known = this.routes.get(module);
    if (known) return known;
    const routes: ImportPath[] = [];
    const visited = new Set<ItemId>();
    const open = [{ module, below: [] as string[], flags: 0, cost: 0, total: 0 }];
    while (open.length && visited.size < MAX_MODULES_VISITED) {
      const cheapest = open.reduce((best, each, at) => (each.total < open[best].total ? at : best), 0);
      const [{ module: current, below, flags, cost }] = open.splice(cheapest, 1);
      if (visited.has(current)) continue;
      visited.add(current);
      const root = this.index.crateOf(current);
      if (root?.base === current) {
        const segments = [root.segment.crateName, ...below];
        const route = { segments, text: segments.join('::'), flags, root, module: NO_ITEM };
        this.costs.set(route, cost + rootCost(root) + (below.includes('prelude') ? PRELUDE_COST : 0));
        routes.push(route);
      }
      for (const step of this.stepsUp(current)) {
        const next = {
          module: step.module,
          below: [step.name, ...below],
          flags: flags | step.flags,
          cost: cost + 1 + step.cost,
        };
        open.push({ ...next, total: next.cost + flagCost(next.flags) });
      }
    }
    this.routes.set(module, routes);
    return routes;
  }

  /** The modules in which an item has a name. */
  private stepsUp(id: ItemId): Step[] {
    const { index } = this;
    const name = index.name(id);
    const own = index.flags(id) & PATH_FLAGS;
    const owner = index.owner(id);
    const steps: Step[] = owner === NO_ITEM ? [] : [{ module: owner, name, flags: own, cost: 0 }];
    for (const use of this.usesOf(id, false)) {
      // A private module that is re-exported is public by that name, as is any item.
      const flags = use.flags | (index.kind(id) === Kind.Module ? own & ~Flag.Private : own);
      steps.push({ ...use, flags, cost: use.name === name ? GLOB_COST : RENAME_COST });
    }
    for (const step of steps.slice()) {
      for (const glob of this.globbersOf(step.module)) {
        if (this.isShadowed(id, step.name, glob.module)) continue;
        steps.push({
          module: glob.module,
          name: step.name,
          flags: step.flags | glob.flags,
          cost: step.cost + glob.cost,
        });
      }
    }
    return steps;
  }

  /** The modules that take in all of this one's names, directly or not. */
  private globbersOf(module: ItemId): Step[] {
    let globbers = this.globbers.get(module);
    if (globbers) return globbers;
    const reached = new Map<ItemId, Step>([[module, { module, name: '', flags: 0, cost: 0 }]]);
    for (const from of reached.values()) {
      for (const use of this.usesOf(from.module, true)) {
        const flags = from.flags | use.flags;
        const known = reached.get(use.module);
        if (known) known.flags = flagCost(flags) < flagCost(known.flags) ? flags : known.flags;
        else if (reached.size < MAX_MODULES_VISITED)
          reached.set(use.module, { ...use, flags, cost: from.cost + GLOB_COST });
      }
    }
    this.globbers.set(module, (globbers = [...reached.values()].slice(1)));
    return globbers;
  }

  private usesOf(target: ItemId, globs: boolean): Step[] {
    const uses: Step[] = [];
    for (const crate of this.index.cratesNaming(target)) {
      const { exportsByTarget, exportModules, exportNames, exportFlags } = crate.columns;
      for (const row of postingsOf(exportsByTarget, crate.unlink(target))) {
        if (((exportFlags[row] & Flag.Glob) !== 0) !== globs) continue;
        const module = crate.base + exportModules[row];
        uses.push({ module, name: crate.string(exportNames[row]), flags: exportFlags[row] & PATH_FLAGS, cost: 0 });
      }
    }
    return uses;
  }

  /** Whether a module gives the name to something else in the same namespace, which then hides a glob's item. */
  private isShadowed(id: ItemId, name: string, module: ItemId): boolean {
    const rivals = this.namesIn(module).get(name);
    const namespace = namespaceOf(this.index.kind(id));
    return rivals?.some((rival) => rival !== id && namespaceOf(this.index.kind(rival)) === namespace) ?? false;
  }

  private namesIn(module: ItemId): Map<string, ItemId[]> {
    const known = this.moduleNames.get(module);
    if (known) return known;
    const names = new Map<string, ItemId[]>();
    const add = (name: string, id: ItemId): unknown => names.set(name, [...(names.get(name) ?? []), id]);
    for (const child of this.index.children(module)) add(this.index.name(child), child);
    const crate = this.index.crateOf(module);
    if (crate) {
      const { exportsByModule, exportTargets, exportNames, exportFlags } = crate.columns;
      for (const row of postingsOf(exportsByModule, module - crate.base)) {
        if (!(exportFlags[row] & Flag.Glob)) add(crate.string(exportNames[row]), crate.link(exportTargets[row]));
      }
    }
    this.moduleNames.set(module, names);
    return names;
  }
}

function rootCost({ entry, segment, providesStd }: LinkedCrate): number {
  if (entry.scope === 'transitive') return UNNAMEABLE_CRATE_COST;
  return providesStd && segment.crateName !== 'std' ? CORE_OR_ALLOC_COST : 0;
}

function namespaceOf(kind: Kind): number {
  return kind <= Kind.Primitive ? 0 : kind < Kind.Macro ? 1 : 2;
}

function extend(path: ImportPath | undefined, name: string, flags: number, module: ItemId): ImportPath {
  const segments = path ? [...path.segments, name] : [name];
  return { segments, text: path ? `${path.text}::${name}` : name, flags, root: path?.root, module };
}
