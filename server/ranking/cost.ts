/** A sum of named costs. Lower is better, and 1 is about the difference that a user would notice. */
export class Cost {
  total = 0;
  /** Kept only when the ranking is to be explained. */
  readonly parts: Record<string, number> | undefined;

  constructor(explain: boolean) {
    this.parts = explain ? {} : undefined;
  }

  add(name: string, amount: number): this {
    this.total += amount;
    if (this.parts && amount) this.parts[name] = (this.parts[name] ?? 0) + amount;
    return this;
  }

  include(other: Cost): this {
    if (!other.parts) return this.add('', other.total);
    for (const [name, amount] of Object.entries(other.parts)) this.add(name, amount);
    return this;
  }
}
