import type { Connection } from 'vscode-languageserver/node';
import type { SearchIndex } from '../indexing/search-index';
import { describeProblem } from '../project/problem';
import { Method } from '../protocol';

const REPORT_MILLIS = 100;
/** New crates make the next query link the index again, so while they keep coming they are let in in batches. */
const PUBLISH_MILLIS = 2000;

/** Publishes finished crates and tells the editor, at a pace that leaves time for queries. */
export class StatusReporter {
  private isStarted = false;
  private timer: NodeJS.Timeout | undefined;
  private publishTimer: NodeJS.Timeout | undefined;
  private publishedAt = 0;
  private lastSent = '';
  private loggedProblems: string[] = [];

  constructor(
    private readonly index: SearchIndex,
    private readonly connection: Connection,
  ) {}

  /** The protocol allows no notification before the client has said that it is initialized. */
  start(): void {
    this.isStarted = true;
    this.report();
  }

  changed(): void {
    if (!this.isStarted) return;
    this.timer ??= setTimeout(() => this.report(), REPORT_MILLIS);
    this.publishTimer ??= setTimeout(() => this.publish(), Math.max(0, this.publishedAt + PUBLISH_MILLIS - Date.now()));
  }

  private publish(): void {
    this.publishTimer = undefined;
    if (!this.index.publish()) return;
    this.publishedAt = Date.now();
    this.report();
  }

  private report(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const status = this.index.status();
    const text = JSON.stringify(status);
    if (text === this.lastSent) return;
    this.lastSent = text;
    this.connection.sendNotification(Method.status, status).catch(() => {}); // The editor has gone.

    // An editor that does not know our status still shows its log.
    const problems = status.problems.map(describeProblem);
    for (const problem of problems) if (!this.loggedProblems.includes(problem)) this.connection.console.warn(problem);
    this.loggedProblems = problems;
  }
}
