// Runs rustdoc on a workspace's crates, those that the user is likeliest to search first.
//
// rustdoc takes about half a second even on an empty crate, and most transitive dependencies are of no use to the user:
// their code cannot name them, and no signature that they can call mentions them. Those come last, or on request.
import { relative } from 'node:path';
import { blamesBuildFolder } from '../project/check';
import type { CompiledCrate } from '../project/crates';
import { messageOf } from '../project/problem';
import { CrateRefusedError, runRustdocWithCfgs } from '../project/rustdoc';
import { cacheKey } from './cache';
import { type CrateRecord, failed } from './catalog';
import { JOBS, type Pass, storeSegment } from './pass';
import { WorkQueue } from './work-queue';

/** A compiled crate, and the key of its segment. */
export interface Task {
  record: CrateRecord;
  plan: CompiledCrate;
  key: string;
}

export interface RustdocSetup {
  program: string;
  /** Stands for the toolchain. */
  identity: string;
  /** From the user's rustdocflags. */
  cfgs: string[];
}

const RANKS = { workspace: 0, dependency: 1, std: 2, transitive: 2 };
/** So few unmentioned crates take a few seconds, which is not worth an incomplete index. */
const FEW_CRATES = 10;

export class Documenter {
  /** Cargo keeps most of the processor while it runs. */
  private readonly queue = new WorkQueue(Math.ceil(JOBS / 2));
  private readonly started = new Map<string, Promise<unknown>>();
  private isCargoRunning = true;

  constructor(
    private readonly pass: Pass,
    private readonly setup: RustdocSetup,
    private readonly show: (record: CrateRecord) => void,
  ) {}

  /**
   * The call's hash covers its package, features, target and dependencies, and is the same in any workspace.
   * A crate that can change besides is documented again whenever cargo has compiled it again.
   */
  taskFor(record: CrateRecord, plan: CompiledCrate): Task {
    const { call, rustdocArgs, publicOnly, mutable, inputs } = plan;
    const portable = rustdocArgs.filter((_, at) => !['--extern', '-L'].includes(rustdocArgs[at - 1]));
    const content = [call.hash, portable, publicOnly, inputs.variables, mutable && call.run];
    const { identity, cfgs } = this.setup;
    const key = cacheKey('crate', this.pass.recipe, identity, cfgs, record.scope === 'workspace', content);
    return { record, plan, key };
  }

  /** Starts on a crate while cargo is still checking others. `finish` reports a failure. */
  startEarly(task: Task): void {
    this.queue.add(RANKS[task.record.scope], async () => {
      try {
        if (!this.pass.catalog.segment(task.key)) await this.store(task);
        if (this.isCargoRunning) this.show(ready(task));
      } catch {
        this.pass.signal.throwIfAborted();
      }
    });
  }

  /** Documents the tasks once cargo has ended. `cached` are the crates that needed no work. */
  async finish(tasks: Task[], cached: Task[]): Promise<void> {
    const { queue, pass } = this;
    this.isCargoRunning = false;
    queue.clear();
    const unmentioned = new Set(tasks);
    const add = (task: Task): void => {
      unmentioned.delete(task);
      queue.add(RANKS[task.record.scope], async () => {
        await this.document(task);
        addMentionedBy(task);
      });
    };
    const addMentionedBy = ({ key }: Task): void => {
      const names = pass.catalog.segment(key)?.externalCrates.map(({ name }) => name) ?? [];
      for (const task of unmentioned) if (names.includes(task.record.name)) add(task);
    };
    for (const task of tasks) {
      if (task.record.scope !== 'transitive' || pass.onRequest?.includes(task.record.name)) add(task);
    }
    cached.forEach(addMentionedBy);
    queue.setWidth(JOBS);
    await queue.finish();

    if (!pass.onRequest || unmentioned.size <= FEW_CRATES) unmentioned.forEach(add);
    for (const { record } of unmentioned) {
      const reason = 'no indexed crate mentions it; ask for it with --crate, or for all with --all-dependencies';
      this.show({ ...record, state: 'skipped', reason, index: undefined, isOnRequest: true });
    }
    await queue.finish();
  }

  /** Resolves once no rustdoc is running. */
  async stop(): Promise<void> {
    this.isCargoRunning = false;
    this.queue.clear();
    await this.queue.finish().catch(() => {});
  }

  private async document(task: Task): Promise<void> {
    const { record, plan, key } = task;
    this.pass.report(`Documenting ${record.name}`);
    this.show({ ...record, state: 'indexing' });
    try {
      await this.store(task);
      this.show(ready(task));
    } catch (error) {
      this.pass.signal.throwIfAborted();
      const reason = plan.error ?? messageOf(error);
      const wouldRepeat = error instanceof CrateRefusedError && !blamesBuildFolder(reason);
      this.show({ ...failed(record, reason), refusedKey: wouldRepeat ? key : undefined });
    }
  }

  private store({ record, plan, key }: Task): Promise<unknown> {
    const { pass, setup } = this;
    const { cwd, env } = plan.call;
    const { program, cfgs } = setup;
    const job = { crateName: record.name, program, args: plan.rustdocArgs, cwd, env: { ...pass.env, ...env } };
    const { sourceRoot, publicOnly } = plan;
    const options = { spanRoot: cwd, sourceRoot, publicOnly, workspace: record.scope === 'workspace' };
    const work =
      this.started.get(key) ??
      storeSegment(pass, key, options, (folder) => runRustdocWithCfgs(job, cfgs, folder, pass));
    this.started.set(key, work);
    return work;
  }
}

export function ready({ record, plan, key }: Task): CrateRecord {
  const { sourceRoot, dependencies, libraryFiles, publishedAs, target, inputs } = plan;
  const ofMember = record.scope === 'workspace' && {
    rootFile: target.rootFile,
    sourceFiles: inputs.files.map((file) => relative(sourceRoot, file)),
    isBin: target.kind === 'bin',
  };
  return {
    ...record,
    state: 'ready',
    index: { key, sourceRoot, dependencies, libraryFiles, publishedAs, ...ofMember },
  };
}
