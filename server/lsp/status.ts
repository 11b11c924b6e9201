import type { SearchIndex } from '../indexing/search-index';
import type { IndexStatus } from '../protocol';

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

  constructor(
    private readonly index: SearchIndex,
    private readonly send: (status: IndexStatus) => void,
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
    if (text !== this.lastSent) this.send(status);
    this.lastSent = text;
  }
}
