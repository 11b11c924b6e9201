// The first quick fix would wait nearly a second for the parser to load, the index to be linked and V8 to compile the
// search. That work is done ahead, while nothing is being asked.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from '../engine';
import { holeProblem, holesIn, holeType } from '../source/holes';
import { SourceFile } from '../source/syntax';
import { fixesForActions } from './code-actions';

/** The index must have been left alone this long, so that a run of new crates is not linked again and again. */
const QUIET_MILLIS = 500;
/** Each hole is filled in turn, and the fixes are thrown away. */
const EXERCISE = `fn exercise(text: &str, lines: Vec<String>, count: usize) {
    let _: Option<i64> = todo!();
    let _: Box<str> = todo!();
    let _: Vec<char> = todo!();
    let _: bool = todo!();
}`;

export class WarmUp {
  private timer: NodeJS.Timeout | undefined;
  private warmed: WeakRef<Engine> | undefined;

  constructor(
    /** Undefined while the index is being built. */
    private readonly engine: () => Engine | undefined,
    /** Parses a file that is open, and gives false if there is none. */
    private readonly parse: () => Promise<boolean>,
    private readonly log: (message: string) => void,
  ) {}

  /** Call when a file is opened, or the index has changed. */
  schedule(): void {
    clearTimeout(this.timer);
    const run = (): void => void this.run().catch((error: Error) => this.log(`Warming up failed: ${error.stack}`));
    this.timer = setTimeout(run, QUIET_MILLIS).unref();
  }

  async run(): Promise<void> {
    const engine = (await this.parse()) ? this.engine() : undefined;
    if (!engine || engine === this.warmed?.deref()) return;
    const holes = holesIn(new SourceFile(EXERCISE), { start: 0, end: EXERCISE.length });
    // A later index has only its tables to fill.
    const sites = this.warmed ? holes.slice(0, 1) : holes;
    this.warmed = new WeakRef(engine);
    for (const site of sites) {
      const problem = holeProblem(site, holeType(site, engine, []), new Map());
      if (problem) fixesForActions(problem, engine);
      // Requests that came in meanwhile go first.
      await sleep(0);
    }
  }
}
