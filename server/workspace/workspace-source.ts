// Makes one Cargo workspace searchable: its members and their dependencies.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { cacheKey, markUsed } from './cache';
import { findCargo, readWorkspace } from '../project/cargo';
import { configInputs, manifestInputs } from '../project/inputs';
import { problemOf } from '../project/problem';
import { areCurrent, stampAll, stampSinceRead } from '../project/stamps';
import { chooseToolchain, type Toolchain } from '../project/toolchain';
import { failed } from './catalog';
import { withLock } from './lock';
import { type Pass, survivingFullDisk, toolchainOf } from './pass';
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
  private state: WorkspaceState = { crates: [], problems: [], stamps: {}, conditions: '', complete: false };

  constructor(
    private readonly pass: Pass,
    private readonly root: string,
    private readonly folders: Folder[],
  ) {}

  /** Shows the last known index, and starts no program. */
  restore(): void {
    // After a change of settings there is no note yet, but what is in memory is better than nothing.
    const crates = this.pass.catalog.group(this.root)?.crates ?? [];
    this.show(recallState(this.pass, this.root) ?? { ...this.state, crates });
  }

  /** Returns whether all went well. If not, the inputs may be incomplete, and any change is worth another try. */
  async update(): Promise<boolean> {
    const { pass, root } = this;
    const startedAt = Date.now();
    this.restore();
    try {
      await this.refresh();
    } catch (error) {
      pass.signal.throwIfAborted();
      const problem = problemOf(error, 'project-failed', `The project in ${root} could not be indexed`);
      const { crates, stamps } = this.state;
      this.show({
        ...this.state,
        complete: false,
        problems: [problem],
        crates: crates.map((crate) => (crate.state === 'skipped' ? crate : failed(crate, problem.message))),
        stamps: stampSinceRead([...Object.keys(stamps), ...configInputs(root, pass.env)], startedAt, stamps),
      });
    }
    Object.assign(pass.watched, this.state.stamps);
    return this.state.complete;
  }

  private async refresh(): Promise<void> {
    const { pass, root } = this;
    const buildName = cacheKey('build', root);
    pass.inUse.add(buildName).add(stateKey(pass, root));
    const choice = chooseToolchain(root, pass.env);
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
          root,
          buildFolder,
          choice,
          toolchain,
          show: (state: WorkspaceState): void => this.show(state),
        };
        pass.cache.writeNote(stateKey(pass, root), await new WorkspaceBuild(pass, request, this.state).run());
      });
    });
  }

  private async isCurrent(toolchain: Toolchain): Promise<boolean> {
    const { complete, conditions, stamps } = this.state;
    if (this.pass.thoroughness !== 'changed' || !complete) return false;
    return conditions === conditionsOf(this.pass, toolchain) && areCurrent(stamps);
  }

  private show(state: WorkspaceState): void {
    this.state = state;
    const crates = state.crates.map((crate) => asOpened(crate, this.folders));
    this.pass.catalog.set(this.root, { crates, problems: state.problems });
  }
}
