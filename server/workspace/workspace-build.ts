// One run of cargo and rustdoc over a workspace.
import { blamesFullDisk, cacheKey } from './cache';
import { type CargoConfig, findCargo, readConfig, readWorkspace } from '../project/cargo';
import { blamesBuildFolder, type CheckResult, checkWorkspace, discardBuild } from '../project/check';
import { type CompiledCrate, expectedCrates, planCrates, type ProjectCrate, type Survey } from '../project/crates';
import { configInputs, isLocal, memberInputs, sourceInputs } from '../project/inputs';
import { isWithin } from '../project/paths';
import { messageOf } from '../project/problem';
import { ensureRecorder } from '../project/recorder';
import { resolvePackages } from '../project/resolve';
import { CrateRefusedError, runRustdocWithCfgs } from '../project/rustdoc';
import { stampAll, stampSinceRead } from '../project/stamps';
import type { Toolchain, ToolchainChoice } from '../project/toolchain';
import { type CrateRecord, failed } from './catalog';
import { inParallel, type Pass, storeSegment } from './pass';
import { conditionsOf, type WorkspaceState } from './workspace-state';

export interface BuildRequest {
  root: string;
  buildFolder: string;
  choice: ToolchainChoice;
  toolchain: Toolchain;
  /** Called with the state after each step. */
  show(state: WorkspaceState): void;
}

/** A crate that rustdoc has yet to be run on. */
interface Task {
  record: CrateRecord;
  plan: CompiledCrate;
  key: string;
}

export class WorkspaceBuild {
  private readonly previous: Map<string, CrateRecord>;

  constructor(
    private readonly pass: Pass,
    private readonly request: BuildRequest,
    private state: WorkspaceState,
  ) {
    this.previous = new Map(state.crates.map((crate) => [crate.id, crate]));
  }

  async run(): Promise<WorkspaceState> {
    if ((await this.attempt()) === 'damaged') {
      this.pass.log('The build folder is damaged: starting it anew.');
      await discardBuild(this.request.buildFolder);
      await this.attempt();
    }
    // Each save gives a member a new segment, and no other workspace has a use for the old one.
    for (const { id, index, scope } of this.state.crates) {
      const old = this.previous.get(id)?.index?.key;
      if (scope === 'workspace' && old && index && old !== index.key) await this.pass.cache.removeSegment(old);
    }
    return this.state;
  }

  private async attempt(): Promise<'finished' | 'damaged'> {
    const { survey, check, config } = await this.compile();
    const tasks: Task[] = [];
    this.change({ crates: planCrates(survey, check).map((crate) => this.settle(crate, config, tasks)) });
    await inParallel(tasks, (task) => this.document(task, config));

    const { crates } = this.state;
    const isFinal = ({ state, refusedKey }: CrateRecord): boolean =>
      ['ready', 'skipped'].includes(state) || !!refusedKey;
    const isDamaged = check.lacksRecords || crates.some(({ reason }) => blamesBuildFolder(reason ?? ''));
    const complete = !check.failure && !isDamaged && crates.every(isFinal);
    this.change({ complete, conditions: conditionsOf(this.pass, this.request.toolchain) });
    return isDamaged ? 'damaged' : 'finished';
  }

  private async compile(): Promise<{ survey: Survey; check: CheckResult; config: CargoConfig }> {
    const { pass, previous } = this;
    const { root, buildFolder, choice, toolchain } = this.request;
    const { settings } = pass;
    const startedAt = Date.now();
    const listExpected = (survey: Survey): void => {
      const added = expectedCrates(survey).filter(({ id }) => !previous.has(id));
      this.change({ crates: [...previous.values(), ...added.map((crate) => this.pending(crate))] });
    };

    const cargo = findCargo(root, pass.env, settings);
    const workspace = await readWorkspace(cargo, pass);
    const config = await readConfig(cargo, toolchain.host, pass);
    listExpected({ workspace, packages: new Map(), settings });
    const manifests = [...configInputs(root, pass.env), ...memberInputs(workspace)];
    this.change({ stamps: { ...stampAll(manifests), ...this.state.stamps } });

    pass.report('Resolving dependencies');
    const resolution = await resolvePackages({ cargo, workspace, toolchain, settings, buildFolder }, pass);
    const survey = { workspace, packages: resolution.packages, settings };
    listExpected(survey);

    pass.report('Checking with cargo');
    const recorder = await ensureRecorder(pass.cache.path('tools'), choice, config.hostLinker, pass);
    const onPackage = (name: string): void => pass.report(`Checking ${name}`);
    const check = await checkWorkspace({ workspace, resolution, settings, buildFolder, recorder, onPackage }, pass);
    if (check.failure && blamesFullDisk(check.output)) throw new Error('no space left on device');

    // A crate that failed may not have listed its files, so the earlier list still counts.
    const earlier = this.state.stamps;
    const inputs = [...manifests, ...(await sourceInputs(check)), ...(check.failure ? Object.keys(earlier) : [])];
    // Cargo makes these itself, so no edit can slip past it. But it may clean them away.
    const generated = inputs.filter((file) => isWithin(file, buildFolder));
    const downloaded = check.units.filter((unit) => !isLocal(unit)).map(({ manifest }) => manifest);
    const stamps = { ...stampSinceRead(inputs, startedAt, earlier), ...stampAll([...generated, ...downloaded]) };
    const problems = resolution.unknownFeatures.map((name) => ({
      code: 'unknown-feature',
      message: `No package in ${root} has the feature "${name}".`,
    }));
    if (check.failure && check.errors.size === 0) {
      problems.push({ code: 'cargo-failed', message: `cargo cannot build ${root}: ${check.failure}` });
    }
    this.change({ stamps, problems });
    return { survey, check, config };
  }

  /** The crate's final record, or else a pending one and a task. */
  private settle({ plan, ...crate }: ProjectCrate, { rustdocCfgs }: CargoConfig, tasks: Task[]): CrateRecord {
    const { pass } = this;
    const record = this.pending(crate);
    if (plan.state !== 'compiled') {
      return plan.state === 'failed' ? failed(record, plan.reason) : { ...record, ...plan, index: undefined };
    }
    const isMember = crate.scope === 'workspace';
    const key = cacheKey('crate', pass.recipe, this.request.toolchain.identity, rustdocCfgs, isMember, contentOf(plan));
    const last = this.previous.get(crate.id);
    if (pass.thoroughness === 'changed' && last?.refusedKey === key) return last;
    if (!(isMember && pass.thoroughness === 'rebuild') && pass.catalog.segment(key))
      return ready({ record, plan, key });
    tasks.push({ record, plan, key });
    return record;
  }

  private async document(task: Task, { rustdocCfgs }: CargoConfig): Promise<void> {
    const { pass } = this;
    const { record, plan, key } = task;
    const { cwd, env } = plan.call;
    const program = this.request.choice.rustdoc;
    const job = { crateName: record.name, program, args: plan.rustdocArgs, cwd, env: { ...pass.env, ...env } };
    const { sourceRoot, publicOnly } = plan;
    const options = { spanRoot: cwd, sourceRoot, publicOnly, workspace: record.scope === 'workspace' };
    pass.report(`Documenting ${record.name}`);
    this.replace({ ...record, state: 'indexing' });
    try {
      await storeSegment(pass, key, options, (folder) => runRustdocWithCfgs(job, rustdocCfgs, folder, pass));
      this.replace(ready(task));
    } catch (error) {
      pass.signal.throwIfAborted();
      const reason = plan.error ?? messageOf(error);
      const wouldRepeat = error instanceof CrateRefusedError && !blamesBuildFolder(reason);
      this.replace({ ...failed(record, reason), refusedKey: wouldRepeat ? key : undefined });
    }
  }

  private pending({ id, name, version, scope }: Omit<ProjectCrate, 'plan'>): CrateRecord {
    return { id, name, version: version || null, scope, state: 'waiting', index: this.previous.get(id)?.index };
  }

  private replace(record: CrateRecord): void {
    this.change({ crates: this.state.crates.map((other) => (other.id === record.id ? record : other)) });
  }

  private change(change: Partial<WorkspaceState>): void {
    this.state = { ...this.state, ...change };
    this.request.show(this.state);
  }
}

/**
 * All that decides a crate's segment. The call's hash covers its package, features, target and dependencies, and is the
 * same in any workspace. What can change besides is documented again whenever cargo has compiled it again.
 */
function contentOf({ call, rustdocArgs, publicOnly, mutable }: CompiledCrate): unknown {
  const portable = rustdocArgs.filter((_, at) => !['--extern', '-L'].includes(rustdocArgs[at - 1]));
  return [call.hash, portable, publicOnly, mutable && call.run];
}

function ready({ record, plan, key }: Task): CrateRecord {
  const { sourceRoot, dependencies, libraryFiles, publishedAs } = plan;
  const rootFile = record.scope === 'workspace' ? plan.rootFile : undefined;
  return { ...record, state: 'ready', index: { key, sourceRoot, rootFile, dependencies, libraryFiles, publishedAs } };
}
