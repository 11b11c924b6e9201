// One run of cargo and rustdoc over a workspace.
import { join } from 'node:path';
import { blamesFullDisk, cacheKey } from './cache';
import { type Cargo, findCargo, readWorkspace, splitCargoArgs } from '../project/cargo';
import { blamesBuildFolder, type CheckResult, checkWorkspace, discardBuild, type Unit } from '../project/check';
import { type ConfigSources, configSources, type ConfiguredPaths, mayConfigureRustdocFlags } from '../project/config';
import { earlyPlanner, expectedCrates, planCrates, type ProjectCrate, type Survey } from '../project/crates';
import { buildInputs, isLocal, manifestInputs, memberInputs } from '../project/inputs';
import { isWithin } from '../project/paths';
import { ensureRecorder } from '../project/recorder';
import { type Resolution, resolvePackages } from '../project/resolve';
import { readRustdocCfgs } from '../project/rustdoc-flags';
import { memberCalls } from '../project/scratch-compiler';
import { stampAll, stampSinceRead } from '../project/stamps';
import { rustdocOf, type Toolchain, type ToolchainChoice } from '../project/toolchain';
import { type CrateRecord, failed } from './catalog';
import { Documenter, ready, type Task } from './documenter';
import type { Pass } from './pass';
import { conditionsOf, type WorkspaceStart, type WorkspaceState } from './workspace-state';

export interface BuildRequest extends WorkspaceStart {
  buildFolder: string;
  configured: ConfiguredPaths;
  choice: ToolchainChoice;
  toolchain: Toolchain;
  /** Called with the state after each step. */
  show(state: WorkspaceState): void;
}

/** What is known before anything is compiled. */
interface Preparation {
  startedAt: number;
  survey: Survey;
  resolution: Resolution;
  /** The files that cargo read to get this far. */
  manifests: string[];
  recorder: string;
  rustdocCfgs: string[];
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
    const { choice, toolchain } = this.request;
    const prepared = await this.prepare();
    const setup = { program: rustdocOf(choice, toolchain), identity: toolchain.identity, cfgs: prepared.rustdocCfgs };
    const documenter = new Documenter(this.pass, setup, (record) => this.replace(record));
    let check: CheckResult;
    try {
      check = await this.check(prepared, documenter);
      await this.document(planCrates(prepared.survey, check), documenter);
    } finally {
      await documenter.stop();
    }

    this.change({ members: memberCalls(check.units, choice.rustc) });
    const { crates, variables } = this.state;
    const isFinal = ({ state, refusedKey }: CrateRecord): boolean =>
      ['ready', 'skipped'].includes(state) || !!refusedKey;
    const isDamaged = check.lacksRecords || crates.some(({ reason }) => blamesBuildFolder(reason ?? ''));
    const complete = !check.failure && !isDamaged && crates.every(isFinal);
    this.change({ complete, conditions: conditionsOf(this.pass, toolchain, variables) });
    return isDamaged ? 'damaged' : 'finished';
  }

  private async prepare(): Promise<Preparation> {
    const { pass, previous } = this;
    const { root, cwd, buildFolder, choice, toolchain, configured } = this.request;
    const { settings } = pass;
    const startedAt = Date.now();
    const listExpected = (survey: Survey): void => {
      const added = expectedCrates(survey).filter(({ id }) => !previous.has(id));
      this.change({ crates: [...previous.values(), ...added.map((crate) => this.pending(crate))] });
    };

    const cargo = findCargo(cwd, pass.env, settings);
    const workspace = await readWorkspace(cargo, pass);
    listExpected({ workspace, packages: new Map(), settings });
    const config = configSources(cwd, pass.env, settings.cargoArgs);
    const lockFiles = [join(root, 'Cargo.lock'), ...(configured.lockFile ? [configured.lockFile] : [])];
    const manifests = [...config.files, ...lockFiles, ...manifestInputs(root), ...memberInputs(workspace)];
    this.change({ stamps: { ...stampAll(manifests), ...this.state.stamps } });

    pass.report('Resolving dependencies');
    const resolution = await resolvePackages({ cargo, workspace, toolchain, settings, buildFolder, lockFiles }, pass);
    const survey = { workspace, packages: resolution.packages, settings };
    listExpected(survey);

    pass.report('Checking with cargo');
    const recorder = await ensureRecorder(pass.cache.path('tools'), { choice, cargo, host: toolchain.host }, pass);
    const rustdocCfgs = await this.rustdocCfgs(config, cargo, recorder);
    return { startedAt, survey, resolution, manifests, recorder, rustdocCfgs };
  }

  private async rustdocCfgs(config: ConfigSources, cargo: Cargo, recorder: string): Promise<string[]> {
    if (!mayConfigureRustdocFlags(config)) return [];
    const { pass } = this;
    const { buildFolder, toolchain } = this.request;
    const key = cacheKey('rustdoc cfgs', toolchain.identity, config);
    let cfgs = pass.thoroughness === 'changed' ? pass.cache.readNote<string[]>(key) : undefined;
    if (!cfgs) {
      const { selection } = splitCargoArgs(pass.settings.cargoArgs);
      cfgs = await readRustdocCfgs({ cargo, selection, buildFolder, recorder }, pass);
      if (cfgs) pass.cache.writeNote(key, cfgs);
    }
    return cfgs ?? [];
  }

  private async check(prepared: Preparation, documenter: Documenter): Promise<CheckResult> {
    const { pass } = this;
    const { root, buildFolder } = this.request;
    const { survey, resolution, recorder } = prepared;
    const planEarly = earlyPlanner(survey);
    const onPackage = (name: string): void => pass.report(`Checking ${name}`);
    const onCompiled = (unit: Unit): void => {
      const crate = planEarly(unit);
      if (crate) documenter.startEarly(documenter.taskFor(this.pending(crate), crate.plan));
    };
    const check = await checkWorkspace({ ...survey, resolution, buildFolder, recorder, onPackage, onCompiled }, pass);
    if (check.failure && blamesFullDisk(check.output)) throw new Error('no space left on device');

    // A crate that failed may not have listed its files, so the earlier list still counts.
    const earlier = this.state.stamps;
    const { files, variables } = await buildInputs(check);
    const inputs = [...prepared.manifests, ...files, ...(check.failure ? Object.keys(earlier) : [])];
    // Cargo makes these itself, so no edit can slip past it. But it may clean them away.
    const generated = inputs.filter((file) => isWithin(file, buildFolder));
    const downloaded = check.units.filter((unit) => !isLocal(unit)).map(({ manifest }) => manifest);
    const stamps = {
      ...stampSinceRead(inputs, prepared.startedAt, earlier),
      ...stampAll([...generated, ...downloaded]),
    };
    const problems = resolution.unknownFeatures.map((name) => ({
      code: 'unknown-feature',
      message: `No package in ${root} has the feature "${name}".`,
    }));
    if (check.failure && check.errors.size === 0) {
      problems.push({ code: 'cargo-failed', message: `cargo cannot build ${root}: ${check.failure}` });
    }
    this.change({ stamps, variables, problems });
    return check;
  }

  private async document(planned: ProjectCrate[], documenter: Documenter): Promise<void> {
    const { thoroughness, catalog } = this.pass;
    const tasks: Task[] = [];
    const cached: Task[] = [];
    const crates = planned.map(({ plan, ...crate }): CrateRecord => {
      const record = this.pending(crate);
      if (plan.state !== 'compiled') {
        return plan.state === 'failed' ? failed(record, plan.reason) : { ...record, ...plan, index: undefined };
      }
      const task = documenter.taskFor(record, plan);
      const last = this.previous.get(crate.id);
      if (thoroughness === 'changed' && last?.refusedKey === task.key) return last;
      const isCached = !(crate.scope === 'workspace' && thoroughness === 'rebuild') && catalog.segment(task.key);
      (isCached ? cached : tasks).push(task);
      return isCached ? ready(task) : record;
    });
    this.change({ crates });
    await documenter.finish(tasks, cached);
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
