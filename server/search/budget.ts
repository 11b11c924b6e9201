/** Work is counted in steps and never in time, so that the same query always gets the same answer. */
export class Budget {
  constructor(public left: number) {}

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** Gives false once nothing is left. */
  spend(steps = 1): boolean {
    return (this.left -= steps) > 0;
  }
}
