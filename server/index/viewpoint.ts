// The index as seen from the file that the user has open: what it imports, and what it can name.
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import type { SearchContext, SourceLocation } from '../protocol';
import { Flag } from '../model/crate';
import type { ImportPath, ImportPaths } from './import-paths';
import type { ItemId, LinkedCrate } from './linked-crate';
import type { LinkedIndex } from './linked-index';

export class Viewpoint {
  /** The workspace crate that the open file is a part of. */
  readonly crate: LinkedCrate | undefined;
  /** That crate, or the one that the file is a test or an example of. */
  private readonly member: LinkedCrate | undefined;
  private readonly imports: Set<string>;
  private importedSegments: Set<string> | undefined;
  private readonly file: string | undefined;

  constructor(
    private readonly index: LinkedIndex,
    private readonly paths: ImportPaths,
    context: SearchContext = {},
  ) {
    const { file, imports = [] } = context;
    this.file = file;
    if (file !== undefined) {
      const members = index.crates.filter(({ entry }) => entry.rootFile);
      // A file that is new, or behind a `cfg` that is off, is taken to belong with the nearest crate root.
      this.crate =
        members.find(({ entry }) => !relative(entry.rootFile!, file)) ??
        nearest(
          members.filter((crate) => compiles(crate, file)),
          () => 0,
        ) ??
        nearest(members, (rootFile) => depthIn(dirname(rootFile), file));
      this.member = this.crate ?? nearest(members, (rootFile) => depthIn(dirname(dirname(rootFile)), file));
    }
    const own = this.crate?.segment.crateName ?? 'crate';
    const isDependency = (name: string): boolean => !!this.member?.entry.dependencies?.some((one) => one.name === name);
    this.imports = new Set(
      imports.map((path) =>
        path
          .replace(/^(?:::)?(core|alloc)::/, (_, name: string) => (isDependency(name) ? `${name}::` : 'std::'))
          .replace(/^crate::/, `${own}::`),
      ),
    );
  }

  get hasImports(): boolean {
    return this.imports.size > 0;
  }

  isImported(id: ItemId): boolean {
    if (!this.hasImports) return false;
    const best = this.paths.of(id);
    if (this.imports.has(best.text)) return true;
    // Finding all of an item's paths is slow, and std exports nothing in use under a second name.
    const mayBeImported = this.importsThrough('*') || this.importsThrough(best.segments[best.segments.length - 1]);
    if (!mayBeImported && this.index.crateOf(id)?.isStd) return false;
    return this.paths
      .all(id)
      .some(
        ({ text, segments }) => this.imports.has(text) || this.imports.has(`${segments.slice(0, -1).join('::')}::*`),
      );
  }

  /** Whether any import has a segment of this name: a quick test that must hold for the module of what is imported. */
  importsThrough(moduleName: string): boolean {
    this.importedSegments ??= new Set([...this.imports].flatMap((path) => path.split('::')));
    return this.importedSegments.has(moduleName);
  }

  /** Whether the open file already has this name for something else. */
  importsAnother(name: string, id: ItemId): boolean {
    return this.hasImports && [...this.imports].some((path) => path.endsWith(`::${name}`)) && !this.isImported(id);
  }

  /** Whether the item's visibility lets the open file use it, were it to have a value to call it on. */
  canSee(id: ItemId, flags: number): boolean {
    if (!(flags & Flag.Private)) return true;
    if (this.index.crateOf(id) !== this.crate) return false;
    if (!(flags & Flag.Restricted)) return true;
    // A private item is for its module and those below it, whose files are in the module's folder.
    const declaredIn = locationOf(this.index, id)?.file;
    if (!declaredIn || !this.file) return false;
    if (!relative(declaredIn, this.crate?.entry.rootFile ?? '')) return true;
    const folder = declaredIn.replace(/(?:[\\/](?:mod|lib|main))?\.rs$/, '');
    return !relative(declaredIn, this.file) || depthIn(folder, this.file) >= 0;
  }

  /** A path to the item that the open file can write, if there is one. */
  pathTo(id: ItemId): ImportPath | undefined {
    const isUsable = (path: ImportPath): boolean =>
      (!path.root || this.nameOf(path.root) !== undefined) && this.canSee(id, path.flags);
    const best = this.paths.of(id);
    return isUsable(best) ? best : this.member && this.paths.all(id).find(isUsable);
  }

  /** The path's segments as the open file writes them: `crate` for its own, and a dependency by its new name. */
  segmentsOf(path: ImportPath): readonly string[] {
    const root = path.root && this.nameOf(path.root);
    return root && root !== path.segments[0] ? [root, ...path.segments.slice(1)] : path.segments;
  }

  private nameOf(crate: LinkedCrate): string | undefined {
    const { crateName } = crate.segment;
    if (crate === this.crate) return 'crate';
    if (crate.providesStd || crate === this.member) return crateName;
    const dependencies = this.member?.entry.dependencies;
    if (!dependencies) return crate.entry.scope === 'transitive' ? undefined : crateName;
    return dependencies.find(({ id }) => id === crate.entry.id)?.name;
  }
}

export function locationOf(index: LinkedIndex, id: ItemId): SourceLocation | null {
  const crate = index.crateOf(id);
  if (!crate) return null;
  const { files, lines, columns } = crate.columns;
  const row = id - crate.base;
  const file = crate.absoluteFile(files[row]);
  return file === null ? null : { file, line: lines[row], column: columns[row] };
}

function compiles({ entry: { sourceRoot, sourceFiles } }: LinkedCrate, file: string): boolean {
  return !!sourceRoot && !!sourceFiles?.includes(relative(sourceRoot, file));
}

/** The member at the least depth that is not negative. A library comes before the bins beside it. */
function nearest(members: LinkedCrate[], depthOf: (rootFile: string) => number): LinkedCrate | undefined {
  return members
    .map((crate) => ({ crate, depth: depthOf(crate.entry.rootFile!), isBin: crate.entry.isBin ?? false }))
    .filter(({ depth }) => depth >= 0)
    .sort((a, b) => a.depth - b.depth || Number(a.isBin) - Number(b.isBin))
    .at(0)?.crate;
}

/** How many folders lie between, or -1 if the file is not under the folder. */
function depthIn(folder: string, file: string): number {
  const steps = relative(folder, resolve(file));
  const parts = steps.split(/[\\/]/);
  return isAbsolute(steps) || parts[0] === '..' ? -1 : parts.length - 1;
}
