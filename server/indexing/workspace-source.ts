// Makes one Cargo workspace searchable: its members and their dependencies.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { blamesFullDisk, cacheKey, markUsed } from '../index/cache';
import { findCargo, readConfig, readWorkspace } from '../project/cargo';
import { checkWorkspace } from '../project/check';
import { type CompiledCrate, expectedCrates, planCrates, type ProjectCrate } from '../project/crates';
import { configInputs, manifestInputs, memberInputs, sourceInputs } from '../project/inputs';
import { messageOf, problemOf } from '../project/problem';
import { ensureRecorder } from '../project/recorder';
import { resolvePackages } from '../project/resolve';
import { CrateRefusedError, runRustdocWithCfgs } from '../project/rustdoc';
import { areCurrent, stampAll, type Stamps } from '../project/stamps';
import { chooseToolchain, type Toolchain, type ToolchainChoice } from '../project/toolchain';
import type { IndexProblem } from '../protocol';
import type { CrateRecord } from './catalog';
import { withLock } from './lock';
import { inParallel, type Pass, storeSegment, survivingFullDisk, toolchainOf } from './pass';
import {
  asOpened,
  conditionsOf,
  type Folder,
  placeKey,
  recallPlace,
  recallState,
  stateKey,
  type WorkspacePlace,
  type WorkspaceState,
} from './workspace-state';

/** A crate that rustdoc has yet to be run on. */
interface Task {
  crate: Omit<ProjectCrate, 'plan'>;
  plan: CompiledCrate;
  key: string;
}

/** Asks cargo only if a manifest has changed. One that no longer parses is taken to be where it was. */
export async function locateWorkspace(pass: Pass, manifest: string): Promise<WorkspacePlace> {
  const last = recallPlace(pass, manifest);
  if (last && (await areCurrent(last.stamps))) return last.value;
  const cwd = dirname(manifest);
  const stamps = stampAll(manifestInputs(cwd));
  try {
    pass.report('Reading the workspace');
    const { root, members } = await readWorkspace(findCargo(cwd, pass.env, pass.settings), pass);
    const value = { root, manifests: members.map((member) => member.manifest) };
    pass.cache.writeNote(placeKey(manifest), { value, stamps });
    return value;
  } catch (error) {
    if (last && !pass.signal.aborted) return last.value;
    Object.assign(pass.watched, stamps);
    throw error;
  }
}

export class WorkspaceSource {
  private crates: CrateRecord[] = [];
  private problems: IndexProblem[] = [];
  private stamps: Stamps = {};

  constructor(
    private readonly pass: Pass,
    private readonly root: string,
    private readonly folders: Folder[],
  ) {}

  /** Shows the last known index, and starts no program. */
  restore(): WorkspaceState | undefined {
    const state = recallState(this.pass, this.root);
    // After a change of settings there is no note yet, but what is in memory is better than nothing.
    this.crates = state?.crates ?? this.pass.catalog.group(this.root)?.crates ?? [];
    this.problems = state?.problems ?? [];
    this.stamps = state?.stamps ?? {};
    this.show();
    return state;
  }

  /** Returns whether all went well. If not, the inputs may be incomplete, and any change is worth another try. */
  async update(): Promise<boolean> {
    const { pass, root } = this;
    const last = this.restore();
    const build = cacheKey('build', root);
    pass.inUse.add(build).add(stateKey(pass, root));
    const startedAt = Date.now();
    try {
      findCargo(root, pass.env, pass.settings);
      const choice = chooseToolchain(root, pass.env);
      const toolchain = await toolchainOf(pass, choice);
      const isCurrent = async (state?: WorkspaceState): Promise<boolean> =>
        pass.thoroughness === 'changed' &&
        !!state?.complete &&
        state.conditions === conditionsOf(pass, toolchain) &&
        areCurrent(state.stamps);
      if (await isCurrent(last)) return true;

      pass.report('Reading the workspace');
      return await survivingFullDisk(pass, () => {
        const buildFolder = pass.cache.path('builds', build);
        mkdirSync(buildFolder, { recursive: true });
        markUsed(buildFolder);
        // Another window may do the work while we wait.
        return withLock(
          pass,
          buildFolder,
          async () => (await isCurrent(this.restore())) || this.index(choice, toolchain, buildFolder),
        );
      });
    } catch (error) {
      pass.signal.throwIfAborted();
      const problem = problemOf(error, 'project-failed', `The project in ${root} could not be indexed`);
      this.problems = [problem];
      this.crates = this.crates.map((crate) => (crate.state === 'skipped' ? crate : failed(crate, problem.message)));
      this.stamps = stampAll([...Object.keys(this.stamps), ...configInputs(root, pass.env)], startedAt);
      this.show();
      return false;
    } finally {
      Object.assign(pass.watched, this.stamps);
    }
  }

  private async index(choice: ToolchainChoice, toolchain: Toolchain, buildFolder: string): Promise<boolean> {
    const { pass, root } = this;
    const { settings } = pass;
    const startedAt = Date.now();
    const previous = new Map(this.crates.map((crate) => [crate.id, crate]));
    const pending = (crate: Omit<ProjectCrate, 'plan'>): CrateRecord => {
      const { id, name, version, scope } = crate;
      return { id, name, version: version || null, scope, state: 'waiting', index: previous.get(id)?.index };
    };

    const cargo = findCargo(root, pass.env, settings);
    const workspace = await readWorkspace(cargo, pass);
    const config = await readConfig(cargo, toolchain.host, pass);
    if (previous.size === 0) this.show(expectedCrates({ workspace, packages: new Map(), settings }).map(pending));
    pass.report('Resolving dependencies');
    const resolution = await resolvePackages({ cargo, workspace, toolchain, settings, buildFolder }, pass);
    const survey = { workspace, packages: resolution.packages, settings };
    const added = expectedCrates(survey).filter(({ id }) => !previous.has(id));
    this.show([...previous.values(), ...added.map(pending)]);

    pass.report('Checking with cargo');
    const recorder = await ensureRecorder(pass.cache.path('tools'), choice, config.hostLinker, pass);
    const onPackage = (name: string): void => pass.report(`Checking ${name}`);
    const check = await checkWorkspace({ workspace, resolution, settings, buildFolder, recorder, onPackage }, pass);
    const errors = [check.failure ?? '', ...check.errors.values()];
    if (errors.some(blamesFullDisk)) throw new Error(errors.find(blamesFullDisk));
    const inputs = [...configInputs(root, pass.env), ...memberInputs(workspace), ...(await sourceInputs(check))];
    // A crate that failed may not have listed its files, so the earlier list still counts.
    this.stamps = stampAll([...inputs, ...(check.failure ? Object.keys(this.stamps) : [])], startedAt);

    this.problems = resolution.unknownFeatures.map((name) => ({
      code: 'unknown-feature',
      message: `No package in ${root} has the feature "${name}".`,
    }));
    if (check.failure && check.errors.size === 0) {
      this.problems.push({ code: 'cargo-failed', message: `cargo cannot build ${root}: ${check.failure}` });
    }
    const tasks: Task[] = [];
    const settle = ({ plan, ...crate }: ProjectCrate): CrateRecord => {
      const record = pending(crate);
      if (plan.state === 'failed') return failed(record, plan.reason);
      if (plan.state !== 'compiled') return { ...record, ...plan, index: undefined };
      const isMember = crate.scope === 'workspace';
      const key = cacheKey('crate', pass.recipe, toolchain.identity, config.rustdocCfgs, isMember, contentOf(plan));
      const last = previous.get(crate.id);
      if (pass.thoroughness === 'changed' && last?.refusedKey === key) return last;
      if (!(isMember && pass.thoroughness === 'rebuild') && pass.catalog.segment(key)) return ready(record, plan, key);
      tasks.push({ crate, plan, key });
      return record;
    };
    this.show(planCrates(survey, check).map(settle));
    await inParallel(tasks, (task) => this.document(task, choice.rustdoc, config.rustdocCfgs));

    const isFinal = ({ state, refusedKey }: CrateRecord): boolean =>
      state === 'ready' || state === 'skipped' || !!refusedKey;
    const complete = !check.failure && this.crates.every(isFinal);
    const state = { crates: this.crates, problems: this.problems, stamps: this.stamps, complete };
    pass.cache.writeNote(stateKey(pass, root), {
      ...state,
      conditions: conditionsOf(pass, toolchain),
    } satisfies WorkspaceState);
    for (const { id, index, scope } of this.crates) {
      const old = previous.get(id)?.index?.key;
      if (scope === 'workspace' && old && index && old !== index.key) await pass.cache.removeSegment(old);
    }
    return complete;
  }

  private async document({ crate, plan, key }: Task, rustdoc: string, cfgs: string[]): Promise<void> {
    const { pass } = this;
    pass.report(`Documenting ${crate.name}`);
    this.change(crate.id, (record) => ({ ...record, state: 'indexing' }));
    const { cwd, env } = plan.call;
    const job = { crateName: crate.name, program: rustdoc, args: plan.rustdocArgs, cwd, env: { ...pass.env, ...env } };
    const options = { spanRoot: cwd, sourceRoot: plan.sourceRoot, workspace: crate.scope === 'workspace' };
    try {
      await storeSegment(pass, key, options, (folder) => runRustdocWithCfgs(job, cfgs, folder, pass));
      this.change(crate.id, (record) => ready(record, plan, key));
    } catch (error) {
      pass.signal.throwIfAborted();
      const refusedKey = error instanceof CrateRefusedError ? key : undefined;
      this.change(crate.id, (record) => ({ ...failed(record, messageOf(error)), refusedKey }));
    }
  }

  private change(id: string, changed: (record: CrateRecord) => CrateRecord): void {
    this.show(this.crates.map((record) => (record.id === id ? changed(record) : record)));
  }

  private show(crates = this.crates): void {
    this.crates = crates;
    this.pass.catalog.set(this.root, {
      crates: crates.map((crate) => asOpened(crate, this.folders)),
      problems: this.problems,
    });
  }
}

/**
 * All that decides a crate's segment. The call's hash covers its package, features, target and dependencies, and is the
 * same in any workspace. What can change besides is documented again whenever cargo has compiled it again.
 */
function contentOf({ call, rustdocArgs, mutable }: CompiledCrate): unknown {
  const portable = rustdocArgs.filter((_, at) => !['--extern', '-L'].includes(rustdocArgs[at - 1]));
  return [call.hash, portable, mutable && call.run];
}

function ready(record: CrateRecord, plan: CompiledCrate, key: string): CrateRecord {
  const { sourceRoot, dependencies, libraryFiles, publishedAs } = plan;
  const rootFile = record.scope === 'workspace' ? plan.rootFile : undefined;
  return { ...record, state: 'ready', index: { key, sourceRoot, rootFile, dependencies, libraryFiles, publishedAs } };
}

function failed(record: CrateRecord, reason: string): CrateRecord {
  return { ...record, state: record.index ? 'stale' : 'failed', reason };
}
