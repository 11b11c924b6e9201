import type { Connection } from 'vscode-languageserver/node';
import type { SearchIndex } from '../workspace/search-index';
import { describeProblem } from '../project/problem';
import { Method } from '../protocol';

const REPORT_MILLIS = 100;
/** New crates make the next query link the index again, so while they keep coming they are let in in batches. */
const PUBLISH_MILLIS = 2000;
/** A batch waits for a pause in the user's typing, though not for ever. */
const PAUSE_MILLIS = 700;
const LONGEST_WAIT_MILLIS = 10_000;

/** Publishes finished crates and tells the editor, at a pace that leaves time for queries. */
export class StatusReporter {
  private isStarted = false;
  private timer: NodeJS.Timeout | undefined;
  private publishTimer: NodeJS.Timeout | undefined;
  private publishedAt = 0;
  private queriedAt = 0;
  private lastSent = '';
  private loggedProblems: string[] = [];

  constructor(
    private readonly index: SearchIndex,
    private readonly connection: Connection,
    private readonly onReport: () => void,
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

  queried(): void {
    this.queriedAt = Date.now();
  }

  private publish(waited = 0): void {
    this.publishTimer = undefined;
    const isTyping = Date.now() < this.queriedAt + PAUSE_MILLIS && this.index.entries().length > 0;
    if (isTyping && waited < LONGEST_WAIT_MILLIS) {
      this.publishTimer = setTimeout(() => this.publish(waited + PAUSE_MILLIS), PAUSE_MILLIS);
      return;
    }
    if (!this.index.publish()) return;
    this.publishedAt = Date.now();
    this.report();
  }

  private report(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.onReport();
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
