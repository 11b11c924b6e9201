// Decides, from what cargo resolved and compiled, which crates to document and why the others cannot be.
import { basename, dirname, resolve } from 'node:path';
import type { IndexSettings, Scope } from '../protocol';
import type { Target, Workspace } from './cargo';
import type { CheckResult, Unit } from './check';
import { isLocal } from './inputs';
import { type Package, packageKey } from './packages';
import { type CompilerCall, flagValues, hashOfFile, isTestCall } from './recorder';
import type { ResolvedPackage } from './resolve';

export interface ProjectCrate {
  /** The same from run to run, whether or not it compiles. */
  id: string;
  name: string;
  version: string;
  scope: Scope;
  plan: CompiledCrate | { state: 'failed' | 'skipped'; reason: string };
}

export interface CompiledCrate {
  state: 'compiled';
  call: CompilerCall;
  /** What rustc had against its package. rustdoc may still accept it, as it does not look into functions. */
  error?: string;
  /** Describes the crate to rustdoc. */
  rustdocArgs: string[];
  /** Only its public interface is to be indexed. */
  publicOnly: boolean;
  /** Its sources can change, or are partly generated, so only cargo knows whether they are as before. */
  mutable: boolean;
  sourceRoot: string;
  target: Target;
  inputs: Unit['inputs'];
  dependencies: { id: string; name: string }[];
  libraryFiles: string[];
  publishedAs: string | undefined;
}

export interface Survey {
  workspace: Workspace;
  packages: Map<string, ResolvedPackage>;
  settings: IndexSettings;
}

const SCOPE_ORDER: Scope[] = ['workspace', 'dependency', 'transitive'];
/** The code generation options that set a `cfg`, or tell two versions of a crate apart. */
const TELLING_OPTION = /^(metadata|target-feature|target-cpu|panic|debug-assertions)\b/;

/** The crates that the workspace is expected to have, nearest first, before anything is compiled. */
export function expectedCrates({ workspace, packages }: Survey): Omit<ProjectCrate, 'plan'>[] {
  const crates = workspace.members.flatMap((member) =>
    member.targets.map((target) => listing(member, target, 'workspace')),
  );
  const members = workspace.members.flatMap((member) => packages.get(packageKey(member)) ?? []);
  const direct = new Set(members.flatMap(({ dependencies }) => [...dependencies]));
  for (const found of packages.values()) {
    if (members.includes(found) || !found.crateName) continue;
    crates.push(
      listing(found, { crateName: found.crateName, kind: 'lib' }, direct.has(found) ? 'dependency' : 'transitive'),
    );
  }
  return nearestFirst(crates);
}

export function planCrates(survey: Survey, check: CheckResult): ProjectCrate[] {
  const graph = new UnitGraph(check.units);
  const usable = usablePackages(survey);
  const crates = new Map<string, ProjectCrate>();
  const owners = ownersOf(survey);
  for (const expected of expectedCrates(survey)) {
    const { owner, target } = owners.get(expected.id)!;
    const unit = graph.bestUnit(expected.id);
    const skipped = reasonToSkip(expected.scope, usable.has(packageKey(owner)), survey.settings);
    const privateItems = expected.scope === 'workspace' && survey.settings.privateItems;
    let plan: ProjectCrate['plan'];
    if (skipped) plan = { state: 'skipped', reason: skipped };
    else if (unit) plan = { ...compiled(unit, privateItems, graph), error: check.errors.get(packageKey(owner)) };
    else plan = whyNotCompiled(packageKey(owner), target, survey, check);
    crates.set(expected.id, { ...expected, plan });
  }

  const skip = (crate: Omit<ProjectCrate, 'plan'>, reason: string): void => {
    if (!crates.has(crate.id)) crates.set(crate.id, { ...crate, plan: { state: 'skipped', reason } });
  };
  for (const { owner, target } of check.units) {
    if (target) skip(listing(owner, target, 'transitive'), 'only build scripts use it');
  }
  const resolved = new Set([...survey.packages.values()].map(({ name }) => name));
  for (const name of survey.workspace.members.flatMap((member) => member.devDependencies)) {
    if (resolved.has(name) || survey.settings.devDependencies) continue;
    const crate = listing(
      { name, version: '', source: '' },
      { crateName: name.replaceAll('-', '_'), kind: 'lib' },
      'dependency',
    );
    skip(crate, 'dev-dependencies are turned off');
  }
  return nearestFirst([...crates.values()]);
}

/**
 * Gives a function that plans a direct dependency as soon as cargo has checked it, and gives undefined for any other unit.
 * The plan lacks the crate's place in the graph, which rustdoc does not need.
 */
export function earlyPlanner(survey: Survey): (unit: Unit) => (ProjectCrate & { plan: CompiledCrate }) | undefined {
  const direct = expectedCrates(survey).filter(({ scope }) => scope === 'dependency');
  return ({ target, ...unit }) => {
    // One that is linked may be for a build script, with other features.
    if (!target || isLinked(unit) || survey.settings.dependencies === 'none') return undefined;
    const crate = direct.find(({ id }) => id === crateId(unit.owner, target));
    return crate && { ...crate, plan: compiled({ ...unit, target }, false, new UnitGraph([])) };
  };
}

function isLinked({ call }: Pick<Unit, 'call'>): boolean {
  return flagValues(call, '--emit')[0].includes('link');
}

type TargetName = Pick<Target, 'crateName' | 'kind'>;

function crateId(owner: Package, { crateName, kind }: TargetName): string {
  return `${packageKey(owner)}${kind === 'bin' ? `/${crateName}` : ''}`;
}

function listing(owner: Package, target: TargetName, scope: Scope): Omit<ProjectCrate, 'plan'> {
  return { id: crateId(owner, target), name: target.crateName, version: owner.version, scope };
}

function nearestFirst<Crate extends { scope: Scope; id: string }>(crates: Crate[]): Crate[] {
  return crates.sort((a, b) => SCOPE_ORDER.indexOf(a.scope) - SCOPE_ORDER.indexOf(b.scope) || (a.id < b.id ? -1 : 1));
}

/** Each expected crate's package, and for a member its target. */
function ownersOf({ workspace, packages }: Survey): Map<string, { owner: Package; target?: Target }> {
  const owners = new Map<string, { owner: Package; target?: Target }>();
  for (const owner of packages.values()) owners.set(crateId(owner, { ...owner, kind: 'lib' }), { owner });
  for (const owner of workspace.members) {
    for (const target of owner.targets) owners.set(crateId(owner, target), { owner, target });
  }
  return owners;
}

/** The packages whose items can turn up in the members' code: not those behind another's procedural macro. */
function usablePackages({ workspace, packages }: Survey): Set<string> {
  const members = new Set(workspace.members.map(packageKey));
  const usable = new Set(members);
  for (const key of usable) {
    const found = packages.get(key);
    if (found && (!found.isProcMacro || members.has(key)))
      found.dependencies.forEach((one) => usable.add(packageKey(one)));
  }
  return usable;
}

function reasonToSkip(scope: Scope, usable: boolean, { dependencies }: IndexSettings): string | undefined {
  if (scope === 'workspace') return undefined;
  if (!usable) return 'only procedural macros use it';
  if (dependencies === 'none') return 'dependencies are turned off';
  return dependencies === 'direct' && scope === 'transitive' ? 'only direct dependencies are turned on' : undefined;
}

function whyNotCompiled(
  key: string,
  target: Target | undefined,
  { packages }: Survey,
  check: CheckResult,
): ProjectCrate['plan'] {
  const failed = (reason: string): ProjectCrate['plan'] => ({ state: 'failed', reason });
  const own = check.errors.get(key);
  if (own) return failed(target?.kind === 'bin' ? `its package does not compile: ${own}` : own);
  const closure = new Set(packages.get(key)?.dependencies);
  for (const dependency of closure) {
    const error = check.errors.get(packageKey(dependency));
    if (error) return failed(`it depends on ${dependency.name}, which does not compile: ${error}`);
    dependency.dependencies.forEach((next) => closure.add(next));
  }
  if (target?.requiredFeatures.length) {
    return { state: 'skipped', reason: `it needs the features ${target.requiredFeatures.join(', ')}` };
  }
  return check.failure
    ? failed(`cargo did not build it: ${check.failure}`)
    : { state: 'skipped', reason: 'cargo does not build it for this target' };
}

function compiled(unit: LibraryUnit, privateItems: boolean, graph: UnitGraph): CompiledCrate {
  const { call, target, owner } = unit;
  const passOn = (flag: string, pattern = /./): string[] =>
    flagValues(call, flag).flatMap((value) => (pattern.test(value) ? [flag, value] : []));
  const rustdocArgs = [
    call.args.find((arg) => resolve(call.cwd, arg) === resolve(target.rootFile)) ?? target.rootFile,
    `--crate-type=${target.kind}`,
    `--crate-version=${owner.version}`,
    ...['--edition', '--cfg', '--extern', '-L', '--target', '--sysroot'].flatMap((flag) => passOn(flag)),
    ...passOn('-C', TELLING_OPTION),
    ...passOn('-Z', /^crate-attr/),
    // Without it rustdoc drops the impls of public types in private modules, such as most futures.
    '--document-private-items',
  ];
  return {
    state: 'compiled',
    call,
    rustdocArgs,
    // A program has no public items.
    publicOnly: !privateItems && target.kind !== 'bin',
    mutable: isLocal(unit) || call.env.OUT_DIR !== undefined,
    sourceRoot: dirname(unit.manifest),
    target,
    inputs: unit.inputs,
    dependencies: graph.dependenciesOf(unit),
    libraryFiles: graph.libraryFilesOf(unit),
    publishedAs: owner.source === '' ? owner.name : undefined,
  };
}

type LibraryUnit = Unit & { target: Target };

/** Cargo may compile a crate more than once: for the target, and with other features for build scripts and macros. */
class UnitGraph {
  private readonly idByHash = new Map<string, string>();
  private readonly unitsById = new Map<string, LibraryUnit[]>();
  private readonly filesById = new Map<string, Set<string>>();

  constructor(private readonly units: Unit[]) {
    for (const unit of units.filter((one): one is LibraryUnit => one.target !== undefined)) {
      this.idByHash.set(unit.call.hash, idOf(unit));
      this.unitsById.set(idOf(unit), [...(this.unitsById.get(idOf(unit)) ?? []), unit]);
    }
    for (const { id, file } of units.flatMap(({ call }) => this.externs(call))) {
      this.filesById.set(id, (this.filesById.get(id) ?? new Set<string>()).add(basename(file)));
    }
  }

  /** Prefers one that was only checked, as the members' dependencies are, and then the one with the most features. */
  bestUnit(id: string): LibraryUnit | undefined {
    const cfgCount = ({ call }: Unit): number => flagValues(call, '--cfg').length;
    return this.unitsById
      .get(id)
      ?.toSorted(
        (a, b) =>
          Number(isLinked(a)) - Number(isLinked(b)) ||
          cfgCount(b) - cfgCount(a) ||
          (a.call.hash < b.call.hash ? -1 : 1),
      )[0];
  }

  /** Those of the package's tests count too, where they were compiled. */
  dependenciesOf(unit: LibraryUnit): CompiledCrate['dependencies'] {
    const tests = this.units.filter(({ manifest, call }) => manifest === unit.manifest && isTestCall(call));
    const names = new Map([...tests, unit].flatMap(({ call }) => this.externs(call).map(({ id, name }) => [id, name])));
    names.delete(idOf(unit));
    return [...names].map(([id, name]) => ({ id, name })).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  libraryFilesOf(unit: LibraryUnit): string[] {
    return [...(this.filesById.get(idOf(unit)) ?? [])].sort();
  }

  /** `--extern priv:name=path/libfoo-1a2b.rmeta` */
  private externs(call: CompilerCall): { id: string; name: string; file: string }[] {
    return flagValues(call, '--extern').flatMap((value) => {
      const [, name, file] = /^(?:[\w,]+:)?([^=]+)=(.*)$/.exec(value) ?? [];
      const id = file && this.idByHash.get(hashOfFile(file) ?? '');
      return id ? { id, name, file } : [];
    });
  }
}

function idOf({ owner, target }: LibraryUnit): string {
  return crateId(owner, target);
}
