// Adds up the crates' counts into the table that ships. `server/index/usage-table.ts` describes its rows.
import { COUNT_UNIT, type UsageData } from '../../server/index/usage-table';
import type { CrateCounts } from './count-crate';
import { throughStd } from './printed-types';
import type { Key } from './steps';

export interface CountedCrate extends CrateCounts {
  /** How much its code counts for. */
  weight: number;
}

export interface Thresholds {
  /** A crate that fewer crates use has no rows. */
  users: number;
  /** A crate is covered if this many crates use it, and at most this share of its uses are likely to be unseen. */
  coveringUsers: number;
  unseenShare: number;
  /** A literal that fewer crates pass, or an item that fewer pass as a constant, is not usual. */
  literalUsers: number;
  constantUsers: number;
}

const THRESHOLDS: Thresholds = { users: 2, coveringUsers: 8, unseenShare: 0.08, literalUsers: 3, constantUsers: 2 };

interface Total {
  parts: string[];
  count: number;
  crates: number;
}

export function buildTable(crates: CountedCrate[], thresholds = THRESHOLDS): UsageData {
  const rename = renamer(crates);
  const totals = new Map<string, Total>();
  const users = new Map<string, Set<CountedCrate>>();
  for (const crate of crates) {
    const counts = new Map<string, number>();
    for (const [fact, count] of Object.entries(crate.facts)) {
      const parts = fact.split('\t');
      const renamed = parts.map((part, at) => (isKey(parts, at) ? rename(part) : part));
      if (renamed.includes(undefined)) continue;
      counts.set(renamed.join('\t'), (counts.get(renamed.join('\t')) ?? 0) + count);
    }
    for (const [fact, count] of counts) {
      const total = totals.get(fact) ?? { parts: fact.split('\t'), count: 0, crates: 0 };
      // The square root keeps one large crate's habits from outweighing many crates'.
      totals.set(fact, { ...total, count: total.count + crate.weight * Math.sqrt(count), crates: total.crates + 1 });
      const home = crateOf(total.parts[1]);
      if (total.parts[0] === 'uses') users.set(home, (users.get(home) ?? new Set()).add(crate));
    }
  }

  const userCount = (crate: string): number => users.get(crate)?.size ?? 0;
  const kept = [...totals.values()].filter(({ parts, crates }) => {
    if (parts[0] === 'literal' && crates < thresholds.literalUsers) return false;
    if (parts[0] === 'constant' && crates < thresholds.constantUsers) return false;
    return keysIn(parts).every((key) => userCount(crateOf(key)) >= thresholds.users);
  });
  const covered = [...users.keys()].filter((crate) => {
    const uses = kept.filter(({ parts }) => parts[0] === 'uses' && crateOf(parts[1]) === crate);
    return userCount(crate) >= thresholds.coveringUsers && unseenShare(uses) <= thresholds.unseenShare;
  });
  return { covered: covered.sort(), rows: writeRows(kept) };
}

/** The Good-Turing estimate of the chance that an item which one more crate uses is one that no crate so far has. */
function unseenShare(uses: Total[]): number {
  return uses.filter(({ crates }) => crates === 1).length / uses.reduce((sum, { crates }) => sum + crates, 0);
}

function isKey([relation, ...rest]: string[], at: number): boolean {
  if (at === 0 || rest[at - 1] === '*') return false;
  return relation === 'literal' ? at === 1 : relation !== 'constant' || at !== 2;
}

const keysIn = (parts: string[]): Key[] => parts.filter((_, at) => isKey(parts, at));

function crateOf(key: Key): string {
  const path = key.split(' ')[1] ?? key;
  return path.includes('::') ? path.slice(0, path.indexOf('::')) : 'std';
}

/**
 * Puts types in the place of impls. The compiler prints a type by a path that the crate at hand can use, such as
 * `reqwest::Url`; one that has an impl is renamed to start with the crate that defines it.
 */
function renamer(crates: CountedCrate[]): (key: Key) => Key | undefined {
  const guesses = new Map<string, Map<string, number>>();
  for (const [impl, paths] of crates.flatMap(({ owners }) => Object.entries(owners))) {
    const known = guesses.get(impl) ?? new Map<string, number>();
    for (const [path, confidence] of Object.entries(paths)) known.set(path, Math.max(known.get(path) ?? 0, confidence));
    guesses.set(impl, known);
  }
  const types = new Map<string, string>();
  for (const [impl, known] of guesses) {
    const crate = crateOf(throughStd(impl.replace(/\[\w+\]/, '')));
    const best = Math.max(...known.values());
    const paths = [...known.keys()].filter((path) => known.get(path) === best).sort((a, b) => a.length - b.length);
    const below = paths[0].split('::').slice(1);
    const owner =
      paths.find((path) => crateOf(path) === crate) ?? [crate, ...below.slice(below.indexOf(crate) + 1)].join('::');
    types.set(impl, owner);
    for (const [path, confidence] of known)
      if (confidence > 1 && crateOf(path) !== crate && crateOf(path) !== 'std') types.set(path, owner);
  }
  return (key) => {
    const [kind, owner, name] = key.split(' ');
    if (!name) return types.get(key) ?? key;
    return owner.includes('{') && !types.has(owner) ? undefined : `${kind} ${types.get(owner) ?? owner} ${name}`;
  };
}

function writeRows(totals: Total[]): string[] {
  const keys = new Set(totals.flatMap(({ parts }) => keysIn(parts)));
  for (const key of keys) if (key.split(' ')[2]) keys.add(key.split(' ')[1]);
  const nameOf = (key: Key): string => key.slice(key.search(/[^ :]*$/));
  const order = (key: Key): string => `${nameOf(key)} ${key}`;
  const sorted = [...keys].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  const numbers = new Map(sorted.map((key, row) => [key, `${row}`]));

  const lists = new Map<string, string[]>();
  for (const { parts, count } of totals.toSorted(
    (a, b) => b.count - a.count || (a.parts.join() < b.parts.join() ? -1 : 1),
  )) {
    const list = `${parts[0]}\t${parts[1]}`;
    const values = parts.map((part, at) => (isKey(parts, at) ? numbers.get(part) : part)).slice(2);
    if (!lists.has(list)) lists.set(list, []);
    lists.get(list)?.push([...values, Math.round(count / COUNT_UNIT)].join(':'));
  }
  return sorted.map((key) => {
    const [first, second, member] = key.split(' ');
    const parent = member ? numbers.get(second) : (second ?? first).replace(/(?:^|::)\w+$/, '');
    const columns = ['uses', 'handled', 'on', 'between', 'follows', 'literal', 'constant', 'cast', 'route'];
    const counts = columns.map((relation) => lists.get(`${relation}\t${key}`)?.join(',') ?? '');
    return [nameOf(key), second ? first : 'type', parent, ...counts].join(' ').trimEnd();
  });
}
