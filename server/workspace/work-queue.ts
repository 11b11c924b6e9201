/** Runs jobs a few at a time, the lowest rank first. A job may add others. */
export class WorkQueue {
  private readonly waiting: { rank: number; job: () => Promise<void> }[] = [];
  private readonly running = new Set<Promise<void>>();
  private failure: { error: unknown } | undefined;

  constructor(private width: number) {}

  add(rank: number, job: () => Promise<void>): void {
    const later = this.waiting.findIndex((other) => other.rank > rank);
    this.waiting.splice(later < 0 ? this.waiting.length : later, 0, { rank, job });
    this.fill();
  }

  /** Drops the jobs that have not started. */
  clear(): void {
    this.waiting.length = 0;
  }

  setWidth(width: number): void {
    this.width = width;
    this.fill();
  }

  /** Resolves once no job is left. After a failure no job starts, and it rejects once the others have stopped. */
  async finish(): Promise<void> {
    while (this.running.size > 0) await Promise.race(this.running);
    if (this.failure) throw this.failure.error;
  }

  private fill(): void {
    while (!this.failure && this.running.size < this.width && this.waiting.length > 0) {
      const work: Promise<void> = Promise.resolve()
        .then(this.waiting.shift()!.job)
        .catch((error: unknown) => void (this.failure ??= { error }))
        .then(() => {
          this.running.delete(work);
          this.fill();
        });
      this.running.add(work);
    }
  }
}
