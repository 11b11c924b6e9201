// Makes one Cargo workspace searchable: its members and their dependencies.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheKey, markUsed } from './cache';
import { findCargo, readWorkspace } from '../project/cargo';
import { configSources } from '../project/config';
import { manifestInputs } from '../project/inputs';
import { problemOf } from '../project/problem';
import { areCurrent, stampAll, stampSinceRead } from '../project/stamps';
import { chooseToolchain, type Toolchain } from '../project/toolchain';
import { failed } from './catalog';
import { withLock } from './lock';
import { configuredPaths, type Pass, survivingFullDisk, toolchainOf } from './pass';
import { WorkspaceBuild } from './workspace-build';
import {
  asOpened,
  conditionsOf,
  type Folder,
  placeKey,
  recallPlace,
  recallState,
  stateKey,
  type WorkspacePlace,
  type WorkspaceStart,
  type WorkspaceState,
} from './workspace-state';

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
  private state: WorkspaceState = {
    crates: [],
    problems: [],
    stamps: {},
    variables: [],
    conditions: '',
    complete: false,
  };

  constructor(
    private readonly pass: Pass,
    private readonly start: WorkspaceStart,
    private readonly folders: Folder[],
  ) {}

  /** Shows the last known index, and starts no program. */
  restore(): void {
    // After a change of settings there is no note yet, but what is in memory is better than nothing.
    const crates = this.pass.catalog.group(this.start.root)?.crates ?? [];
    this.show(recallState(this.pass, this.start) ?? { ...this.state, crates });
  }

  /** Returns whether all went well. If not, the inputs may be incomplete, and any change is worth another try. */
  async update(): Promise<boolean> {
    const { pass } = this;
    const { root, cwd } = this.start;
    const startedAt = Date.now();
    this.restore();
    try {
      await this.refresh();
    } catch (error) {
      pass.signal.throwIfAborted();
      const problem = problemOf(error, 'project-failed', `The project in ${root} could not be indexed`);
      const { crates, stamps } = this.state;
      const { files } = configSources(cwd, pass.env, pass.settings.cargoArgs);
      const inputs = [...Object.keys(stamps), ...files, ...manifestInputs(cwd), join(root, 'Cargo.lock')];
      this.show({
        ...this.state,
        complete: false,
        problems: [problem],
        crates: crates.map((crate) => (crate.state === 'skipped' ? crate : failed(crate, problem.message))),
        stamps: stampSinceRead(inputs, startedAt, stamps),
      });
    }
    Object.assign(pass.watched, this.state.stamps);
    return this.state.complete;
  }

  private async refresh(): Promise<void> {
    const { pass, start } = this;
    const buildName = cacheKey('build', start.root);
    pass.inUse.add(buildName).add(stateKey(pass, start));
    const configured = await configuredPaths(pass, start.cwd);
    const choice = chooseToolchain(start.cwd, pass.env, configured);
    const toolchain = await toolchainOf(pass, choice);
    if (await this.isCurrent(toolchain)) return;

    pass.report('Reading the workspace');
    await survivingFullDisk(pass, () => {
      const buildFolder = pass.cache.path('builds', buildName);
      mkdirSync(buildFolder, { recursive: true });
      markUsed(buildFolder);
      return withLock(pass, buildFolder, async () => {
        // Another window may have done the work while we waited.
        this.restore();
        if (await this.isCurrent(toolchain)) return;
        const request = {
          ...start,
          configured,
          buildFolder,
          choice,
          toolchain,
          show: (state: WorkspaceState): void => this.show(state),
        };
        pass.cache.writeNote(stateKey(pass, start), await new WorkspaceBuild(pass, request, this.state).run());
      });
    });
  }

  private async isCurrent(toolchain: Toolchain): Promise<boolean> {
    const { complete, conditions, stamps, variables, crates } = this.state;
    const { thoroughness, onRequest } = this.pass;
    if (thoroughness !== 'changed' || !complete) return false;
    if (crates.some(({ isOnRequest, name }) => isOnRequest && (onRequest?.includes(name) ?? true))) return false;
    return conditions === conditionsOf(this.pass, toolchain, variables) && areCurrent(stamps);
  }

  private show(state: WorkspaceState): void {
    this.state = state;
    const crates = state.crates.map((crate) => asOpened(crate, this.folders));
    this.pass.catalog.set(this.start.root, { crates, problems: state.problems, members: state.members });
  }
}
