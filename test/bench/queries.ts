// Seeded queries in rustdoc's syntax: real signatures and names as someone half remembers them.
import type { RawPath, RawType, RawTypeVariants } from '../../server/rustdoc/format';
import { chanceOf, type SampledFunction } from './sample';

/** How often a person does each thing. */
const HABITS = {
  keepsParameter: 0.85,
  keepsOutput: 0.9,
  reordersParameters: 0.3,
  writesReference: 0.5,
  writesArguments: 0.7,
};

const TRIES_PER_QUERY = 100;

export class QueryWriter {
  private draws = 0;

  constructor(
    private readonly functions: SampledFunction[],
    private readonly seed: number,
  ) {}

  signatures(count: number): string[] {
    return this.distinct(count, ({ inputs, output, owner }) => {
      const taken = inputs.flatMap(([, type]) => (this.does('keepsParameter') && this.type(type, owner)) || []);
      if (this.does('reordersParameters')) taken.push(...taken.splice(0, 1));
      const returned = output && this.does('keepsOutput') && this.type(output, owner);
      // A query of one type is a search by name too.
      if (taken.length < (returned ? 1 : 2)) return undefined;
      return returned ? `${taken.join(', ')} -> ${returned}` : taken.join(', ');
    });
  }

  names(count: number): string[] {
    return this.distinct(count, ({ name, owner }) => {
      const path = (owner as RawTypeVariants | null)?.resolved_path;
      const letters = [...name];
      const at = this.below(letters.length);
      const mistyped = letters.toSpliced(at, 2, ...letters.slice(at, at + 2).reverse()).join('');
      const qualified = path ? [lastSegment(path), name].join(this.pick(['::', ' '])) : name;
      return this.pick([name, qualified, name.slice(0, Math.max(3, at)), mistyped]);
    });
  }

  private distinct(count: number, write: (sampled: SampledFunction) => string | undefined): string[] {
    const queries = new Set<string>();
    for (let left = count * TRIES_PER_QUERY; left > 0 && queries.size < count; left--) {
      const query = write(this.pick(this.functions));
      if (query) queries.add(query);
    }
    return [...queries];
  }

  /** Undefined where rustdoc's syntax cannot say it. */
  private type(raw: RawType, self: RawType | null): string | undefined {
    const type = raw as RawTypeVariants;
    const element = type.slice ?? type.array?.type;
    const path =
      type.resolved_path ??
      type.dyn_trait?.traits[0].trait ??
      type.impl_trait?.find((bound) => bound.trait_bound)?.trait_bound?.trait;
    if (path) return this.path(path, self);
    if (element) return this.enclosed('[', [element], ']', self);
    if (type.tuple) return type.tuple.length > 1 ? this.enclosed('(', type.tuple, ')', self) : undefined;
    if (type.borrowed_ref) {
      const sigil = type.borrowed_ref.is_mutable ? '&mut ' : '&';
      return this.enclosed(this.does('writesReference') ? sigil : '', [type.borrowed_ref.type], '', self);
    }
    if (type.generic === 'Self') return self ? this.type(self, null) : undefined;
    if (type.generic) return `generic:${type.generic}`;
    return type.primitive === 'never' ? '!' : type.primitive;
  }

  private path(path: RawPath, self: RawType | null): string {
    const given = typeof path.args === 'object' ? (path.args?.angle_bracketed?.args ?? []) : [];
    const args = given.flatMap((arg) => (typeof arg === 'object' && arg.type ? [arg.type] : []));
    const written = args.length > 0 && this.does('writesArguments') && this.enclosed('<', args, '>', self);
    return lastSegment(path) + (written || '');
  }

  private enclosed(opener: string, types: RawType[], closer: string, self: RawType | null): string | undefined {
    const parts = types.map((type) => this.type(type, self));
    return parts.every((part) => part) ? opener + parts.join(', ') + closer : undefined;
  }

  private does(habit: keyof typeof HABITS): boolean {
    return this.chance() < HABITS[habit];
  }

  private pick<T>(choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  private below(bound: number): number {
    return Math.floor(this.chance() * bound);
  }

  private chance(): number {
    return chanceOf(`${this.seed} ${this.draws++}`);
  }
}

/** What the box holds after each keystroke but the last. A space changes no query. */
export function prefixesOf(queries: string[]): string[] {
  const prefixes = queries.flatMap((query) =>
    [...query].map((_, length, letters) => letters.slice(0, length).join('').trim()),
  );
  const known = new Set(['', ...queries]);
  return [...new Set(prefixes)].filter((prefix) => !known.has(prefix));
}

function lastSegment({ path, name }: RawPath): string {
  return (path ?? name ?? '').replace(/^.*::/, '');
}
