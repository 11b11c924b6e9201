// What the extension remembers about its user. It stays on this machine: the key is not offered to Settings Sync.

interface Store {
  get(key: string): unknown;
  update(key: string, value: unknown): PromiseLike<void>;
}

interface Remembered {
  version: typeof VERSION;
  /** The latest first, as in `history`. */
  picks: { path: string; count: number }[];
  history: string[];
  /** The codes of the problems that are no longer announced. */
  silenced: string[];
}

const KEY = 'memory';
const VERSION = 1;
const MAX_PICKS = 300;
const MAX_HISTORY = 50;

export class Memory {
  constructor(private readonly store: Store) {}

  get picks(): Record<string, number> {
    return Object.fromEntries(this.read().picks.map(({ path, count }) => [path, count]));
  }

  get history(): string[] {
    return this.read().history;
  }

  isSilenced(code: string): boolean {
    return this.read().silenced.includes(code);
  }

  addPick(path: string): void {
    const { picks } = this.read();
    const count = (picks.find((pick) => pick.path === path)?.count ?? 0) + 1;
    this.write({ picks: [{ path, count }, ...picks.filter((pick) => pick.path !== path)].slice(0, MAX_PICKS) });
  }

  addQuery(text: string): void {
    const query = text.trim();
    if (query) this.write({ history: [...new Set([query, ...this.history])].slice(0, MAX_HISTORY) });
  }

  silence(code: string): void {
    this.write({ silenced: [...new Set([code, ...this.read().silenced])] });
  }

  forgetSearches(): void {
    this.write({ picks: [], history: [] });
  }

  private read(): Remembered {
    const stored = this.stored();
    const list = (value: unknown): unknown[] => (stored.version === VERSION && Array.isArray(value) ? value : []);
    const isText = (value: unknown): value is string => typeof value === 'string';
    const isPick = (value: unknown): value is Remembered['picks'][number] =>
      isText(asRecord(value).path) && Number.isInteger(asRecord(value).count);
    return {
      version: VERSION,
      picks: list(stored.picks).filter(isPick),
      history: list(stored.history).filter(isText),
      silenced: list(stored.silenced).filter(isText),
    };
  }

  private write(change: Partial<Remembered>): void {
    // What a later version wrote is left for that version.
    if (Number(this.stored().version) > VERSION) return;
    void this.store.update(KEY, { ...this.read(), ...change });
  }

  private stored(): Record<string, unknown> {
    return asRecord(this.store.get(KEY));
  }
}

function asRecord(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}
